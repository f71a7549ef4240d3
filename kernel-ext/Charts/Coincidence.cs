namespace TrainNetLab.Interactive;

/// <summary>Finds the curves of a chart that hide each other, by the cells of a grid that each one crosses.</summary>
internal static class Coincidence
{
    /// <summary>The name of the annotation that says so. The lab's client shows it as text under the chart.</summary>
    public const string Annotation = "coinciding curves";

    private const int Cells = 150, MostCurves = 100, MostNames = 12;
    private const double NearlyAll = 0.9;

    /// <summary>A sentence for each set of curves that look like one. Names are as the chart has them, escaped.</summary>
    public static List<string> Of(ChartModel chart)
    {
        var named = chart.Series.OfType<LineSeries>().Where(series => series.InLegend && (series.HasLine || series.HasMarkers))
            .ToList();
        if (named.Count is < 2 or > MostCurves)
            return [];
        foreach (var scale in chart.Ys.Values.Append(chart.X))
            scale.Ends = (0, Cells);
        List<List<Curve>> sets = [];
        foreach (var curve in named.Select(series => new Curve(series)).Where(curve => curve.Crossed.Count > 0))
        {
            if (sets.Find(set => set.TrueForAll(other => other.Covers(curve) && curve.Covers(other))) is { } same)
                same.Add(curve);
            else
                sets.Add([curve]);
        }
        List<string> sentences = [];
        foreach (var set in sets)
        {
            bool isExact = set.TrueForAll(curve => curve.Series.Points.SequenceEqual(set[0].Series.Points));
            if (set.Count > 1)
                sentences.Add($"{Names(set)} {(isExact ? "" : "nearly ")}coincide.");
            else if (sets.SelectMany(other => other).FirstOrDefault(other => other.Hides(set[0])) is { } above)
                sentences.Add($"{Names(set)} lies under {above.Series.Name}.");
        }
        return sentences;
    }

    private static string Names(List<Curve> curves) => curves.Select(curve => curve.Series.Name).ToArray() switch
    {
        [var one] => one,
        { Length: > MostNames } many => Figures.List(many, MostNames),
        var few => $"{string.Join(", ", few[..^1])} and {few[^1]}",
    };

    private sealed class Curve
    {
        private readonly HashSet<(int X, int Y)> near = [];

        public Curve(LineSeries series)
        {
            Series = series;
            var points = series.Points.Where(point => series.HasMarkers && series.X.Shows(point.X) && series.Y.Shows(point.Y))
                .Select(point => (X: series.X.At(point.X), Y: series.Y.At(point.Y)));
            Crossed = [.. points.Concat(series.HasLine ? series.Walk(0.5) : []).Select(place => ((int)place.X, (int)place.Y))];
            foreach (var (x, y) in Crossed)
            {
                for (int neighbour = 0; neighbour < 9; neighbour++)
                    near.Add((x + (neighbour % 3) - 1, y + (neighbour / 3) - 1));
            }
        }

        public LineSeries Series { get; }

        public HashSet<(int X, int Y)> Crossed { get; }

        /// <summary>Points on a line stay visible, so only curves of a kind cover each other.</summary>
        public bool Covers(Curve other) => Series.Y == other.Series.Y && Series.HasLine == other.Series.HasLine
            && other.Crossed.Count(near.Contains) >= NearlyAll * other.Crossed.Count;

        public bool Hides(Curve other) => Series.Index > other.Series.Index && Covers(other);
    }
}
