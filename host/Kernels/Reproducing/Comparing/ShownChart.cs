using System.Text.Json.Nodes;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>Tells a Plotly figure that is only drawn differently from one that shows other values.</summary>
internal static class ShownChart
{
    private static readonly string[] ValueKeys = ["x", "y", "z", "values", "labels", "base", "error_x", "error_y"];

    /// <summary>Null if two figures differ only in layout. Where no one value is to blame, the answer is the plain one.</summary>
    public static Difference? Compare(JsonObject then, JsonObject now, Leeway leeway, Difference plain)
    {
        if (ShownText.Contradict(Title(then["layout"]), Title(now["layout"])))
            return plain;
        List<JsonObject> before = Traces(then), after = Traces(now);
        if (before.Count == after.Count && before.Zip(after).All(HaveSameValues))
            return null;
        // The points of a chart that a cell builds itself are the cell's own, whichever lab draws them.
        if (leeway < Leeway.Additions || now["layout"].Member("meta").AsText() != Plot.Maker)
            return plain;
        var namesakes = after.ToLookup(Name);
        var pairs = before.GroupBy(Name).SelectMany(alike => alike.Zip(namesakes[alike.Key])).ToList();
        if (leeway == Leeway.Additions)
            return pairs.Count == before.Count && pairs.All(HaveSameValues) ? null : plain;
        return pairs.Count == 0 && Title(then["layout"]) != Title(now["layout"]) ? plain
            : pairs.Select(pair => Moved(pair, "x", "y") ?? Moved(pair, "y", "x")).FirstOrDefault(moved => moved is not null);

        // A point has moved if it has another value on an axis that still measures the same, and the same value on the other.
        Difference? Moved((JsonObject First, JsonObject Second) pair, string axis, string other) =>
            AxisTitle(then, axis) is { Length: > 0 } title && title == AxisTitle(now, axis)
            && In(pair, other) is null && In(pair, axis) is { } difference
                ? difference with { What = $"“{title}” of “{Name(pair.First)}”" }
                : null;
    }

    private static bool HaveSameValues((JsonObject First, JsonObject Second) traces) =>
        ValueKeys.All(key => In(traces, key) is null);

    private static Difference? In((JsonObject First, JsonObject Second) traces, string key) =>
        OutputComparison.InJson(traces.First[key], traces.Second[key], key);

    private static List<JsonObject> Traces(JsonObject figure) => [.. (figure["data"] as JsonArray ?? []).OfType<JsonObject>()];

    private static string Name(JsonObject trace) => trace["name"].AsText() ?? trace["legendgroup"].AsText() ?? "";

    private static string AxisTitle(JsonObject figure, string axis) => Title(figure["layout"].Member($"{axis}axis"));

    private static string Title(JsonNode? titled) => titled.Member("title").Member("text").AsText() ?? "";
}
