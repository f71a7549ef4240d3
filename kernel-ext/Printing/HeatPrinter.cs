namespace TrainNetLab.Interactive;

/// <summary>
/// Draws a heat map and its scale. A band of one colour stands for a class, such as "late", and is hatched as well.
/// </summary>
internal sealed class HeatPrinter(HeatSeries series, Lettering letters)
{
    private const int Shades = 120;

    private static readonly string[] Viridis = ["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"], Greys = ["#000", "#fff"];

    private readonly List<(double At, Rgb Colour)> stops = series.Trace["colorscale"] is { IsList: true } own
        ? [.. own.Items.Select(stop => (stop.At(0).Number ?? 0, Rgb.Of(stop.At(1)) ?? Rgb.Black))]
        : Evenly(series.Trace["colorscale"].Text switch
        {
            null or "Viridis" => Viridis,
            "Greys" => Greys,
            var other => throw Spec.Unsupported($"the colour scale \"{other}\", and not Viridis, Greys or a list of colours"),
        });

    public void Draw(Sheet sheet)
    {
        double gap = (series.Trace["xgap"].Number ?? 0) * SeriesStyle.PointsPerPixel / 2;
        foreach (var (row, cells) in series.Rows.Index())
        {
            foreach (var (column, value) in cells.Index().Where(cell => cell.Item is not null))
            {
                var box = Area.Between(series.X.At(series.EdgesX[column]), series.Y.At(series.EdgesY[row]),
                    series.X.At(series.EdgesX[column + 1]), series.Y.At(series.EdgesY[row + 1]));
                var cell = new Area(box.Left + gap, box.Top + gap, box.Right - gap, box.Bottom - gap);
                Fill(sheet, cell, (value!.Value - series.Least) / (series.Most - series.Least));
            }
        }
    }

    /// <summary>Draws the scale as a level bar, unless there is no sheet, and returns its height.</summary>
    public double DrawScale(Sheet? sheet, double left, double right, double top)
    {
        if (series.Trace["showscale"].Flag == false)
            return 0;
        var scale = new Scale(series.Trace["colorbar"], []) { Ends = (left, right) };
        scale.Include(series.Least, padded: false);
        scale.Include(series.Most, padded: false);
        var axis = new AxisPrinter(scale, isX: true, Lettering.Read(scale.Axis.Title), letters, right - left);
        var bar = new Area(left, top, right, top + letters.Size);
        if (sheet is not null)
        {
            for (double shade = 0; shade < Shades; shade++)
            {
                // Each shade reaches under the next, so that no seam shows.
                double end = Math.Min(right, scale.AtShare((shade + 1.5) / Shades));
                Fill(sheet, bar with { Left = scale.AtShare(shade / Shades), Right = end }, (shade + 0.5) / Shades);
            }
            sheet.Polygon(bar.Corners, null, new Pen(Rgb.Black));
            axis.Draw(sheet, bar.Bottom, 1);
        }
        return bar.Height + axis.Depth;
    }

    private static List<(double, Rgb)> Evenly(string[] colours) =>
        [.. colours.Select((colour, i) => ((double)i / (colours.Length - 1), Rgb.Parse(colour)))];

    private void Fill(Sheet sheet, Area box, double share)
    {
        share = Math.Clamp(series.Trace["reversescale"].Flag == true ? 1 - share : share, 0, 1);
        var bands = stops.Zip(stops.Skip(1)).Where(band => band.First.At < band.Second.At).ToList();
        var (low, high) = bands.FirstOrDefault(band => share <= band.Second.At, bands.LastOrDefault());
        int flat = bands.FindAll(band => band.First.Colour == band.Second.Colour).IndexOf((low, high));
        var colour = low.Colour.Towards(high.Colour, Math.Clamp((share - low.At) / (high.At - low.At), 0, 1));
        sheet.Hatched(box, colour, flat < 0 ? 0 : (2 * flat) + 1);
    }
}
