using System.Xml.Linq;

namespace TrainNetLab.Interactive;

/// <summary>Lays a chart out as SVG, from the top: its title, the plot with its axes, the legend, and a note.</summary>
internal sealed class ChartPrinter
{
    private const double Margin = 1.5, LongestName = 0.4, TallestPlot = 1500;

    private static readonly PaperLength OneColumn = 88, TwoColumns = 181;

    private readonly ChartModel chart;
    private readonly Lettering letters, bold, small;
    private readonly double width;
    private readonly string title, note;
    private readonly Dictionary<Scale, AxisPrinter> ys = [];
    private readonly AxisPrinter x;
    private readonly LegendPrinter legend;
    private readonly Area plot;

    private ChartPrinter(ChartModel chart, ChartTitles titles, Lettering letters, double width, double plotHeight)
    {
        (this.chart, this.letters, this.width) = (chart, letters, width);
        (bold, small) = (letters with { IsBold = true }, letters.Scaled(0.875));
        title = bold.Wrap(titles.Title, width - (2 * Margin));
        legend = new LegendPrinter(chart, letters, width - (2 * Margin));
        double top = Margin + bold.Height(title) + (0.6 * letters.Size), bottom = top + plotHeight;
        foreach (var (index, scale) in chart.Ys.Values.Index())
        {
            var domain = scale.Axis["domain"];
            scale.Ends = (double.Lerp(bottom, top, domain.At(0).Number ?? 0), double.Lerp(bottom, top, domain.At(1).Number ?? 1));
            string yTitle = index == 0 ? titles.Y : Lettering.Read(scale.Axis.Title);
            ys[scale] = new AxisPrinter(scale, isX: false, yTitle, letters, LongestName * width);
        }
        double left = Margin + Depth(onRight: false), right = width - Margin - Depth(onRight: true);
        if (right - left < 5 * letters.Size)
        {
            throw new InputException(
                $"A width of {PaperLength.OfPoints(width)} leaves no room for the plot. Give more, or a smaller fontSize.");
        }
        chart.X.Ends = (left, right);
        chart.X.Ends = (left, Math.Min(right, width - Margin - XAxis().Overhang));
        x = XAxis();
        plot = new Area(left, top, Math.Min(chart.X.Ends.To, width - Margin), bottom);
        bool isThinned = ys.Values.Append(x).Any(axis => axis.IsThinned);
        note = small.Wrap($"{titles.Note} {(isThinned ? "Not every name has room at this size." : "")}".Trim(),
            width - (2 * Margin));

        AxisPrinter XAxis() => new(chart.X, isX: true, titles.X, letters, 14 * letters.Size);
        double Depth(bool onRight) =>
            ys.Where(y => IsOnRight(y.Key) == onRight).Select(y => y.Value.Depth).DefaultIfEmpty().Max();
    }

    private double Height => DrawBelow(null, null) + Margin;

    public static XElement Print(ChartModel chart, ChartTitles titles, Lettering letters, PaperLength? width, PaperLength? height)
    {
        var printer = Fit((width ?? OneColumn).Points);
        if (width is null && printer.x.IsCrowded)
            printer = Fit(TwoColumns.Points);
        return printer.Draw(height?.Points ?? printer.Height);

        ChartPrinter Fit(double wide)
        {
            double tall = height?.Points ?? NaturalPlotHeight(chart, letters, wide);
            while (true)
            {
                var tried = new ChartPrinter(chart, titles, letters, wide, tall);
                bool hasRoom = tall > TallestPlot || !tried.ys.Values.Any(y => y.IsCrowded);
                if (height is null ? hasRoom : tried.Height <= height.Value.Points + 0.01)
                    return tried;
                tall = height is null ? 1.1 * tall : tall - (tried.Height - height.Value.Points);
                if (tall < 4 * letters.Size)
                {
                    throw new InputException(
                        $"A height of {height} leaves no room for the plot beside its titles and legend. Give more, or none.");
                }
            }
        }
    }

    /// <summary>
    /// A chart that states a height, as those with a row for each name do, keeps it in proportion to its letters. Annotations
    /// need more, and most where they wrap.
    /// </summary>
    private static double NaturalPlotHeight(ChartModel chart, Lettering letters, double width)
    {
        const int MarginPixels = 130;
        double pixelsPerLetter = !chart.Layout["annotations"].Items.Any() ? 17 : width < 40 * letters.Size ? 9 : 13;
        return chart.Layout["height"].Number is { } pixels && chart.Layout["meta"].Text == Plot.Maker
            ? Math.Max(60, pixels - MarginPixels) * letters.Size / pixelsPerLetter
            : Math.Min(0.48 * width, Math.Max(0.3 * width, 16 * letters.Size));
    }

    private static bool IsOnRight(Scale y) => y.Axis["side"].Text == "right";

    private XElement Draw(double height)
    {
        var svg = Sheet.Element("svg", ("viewBox", $"0 0 {Sheet.Number(width)} {Sheet.Number(height)}"),
            ("stroke-linejoin", "round"));
        var (sheet, series) = (new Sheet(svg), new SeriesPrinter(chart, letters));
        sheet.Text(title, bold, (Margin, Margin), (0, 0));
        foreach (var (scale, y) in ys.Where(y => !y.Key.Axis["overlaying"].Exists && !chart.Series.OfType<HeatSeries>().Any()))
        {
            x.DrawGrid(sheet, AreaOf(scale));
            y.DrawGrid(sheet, AreaOf(scale));
        }
        foreach (var (scale, y) in ys)
        {
            sheet.Polygon(AreaOf(scale).Corners, null, new Pen(Rgb.Black));
            y.Draw(sheet, IsOnRight(scale) ? plot.Right : plot.Left, IsOnRight(scale) ? 1 : -1);
        }
        x.Draw(sheet, plot.Bottom, 1);
        series.Draw(sheet, AreaOf);
        new MarkPrinter(chart, sheet, plot, small, series.Inked).Draw();
        DrawBelow(sheet, series);
        return Sheet.Page(svg, title, width, height, letters.Fonts);
    }

    private Area AreaOf(Scale y) => plot with { Top = y.Ends.To, Bottom = y.Ends.From };

    /// <summary>Draws what stands under the x axis, unless there is no sheet, and returns where that ends.</summary>
    private double DrawBelow(Sheet? sheet, SeriesPrinter? keys)
    {
        double top = plot.Bottom + x.Depth, gap = letters.Size / 2;
        foreach (var heat in chart.Series.OfType<HeatSeries>())
            top += gap + new HeatPrinter(heat, letters).DrawScale(sheet, 0.1 * width, 0.9 * width, top + gap);
        double centred = Math.Max(Margin, (plot.Left + plot.Right - legend.Width) / 2);
        if (sheet is not null)
            legend.Draw(sheet, keys!, Math.Min(centred, width - Margin - legend.Width), top + gap);
        top += legend.Height > 0 ? gap + legend.Height : 0;
        sheet?.Text(note, small, (Margin, top + gap), (0, 0));
        return top + (note.Length > 0 ? gap + small.Height(note) : 0);
    }
}
