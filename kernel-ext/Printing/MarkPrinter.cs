namespace TrainNetLab.Interactive;

/// <summary>Draws a chart's shapes, such as a deadline, and its annotations. Each text stays within the plot.</summary>
internal sealed class MarkPrinter(ChartModel chart, Sheet sheet, Area plot, Lettering letters, List<(double X, double Y)> inked)
{
    private const double Gap = 2;

    private readonly List<Area> labels = [];

    public void Draw()
    {
        var shapes = chart.Layout["shapes"].Items.Where(shape => shape["visible"].Flag != false).ToList();
        var clipped = shapes.Count > 0 ? sheet.Clipped(plot) : sheet;
        shapes.ForEach(shape => DrawShape(clipped, shape));
        foreach (var note in chart.Layout["annotations"].Items.Where(note => note["visible"].Flag != false))
            DrawNote(note);
        shapes.ForEach(DrawLabel);
    }

    private (double X, double Y) Place(Spec mark, string end)
    {
        return (Along("x"), Along("y"));

        double Along(string along)
        {
            var (scale, isShare) = chart.ScaleFor(mark, along);
            double value = isShare ? mark[along + end].Number ?? 0.5 : scale.Read(mark[along + end]);
            // On a logarithmic axis, plotly.js places an annotation by its logarithm, and a shape by its value.
            return !isShare ? scale.At(scale.IsLog && end.Length == 0 ? Math.Pow(10, value) : value)
                : along == "y" && mark["yref"].Text == "paper" ? double.Lerp(plot.Bottom, plot.Top, value) : scale.AtShare(value);
        }
    }

    private void DrawShape(Sheet clipped, Spec shape)
    {
        var (a, b) = (Place(shape, "0"), Place(shape, "1"));
        double width = (shape["line"]["width"].Number ?? 2) * SeriesStyle.PointsPerPixel, opacity = shape["opacity"].Number ?? 1;
        var pen = new Pen((Rgb.Of(shape["line"]["color"]) ?? Rgb.Black).Faded(opacity), width).Dashed(shape["line"]["dash"].Text);
        var fill = Rgb.Of(shape["fillcolor"])?.Faded(opacity);
        if (shape["type"].Text is not ("line" or "rect") || !double.IsFinite(a.X + a.Y + b.X + b.Y))
        {
            throw Spec.Unsupported(
                $"a shape of the type \"{shape["type"].Text}\" that is no line or rectangle between two places");
        }
        if (shape["type"].Text == "line")
            clipped.Line(pen, a, b);
        else
            clipped.Polygon(Area.Between(a.X, a.Y, b.X, b.Y).Corners, fill, width > 0 ? pen : null);
        inked.AddRange(Enumerable.Range(0, 50).Select(i => (double.Lerp(a.X, b.X, i / 49.0), double.Lerp(a.Y, b.Y, i / 49.0))));
    }

    /// <summary>A label goes beside its line, where it covers least ink and no other label.</summary>
    private void DrawLabel(Spec shape)
    {
        var (a, b) = (Place(shape, "0"), Place(shape, "1"));
        var line = Area.Between(a.X, a.Y, b.X, b.Y).Within(plot);
        if (Lettering.Read(shape["label"]["text"].Text ?? "") is not { Length: > 0 } text || line.Width < -0.01
            || line.Height < -0.01)
        {
            return;
        }
        bool isUpright = line.Height > line.Width;
        text = letters.Wrap(text,
            (isUpright ? Math.Max(line.Left - plot.Left, plot.Right - line.Right) : plot.Width) - (2 * Gap));
        double width = letters.Width(text), height = letters.Height(text);
        var places =
            from step in Enumerable.Range(0, 21)
            from isBefore in (bool[])[true, false]
            let x = !isUpright ? double.Lerp(plot.Right - Gap - width, plot.Left + Gap, step / 20.0)
                : isBefore ? line.Left - Gap - width : line.Left + Gap
            let y = isUpright ? double.Lerp(plot.Top + 1, plot.Bottom - height - 1, step / 20.0)
                : isBefore ? line.Top - height : line.Top + 1
            select new Area(x, y, x + width, y + height);
        var best = places.MinBy(box => (
            box.Within(plot) != box,
            labels.Count(other => other.Within(box) is { Width: > 0, Height: > 0 }),
            inked.Count(ink => ink.X > box.Left - 1 && ink.X < box.Right + 1 && ink.Y > box.Top && ink.Y < box.Bottom)));
        sheet.Polygon(best.Corners, Rgb.White.Faded(0.8));
        Write(text, best, Rgb.Of(shape["label"]["font"]["color"])?.Towards(Rgb.Black, 0.3));
    }

    private void DrawNote(Spec note)
    {
        var (x, y) = Place(note, "");
        string text = letters.Wrap(Lettering.Read(note["text"].Text ?? ""), plot.Width - (2 * Gap));
        double width = letters.Width(text), height = letters.Height(text);
        bool isInView = (x >= plot.Left - 1 && x <= plot.Right + 1 && y >= plot.Top - 1 && y <= plot.Bottom + 1)
            || note["yref"].Text == "paper";
        if (!isInView || double.IsNaN(x))
            return;
        bool hasArrow = note["showarrow"].Flag != false;
        var (tailX, tailY) = hasArrow ? (Shift("ax", -10), Shift("ay", -30)) : (Shift("xshift", 0), -Shift("yshift", 0));
        double left = x + tailX - (width * note["xanchor"].Text switch { "left" => 0, "right" => 1, _ => 0.5 });
        double top = y + tailY - (height * note["yanchor"].Text switch { "top" => 0, "bottom" => 1, _ => 0.5 });
        left = Math.Max(plot.Left + Gap, Math.Min(left, plot.Right - Gap - width));
        top = Math.Max(plot.Top, Math.Min(top, plot.Bottom - height));
        if (hasArrow)
            sheet.Line(new Pen(Rgb.Black), (x, y), (Math.Clamp(x, left, left + width), Math.Clamp(y, top, top + height)));
        Write(text, new Area(left, top, left + width, top + height), Rgb.Of(note["font"]["color"]));

        double Shift(string key, double pixels) => (note[key].Number ?? pixels) * SeriesStyle.PointsPerPixel;
    }

    private void Write(string text, Area box, Rgb? colour)
    {
        labels.Add(box);
        sheet.Text(text, letters, (box.Left, box.Top), (0, 0), colour);
    }
}
