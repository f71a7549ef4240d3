using MathNet.Numerics.Statistics;

namespace TrainNetLab.Interactive;

/// <summary>A histogram of a user's samples. Those of one chart share their bins.</summary>
internal sealed class HistogramSeries : BarSeries
{
    private const int MostBins = 10_000;

    private readonly IReadOnlyList<Series> chart;

    public HistogramSeries(Spec trace, int index, Scale x, Scale y, IReadOnlyList<Series> chart) : base(trace, index, x, y)
    {
        this.chart = chart;
        Lies = IsHorizontal || !trace["x"].IsList;
        if (trace["histfunc"].Text is not (null or "count") || trace["cumulative"]["enabled"].Flag == true)
            throw Spec.Unsupported("a histogram that is cumulative, or does more than count");
    }

    private string Key => Lies ? "y" : "x";

    private IEnumerable<double> Samples => Values(Key, 0).Where(double.IsFinite);

    protected override IEnumerable<Slab> Read()
    {
        double[] all = [.. chart.OfType<HistogramSeries>().SelectMany(series => series.Samples)];
        if (all.Length == 0)
            return [];
        var bins = Trace[$"{Key}bins"];
        double wanted = Trace[$"nbins{Key}"].Number is > 0 and var most ? (all.Max() - all.Min()) / most
            : 2 * all.PopulationStandardDeviation() / Math.Pow(all.Length, 0.4);
        bool isWhole = all.All(double.IsInteger);
        double size = bins["size"].Number is > 0 and var stated ? stated
            : Across.Names is null && wanted > (isWhole ? 1 : 0) ? Steps.From(wanted).First() : 1;
        double start = bins["start"].Number
            ?? (Math.Floor(all.Min() / size) * size) - (isWhole && double.IsInteger(size) ? 0.5 : 0);
        if ((all.Max() - start) / size > MostBins)
            throw Spec.Unsupported($"a histogram of more than {MostBins:N0} bins");
        var counts = Samples.CountBy(sample => Math.Floor(((sample - start) / size) + 1e-9))
            .Where(bin => bin.Key >= 0 && !(start + (bin.Key * size) >= bins["end"].Number)).ToList();
        double total = counts.Sum(bin => bin.Value), weight = Trace["histnorm"].Text switch
        {
            "percent" => 100 / total,
            "probability" => 1 / total,
            "density" => 1 / size,
            "probability density" => 1 / size / total,
            _ => 1,
        };
        return counts.Select(bin => new Slab(start + ((bin.Key + 0.5) * size), 0, bin.Value * weight, size));
    }
}

/// <summary>Box plots of a user's samples: the quartiles, and whiskers to the last samples within 1.5 boxes of them.</summary>
internal sealed class BoxSeries : BarSeries
{
    public BoxSeries(Spec trace, int index, Scale x, Scale y) : base(trace, index, x, y)
    {
        Lies = LiesFlat(trace);
        if (trace["q1"].Exists || trace["quartilemethod"].Text is not (null or "linear"))
            throw Spec.Unsupported("boxes with quartiles of their own");
        double[] values = Values(Lies ? "x" : "y", 0);
        var places = PlacesOf(trace, index);
        Boxes = [.. values.Index().Where(value => double.IsFinite(value.Item))
            .GroupBy(value => Across.Read(places.At(value.Index)), value => value.Item).Select(box => (box.Key, box.ToArray()))];
        foreach (double value in values)
            Along.Include(value);
    }

    public List<(double Place, double[] Samples)> Boxes { get; }

    public static bool LiesFlat(Spec trace) => trace["orientation"].Text == "h" || !trace["y"].IsList;

    /// <summary>Boxes that state no place stand at their trace's name.</summary>
    public static Spec PlacesOf(Spec trace, int index) =>
        trace[LiesFlat(trace) ? "y" : "x"] is { IsList: true } places ? places : new(trace["name"].Text ?? $"trace {index}");

    /// <summary>plotly.js interpolates quantiles as Hazen did.</summary>
    public static double Quantile(double[] samples, double share) => samples.QuantileCustom(share, QuantileDefinition.Hazen);

    protected override IEnumerable<Slab> Read() =>
        Boxes.Select(box => new Slab(box.Place, Quantile(box.Samples, 0.25), Quantile(box.Samples, 0.75)));
}

/// <summary>The round numbers by which bins and ticks advance.</summary>
internal static class Steps
{
    private static readonly double[] Digits = [1, 2, 5];

    /// <summary>1, 2 and 5 times the powers of ten, from a value upwards.</summary>
    public static IEnumerable<double> From(double least) =>
        Enumerable.Range((int)Math.Floor(Math.Log10(least)), 12)
            .SelectMany(_ => Digits, (power, digit) => digit * Math.Pow(10, power)).Where(step => step >= least);
}
