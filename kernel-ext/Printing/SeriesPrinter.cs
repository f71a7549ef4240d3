namespace TrainNetLab.Interactive;

/// <summary>Draws a chart's lines, points and bars, and their keys in the legend.</summary>
internal sealed class SeriesPrinter(ChartModel chart, Lettering letters)
{
    private const double SymbolRadius = 1.9, BetweenSymbols = 46, Cap = 1.6;

    private readonly Dictionary<Series, SeriesStyle> styles = SeriesStyle.Of(chart);

    /// <summary>Places that hold ink, which labels keep away from.</summary>
    public List<(double X, double Y)> Inked { get; } = [];

    /// <summary>As in plotly.js, lines lie above bars. Symbols come last, and may stand on the plot's edge.</summary>
    public void Draw(Sheet sheet, Func<Scale, Area> areaOf)
    {
        foreach (var series in chart.Series.OrderBy(series => series switch { HeatSeries => 0, BarSeries => 1, _ => 2 }))
        {
            var (area, clipped) = (areaOf(series.Y), sheet.Clipped(areaOf(series.Y)));
            if (series is HeatSeries heat)
                new HeatPrinter(heat, letters).Draw(clipped);
            else if (series is BarSeries bars)
                DrawBars(clipped, bars, area);
            else
                DrawLine(clipped, (LineSeries)series);
        }
        foreach (var series in chart.Series.OfType<LineSeries>())
            DrawSymbols(sheet, series);
    }

    public void DrawKey(Sheet sheet, Series series, Area key)
    {
        var (style, middle) = (styles[series], (X: (key.Left + key.Right) / 2, Y: (key.Top + key.Bottom) / 2));
        if (series is not LineSeries line)
        {
            DrawBar(sheet, series, 0, key with { Left = key.Left + (key.Width / 4) });
            return;
        }
        if (line.Fill != "none")
            sheet.Polygon(key.Corners, FillOf(line));
        if (line.HasLine)
            sheet.Line(PenOf(line), (key.Left, middle.Y), (key.Right, middle.Y));
        if (style.Symbol is { } symbol)
            sheet.Symbol(symbol, middle, Math.Min(RadiusOf(line, 0), key.Height / 2), MarkerOf(line, 0));
    }

    private static double RadiusOf(LineSeries series, int point) =>
        series.HasMarkers && series.Trace["marker"]["size"].At(point).Number is { } size ? size * SeriesStyle.PointsPerPixel / 2
            : series.HasMarkers && series.Points.Count > 50 ? 0.7 * SymbolRadius : SymbolRadius;

    private Pen PenOf(LineSeries series) =>
        new Pen(styles[series].Colour.Faded(series.Opacity),
            (series.Trace["line"]["width"].Number ?? 2) * SeriesStyle.PointsPerPixel)
            .Dashed(styles[series].Dash);

    private Rgb MarkerOf(Series series, int point) => (Rgb.Of(series.Trace["marker"]["color"].At(point)) ?? styles[series].Colour)
        .Faded(series.Opacity * (series.Trace["marker"]["opacity"].At(point).Number ?? 1));

    private Rgb FillOf(LineSeries series) =>
        (Rgb.Of(series.Trace["fillcolor"]) ?? styles[series].Colour.Faded(0.5)).Faded(series.Opacity);

    private void DrawLine(Sheet sheet, LineSeries series)
    {
        var pieces = series.Pieces();
        if (series.Fill != "none" && pieces.SelectMany(piece => piece).ToList() is [var first, .., var last] all)
        {
            var before = chart.Series.OfType<LineSeries>().LastOrDefault(other =>
                other.Index < series.Index && other.Y == series.Y);
            var back = series.Fill switch
            {
                "toself" => [],
                "tonexty" or "tonextx" when before is not null => before.Pieces().SelectMany(piece => piece).Reverse(),
                "tozeroy" or "tonexty" => [(last.X, series.Y.At(0)), (first.X, series.Y.At(0))],
                "tozerox" or "tonextx" => [(series.X.At(0), last.Y), (series.X.At(0), first.Y)],
                _ => throw Spec.Unsupported($"the fill \"{series.Fill}\""),
            };
            if (series.Fill == "toself")
                sheet.Path(string.Concat(pieces.Select(piece => Sheet.Data(piece) + "Z")), FillOf(series), null);
            else
                sheet.Polygon(all.Concat(back), FillOf(series));
        }
        if (series.HasLine && pieces.Count > 0)
        {
            sheet.Path(string.Concat(pieces.Select(Sheet.Data)), null, PenOf(series));
            Inked.AddRange(series.Walk(2).Take(10_000));
        }
        foreach (var (i, point) in series.Points.Index().Where(point => series.IsDrawn(point.Item)))
            DrawErrors(sheet, series, i, point, styles[series].Colour);
    }

    private void DrawSymbols(Sheet sheet, LineSeries series)
    {
        var style = styles[series];
        if (series is { HasMarkers: false, HasLine: true } && style.Symbol is not null)
        {
            var along = series.Walk(1).ToList();
            int count = Math.Clamp((int)(along.Count / BetweenSymbols), Math.Min(1, along.Count), series.InLegend ? 6 : 1);
            for (int i = 0; i < count; i++)
                sheet.Symbol(style.Symbol, along[(int)((i + style.Phase) / count * along.Count)], SymbolRadius, style.Colour);
        }
        bool hasText = series.Mode.Contains("text", StringComparison.Ordinal);
        foreach (var (i, point) in series.Points.Index().Where(point =>
            series.X.Shows(point.Item.X) && series.Y.Shows(point.Item.Y)))
        {
            var at = (X: series.X.At(point.X), Y: series.Y.At(point.Y));
            if (series.HasMarkers)
            {
                sheet.Symbol(style.Symbol!, at, RadiusOf(series, i), MarkerOf(series, i));
                Inked.Add(at);
            }
            if (hasText)
            {
                var pin = ((at.X - series.X.Ends.From) / series.X.Length) switch { < 0.15 => 0, > 0.85 => 1, _ => 0.5 };
                sheet.Text(Lettering.Read(series.Trace["text"].At(i).Text ?? ""), letters.Scaled(0.85), (at.X, at.Y - 2),
                    (pin, 1));
            }
        }
    }

    private void DrawBars(Sheet sheet, BarSeries series, Area plot)
    {
        foreach (var (i, bar) in series.Bars.Index().Where(bar => double.IsFinite(bar.Item.Place + bar.Item.To)))
        {
            var (a, b) = (Place(bar.Place - (bar.Width / 2), bar.From), Place(bar.Place + (bar.Width / 2), bar.To));
            var box = Area.Between(a.X, a.Y, b.X, b.Y).Within(plot);
            if (series is BoxSeries boxes)
                DrawWhiskers(sheet, bar, boxes.Boxes[i].Samples, Place);
            if (box.Width < 0 || box.Height < 0 || (bar.From == bar.To && !series.Trace["base"].Exists))
                continue;
            DrawBar(sheet, series, i, box);
            Inked.AddRange([.. box.Corners, ((box.Left + box.Right) / 2, (box.Top + box.Bottom) / 2)]);
            DrawErrors(sheet, series, i, series.Lies ? (bar.To, bar.Place) : (bar.Place, bar.To), Rgb.Black);
            if (series.Trace["textposition"].Text != "none" && series.Trace["text"].At(i).Text is { Length: > 0 } text)
                DrawBarText(sheet, Lettering.Read(text), box, series);
        }

        (double X, double Y) Place(double across, double along) =>
            series.Lies ? (series.X.At(along), series.Y.At(across)) : (series.X.At(across), series.Y.At(along));
    }

    /// <summary>The outline keeps the thinnest bar visible.</summary>
    private void DrawBar(Sheet sheet, Series series, int point, Area box)
    {
        var colour = MarkerOf(series, point);
        sheet.Hatched(box, series is BoxSeries ? colour.Faded(0.4) : colour, styles[series].Hatching,
            colour.Alpha > 0.5 ? new Pen(colour.Towards(Rgb.Black, 0.3), 0.4) : null);
    }

    /// <summary>Within the bar if it fits; else, unless it must stay inside, beyond its end.</summary>
    private void DrawBarText(Sheet sheet, string text, Area box, BarSeries series)
    {
        var small = letters.Scaled(0.85);
        double x = (box.Left + box.Right) / 2, y = (box.Top + box.Bottom) / 2;
        double across = (small.Width(text) / 2) + 1, up = 0.45 * small.Height(text);
        if (2 * across + 2 < box.Width && 2 * up < box.Height)
        {
            sheet.Polygon(new Area(x - across, y - up, x + across, y + up).Corners, Rgb.White);
            sheet.Text(text, small, (x, y), (0.5, 0.5));
        }
        else if (series.Trace["textposition"].Text != "inside")
        {
            sheet.Text(text, small, series.Lies ? (box.Right + 1, y) : (x, box.Top), series.Lies ? (0, 0.5) : (0.5, 1));
        }
    }

    private static void DrawWhiskers(Sheet sheet, Slab box, double[] samples, Func<double, double, (double, double)> place)
    {
        var pen = new Pen(Rgb.Black, 0.6);
        double reach = 1.5 * (box.To - box.From), median = BoxSeries.Quantile(samples, 0.5);
        var near = samples.ToLookup(sample => sample >= box.From - reach && sample <= box.To + reach);
        double least = Math.Min(box.From, near[true].Min()), most = Math.Max(box.To, near[true].Max());
        foreach (var (from, to) in new[] { (box.From, least), (box.To, most) })
        {
            sheet.Line(pen, place(box.Place, from), place(box.Place, to));
            sheet.Line(pen, place(box.Place - (box.Width / 4), to), place(box.Place + (box.Width / 4), to));
        }
        sheet.Line(pen with { Width = 1.2 }, place(box.Place - (box.Width / 2), median),
            place(box.Place + (box.Width / 2), median));
        foreach (double outlier in near[false].Distinct())
            sheet.Symbol("circle-open", place(box.Place, outlier), 1.2, Rgb.Black);
    }

    private static void DrawErrors(Sheet sheet, Series series, int point, (double X, double Y) value, Rgb colour)
    {
        var (x, y, pen) = (series.X.At(value.X), series.Y.At(value.Y), new Pen(colour, 0.6));
        if (Placed(series.Y, series.Error("y", point, value.Y)) is var (low, high))
            sheet.Line(pen, (x - Cap, low), (x + Cap, low), (x, low), (x, high), (x - Cap, high), (x + Cap, high));
        if (Placed(series.X, series.Error("x", point, value.X)) is var (left, right))
            sheet.Line(pen, (left, y - Cap), (left, y + Cap), (left, y), (right, y), (right, y - Cap), (right, y + Cap));

        static (double, double)? Placed(Scale scale, (double, double)? error) =>
            error is var (from, to) ? (scale.At(from), scale.At(to)) : null;
    }
}
