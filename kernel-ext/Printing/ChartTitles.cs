namespace TrainNetLab.Interactive;

/// <summary>The words around a chart, as <see cref="Lettering.Read"/> gives them.</summary>
internal sealed record ChartTitles(string Title, string X, string Y, string Note)
{
    /// <summary>The user's plain words where there are any, and else the chart's own.</summary>
    public static ChartTitles Of(
        ChartModel chart, string? title = null, string? x = null, string? y = null, string? note = null) => new(
        Text(title, chart.Layout.Title),
        Text(x, chart.X.Axis.Title),
        Text(y, chart.Ys.Values.First().Axis.Title),
        Text(note, string.Join(' ', Coincidence.Of(chart))));

    private static string Text(string? plain, string markup) => Lettering.Read(plain is null ? markup : Plot.Escape(plain));
}
