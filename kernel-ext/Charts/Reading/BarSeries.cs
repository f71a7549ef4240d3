namespace TrainNetLab.Interactive;

/// <summary>One bar: where it stands, and from which value to which it reaches.</summary>
internal record struct Slab(double Place, double From, double To, double Width = 0);

/// <summary>A trace of bars, or a histogram.</summary>
internal class BarSeries : Series
{
    public BarSeries(Spec trace, int index, Scale x, Scale y) : base(trace, index, x, y) => Lies = IsHorizontal;

    /// <summary>Whether the bars lie along the x axis.</summary>
    public bool Lies { get; protected init; }

    public Scale Across => Lies ? Y : X;

    public Scale Along => Lies ? X : Y;

    public Slab[] Bars { get; private set; } = [];

    /// <summary>Sets the bars of several series beside or upon each other, as plotly.js's <c>barmode</c> says.</summary>
    public static void Arrange(IReadOnlyList<BarSeries> all, string mode, double gap)
    {
        foreach (var series in all)
            series.Bars = [.. series.Read()];
        double[] places =
            [.. all.SelectMany(series => series.Bars, (_, bar) => bar.Place).Where(double.IsFinite).Distinct().Order()];
        bool isGrouped = mode == "group" && places.Length < all.Sum(series => series.Bars.DistinctBy(bar => bar.Place).Count());
        double pitch = places.Zip(places.Skip(1), (a, b) => b - a).DefaultIfEmpty(1).Min();
        Dictionary<(double Place, bool IsBelow), double> piles = [];
        foreach (var (rank, series) in all.Index())
        {
            foreach (var (i, read) in series.Bars.Index())
            {
                double slot = (read.Width > 0 ? read.Width : pitch) * (1 - gap) / (isGrouped ? all.Count : 1);
                double width = series.Trace["width"].At(i).Number ?? slot;
                double shift = series.Trace["offset"].At(i).Number + (width / 2)
                    ?? (isGrouped ? slot * (rank - ((all.Count - 1) / 2.0)) : 0);
                var bar = read with { Place = read.Place + shift, Width = width };
                if (mode is "stack" or "relative" && !series.Trace["base"].Exists && double.IsFinite(bar.To))
                {
                    var pile = (read.Place, mode == "relative" && bar.To < 0);
                    bar.From = piles.GetValueOrDefault(pile);
                    piles[pile] = bar.To += bar.From;
                }
                series.Bars[i] = bar;
                series.Include(i, bar);
            }
        }
    }

    protected virtual IEnumerable<Slab> Read() =>
        from point in ReadPoints().Index()
        let start = Trace["base"].At(point.Index).Number ?? 0
        select Lies ? new Slab(point.Item.Y, start, start + point.Item.X) : new Slab(point.Item.X, start, start + point.Item.Y);

    private void Include(int point, Slab bar)
    {
        Across.Include(bar.Place - (bar.Width / 2));
        Across.Include(bar.Place + (bar.Width / 2));
        // On a logarithmic axis, the shortest bar needs some length.
        Along.Include(Along.IsLog && bar.From <= 0 ? bar.To / 2 : bar.From, padded: bar.From != 0);
        Along.Include(bar.To);
        IncludeErrors(point, Lies ? bar.To : bar.Place, Lies ? bar.Place : bar.To);
    }
}
