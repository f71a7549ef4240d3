namespace TrainNetLab.Interactive;

/// <summary>
/// Sets a chart's legend in as many columns as fit. A name that is too long for one is wrapped, and none is cut.
/// </summary>
internal sealed class LegendPrinter
{
    private readonly List<(Series Series, string Name)[]> rows;
    private readonly double[] columns;
    private readonly Lettering letters;
    private readonly double keyWidth, gap;

    public LegendPrinter(ChartModel chart, Lettering letters, double width)
    {
        this.letters = letters;
        var shown = chart.Series.FindAll(series => series.InLegend);
        (keyWidth, gap) = ((shown.Exists(series => series is LineSeries { HasLine: true }) ? 2.5 : 1.6) * letters.Size,
            0.4 * letters.Size);
        if (!(chart.Layout["showlegend"].Flag
            ?? (shown.Count > 1 || shown.Exists(series => series.Trace["showlegend"].Flag == true))))
        {
            shown.Clear();
        }
        var entries = shown.ConvertAll(series =>
            (Series: series, Name: letters.Wrap(Lettering.Read(series.Name), width - keyWidth - gap)));
        double[] widths = [.. entries.Select(entry => keyWidth + gap + letters.Width(entry.Name) + letters.Size)];
        int count = Enumerable.Range(1, Math.Max(1, entries.Count)).Select(rows => (entries.Count + rows - 1) / rows)
            .FirstOrDefault(count => Columns(count).Sum() <= width + letters.Size, 1);
        (rows, columns) = ([.. entries.Chunk(Math.Max(1, count))], Columns(count));

        double[] Columns(int count) =>
            [.. widths.Index().GroupBy(entry => entry.Index % count, (_, column) => column.Max(entry => entry.Item))];
    }

    public double Width => Math.Max(0, columns.Sum() - letters.Size);

    public double Height => rows.Sum(HeightOf);

    public void Draw(Sheet sheet, SeriesPrinter keys, double left, double top)
    {
        foreach (var row in rows)
        {
            foreach (var (column, (series, name)) in row.Index())
            {
                double x = left + columns.Take(column).Sum();
                keys.DrawKey(sheet, series, new Area(x, top + (0.2 * letters.Size), x + keyWidth, top + (1.05 * letters.Size)));
                sheet.Text(name, letters, (x + keyWidth + gap, top), (0, 0));
            }
            top += HeightOf(row);
        }
    }

    private double HeightOf((Series Series, string Name)[] row) =>
        Math.Max(letters.LineHeight, row.Max(entry => letters.Height(entry.Name)));
}
