namespace TrainNetLab.Interactive;

/// <summary>
/// How a series is printed. Where a chart tells series apart by colour alone, they also get a dash, symbol or hatching.
/// </summary>
/// <param name="Colour">Of its line, or else of its points or bars.</param>
/// <param name="Dash">Of its line.</param>
/// <param name="Symbol">Of its points, or null if its line needs none.</param>
/// <param name="Hatching">Of its bars.</param>
/// <param name="Phase">From 0 to 1, how far its symbols are shifted along its line, so that those of coinciding lines all
/// show.</param>
internal sealed record SeriesStyle(Rgb Colour, string? Dash, string? Symbol, int Hatching, double Phase)
{
    /// <summary>The lab's widths and sizes are in pixels of a screen.</summary>
    public const double PointsPerPixel = 0.5;

    private static readonly string[] Numbered =
        ["circle", "square", "diamond", "cross", "x", "triangle-up", "triangle-down", "triangle-left", "triangle-right"];

    public static Dictionary<Series, SeriesStyle> Of(ChartModel chart)
    {
        var curves = chart.Series.OfType<LineSeries>().Where(series => series.HasLine || series.HasMarkers).ToList();
        var named = curves.Where(series => series.InLegend).DistinctBy(series => series.Group).ToList();
        var lines = Groups(curves.Where(series => series.HasLine && named.Exists(other => other.Group == series.Group)));
        bool mayDash = named.TrueForAll(series => DashOf(series) == "solid");
        bool hasBounds = curves.Exists(series => !series.InLegend && DashOf(series) != "solid");
        var free = Textures.Symbols.Except(curves.Select(SymbolOf).Where(symbol => symbol != "circle")).DefaultIfEmpty("circle")
            .ToList();
        // Two lines differ enough by their dashes, unless a symbol must tell whose bound is whose.
        var marked = Groups(named.Where(series => series.HasMarkers ? SymbolOf(series) == "circle"
            : mayDash ? lines.Count > (hasBounds ? 1 : 2) : named.Count(other => DashOf(other) == DashOf(series)) > 1));
        var hatched = Groups(chart.Series.Where(series => series.InLegend && MayHatch(series)));
        string[] colours = [.. chart.Layout["colorway"].Items.Select(colour => colour.Text).OfType<string>()];
        colours = colours.Length > 0 ? colours : Palette.Colours;
        return chart.Series.ToDictionary(series => series, series =>
        {
            var (line, marker) = (series.Trace["line"]["color"], series.Trace["marker"]["color"].At(0));
            var colour = Rgb.Of(series is LineSeries { HasLine: true } && line.Exists ? line : marker);
            int dash = Math.Max(0, lines.IndexOf(series.Group)) % Textures.Dashes.Length, rank = marked.IndexOf(series.Group);
            bool isLineOfPoints = named.Exists(other => other != series && other.Group == series.Group && !other.HasLine);
            return new SeriesStyle(
                colour ?? Rgb.Parse(colours[series.Index % colours.Length]),
                mayDash && DashOf(series) == "solid" ? Textures.Dashes[dash] : DashOf(series),
                rank >= 0 && !isLineOfPoints ? free[rank % free.Count]
                    : series is LineSeries { HasMarkers: true } ? SymbolOf(series) : null,
                MayHatch(series) ? Math.Max(0, hatched.IndexOf(series.Group)) : 0,
                (rank + 0.5) / Math.Max(1, marked.Count));
        });

        // Pale bars differ by that, and without a legend, no hatching could be looked up.
        bool MayHatch(Series series) =>
            series is BarSeries { Opacity: > 0.5 } and not BoxSeries && chart.Layout["showlegend"].Flag != false;
    }

    private static List<string> Groups(IEnumerable<Series> series) => [.. series.Select(one => one.Group).Distinct()];

    private static string DashOf(Series series) => series.Trace["line"]["dash"].Text ?? "solid";

    private static string SymbolOf(Series series)
    {
        var symbol = series.Trace["marker"]["symbol"].At(0);
        if (symbol.Number is not { } number)
            return symbol.Text ?? "circle";
        // Plotly.NET writes a symbol's number, to which 100 is added if it is open.
        string name = ((int)number % 100) switch
        {
            >= 0 and < 9 and var i => Numbered[i],
            13 => "pentagon",
            14 => "hexagon",
            17 => "star",
            _ => $"{number}",
        };
        return (int)number / 100 % 2 == 1 ? $"{name}-open" : name;
    }
}
