using System.Text.Json.Nodes;
using GenericChart = Plotly.NET.GenericChart;

namespace TrainNetLab.Interactive;

/// <summary>A plotly.js figure, read into axes and series. What cannot be read faithfully is refused by name.</summary>
internal sealed class ChartModel
{
    private const int MostValues = 1_000_000;

    public ChartModel(Spec figure)
    {
        Layout = figure["layout"];
        var traces = figure["data"].Items.Index().Where(trace => trace.Item["visible"].Text is not ("false" or "legendonly"))
            .ToList();
        foreach (var (_, trace) in traces)
        {
            if (TypeOf(trace) is not ("scatter" or "scattergl" or "bar" or "histogram" or "box" or "heatmap"))
                throw Spec.Unsupported($"a \"{TypeOf(trace)}\" trace");
            if (Layout["grid"].Exists || AxisOf(trace, "x") != AxisOf(traces[0].Item, "x"))
                throw Spec.Unsupported("a grid of charts, or a second x axis");
        }
        if (Layout["barnorm"].Text is { Length: > 0 } || Layout["images"].Items.Any())
            throw Spec.Unsupported("images, or bars that are scaled to a total");
        if (traces.Sum(trace => trace.Item["z"].Items.Sum(row => row.Items.Count())
            + Math.Max(trace.Item["x"].Items.Count(), trace.Item["y"].Items.Count())) > MostValues)
        {
            throw new InputException(
                $"This chart has more than {MostValues:N0} values, which is too many to save. Draw a part of them.");
        }

        X = ScaleOf(AxisOf(traces.FirstOrDefault().Item, "x"), traces);
        Ys = traces.DefaultIfEmpty().GroupBy(trace => AxisOf(trace.Item, "y"))
            .ToDictionary(on => on.Key, on => ScaleOf(on.Key, on));
        foreach (var (index, trace) in traces)
        {
            var y = Ys[AxisOf(trace, "y")];
            Series.Add(TypeOf(trace) switch
            {
                "bar" => new BarSeries(trace, index, X, y),
                "histogram" => new HistogramSeries(trace, index, X, y, Series),
                "box" => new BoxSeries(trace, index, X, y),
                "heatmap" => new HeatSeries(trace, index, X, y),
                _ => new LineSeries(trace, index, X, y),
            });
        }
        foreach (var alike in Series.OfType<BarSeries>().GroupBy(series => (series.Y, series.Lies, IsBox: series is BoxSeries)))
        {
            var (mode, gap) = alike.Key.IsBox
                ? (Layout["boxmode"].Text ?? "overlay", 0.5)
                : (Layout["barmode"].Text ?? "group", Layout["bargap"].Number ?? (alike.First() is HistogramSeries ? 0 : 0.2));
            BarSeries.Arrange([.. alike], mode, gap);
        }
        foreach (var shape in Layout["shapes"].Items)
        {
            foreach (string end in (string[])["x0", "x1", "y0", "y1"])
            {
                if (ScaleFor(shape, end[..1]) is (var scale, IsShare: false))
                    scale.Include(scale.Read(shape[end]));
            }
        }
    }

    public Spec Layout { get; }

    public Scale X { get; }

    /// <summary>The y axes by their names: <c>y</c>, <c>y2</c>.</summary>
    public Dictionary<string, Scale> Ys { get; }

    public List<Series> Series { get; } = [];

    public static ChartModel Of(GenericChart chart) => new(new Spec(JsonNode.Parse(GenericChart.toFigureJson(chart))));

    /// <summary>
    /// The axis on which a shape or an annotation stands, and whether its place is a share of the plot, and no value.
    /// </summary>
    public (Scale Scale, bool IsShare) ScaleFor(Spec mark, string along)
    {
        string[] words = (mark[$"{along}ref"].Text ?? along).Split(' ');
        return (along == "x" ? X : Ys.GetValueOrDefault(words[0]) ?? Ys.Values.First(), words is ["paper"] or [_, "domain"]);
    }

    private static string TypeOf(Spec trace) => trace["type"].Text ?? "scatter";

    private static string AxisOf(Spec trace, string along) =>
        trace[$"{along}axis"].Text is { Length: > 1 } name && name[1..] != "1"
        ? name
        : along;

    private Scale ScaleOf(string name, IEnumerable<(int Index, Spec Item)> traces) => new(
        Layout[$"{name[0]}axis{name[1..]}"],
        traces.SelectMany(trace => TypeOf(trace.Item) == "box" && BoxSeries.LiesFlat(trace.Item) == (name[0] == 'y')
            && BoxSeries.PlacesOf(trace.Item, trace.Index) is { IsList: false } place ? [place] : trace.Item[name[..1]].Items));
}
