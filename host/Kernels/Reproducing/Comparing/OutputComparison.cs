using System.Text.Json;
using System.Text.Json.Nodes;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>One way in which a rerun departs from the record, with both values.</summary>
internal sealed record Difference(string What, string Recorded, string Rerun);

/// <summary>How far a table or a chart may depart from its record, and count as laid out differently.</summary>
internal enum Leeway
{
    None,

    /// <summary>Titles, headers and style may differ.</summary>
    SameValues,

    /// <summary>Columns, rows and series may also be added, notes be reworded, and numbers be rounded otherwise.</summary>
    Additions,

    /// <summary>They may also go, and a chart may have other points.</summary>
    AnotherLab,
}

/// <summary>Finds the first difference between two runs' outputs that a reader would care about.</summary>
internal static class OutputComparison
{
    private const string Nothing = "(nothing)";
    private const string PlainText = "text/plain";
    private const int LongestExcerpt = 240;

    /// <summary>A chart's numbers may have passed through the platform's own logarithm.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>A series' look depends on the charts that its kernel drew before, and a chart's maker is not shown.</summary>
    private static readonly string[] Looks = ["color", "fillcolor", "dash", "symbol", "meta"];

    public static Difference? First(JsonArray recorded, JsonArray rerun, Leeway leeway = Leeway.None)
    {
        List<JsonObject> before = Contents(recorded), after = Contents(rerun);
        for (int i = 0; i < Math.Max(before.Count, after.Count); i++)
        {
            JsonObject then = before.ElementAtOrDefault(i) ?? [], now = after.ElementAtOrDefault(i) ?? [];
            // Plain text comes first, because it makes the clearest report.
            var difference = Keys(then, now).OrderBy(type => type != PlainText)
                .Select(type => InJson(then[type], now[type], "")).FirstOrDefault(found => found is not null);
            if (difference is not null && leeway != Leeway.None)
                difference = BeyondLayout(then, now, leeway, difference);
            if (difference is not null)
                return difference with { What = "an output changed" + Place(difference.What) };
        }
        return null;

        static string Place(string path) => path.Length > 0 ? $" at {path.TrimStart('.')}" : "";
    }

    public static Difference? InJson(JsonNode? then, JsonNode? now, string path) => (then, now) switch
    {
        (JsonObject a, JsonObject b) => Keys(a, b).Where(key => !Looks.Contains(key) || (a[key] ?? b[key]).AsText() is null)
            .Select(key => InJson(a[key], b[key], $"{path}.{key}")).FirstOrDefault(difference => difference is not null),
        (JsonArray a, JsonArray b) when a.Count != b.Count => new Difference(path, $"{a.Count} values", $"{b.Count} values"),
        (JsonArray a, JsonArray b) => a.Select((item, i) => InJson(item, b[i], $"{path}[{i}]")).FirstOrDefault(d => d is not null),
        _ when Number(then) is { } a && Number(now) is { } b && Math.Abs(a - b) <= Tolerance * Math.Abs(a) => null,
        _ when JsonNode.DeepEquals(then, now) => null,
        _ => InText(then?.ToString(), now?.ToString(), path),
    };

    /// <summary>Judges an output by the richest of its forms that has changed. Null if only its layout has.</summary>
    private static Difference? BeyondLayout(JsonObject then, JsonObject now, Leeway leeway, Difference plain)
    {
        if (then[ChartJson.MimeType] is JsonObject a && now[ChartJson.MimeType] is JsonObject b && InJson(a, b, "") is not null)
            return ShownChart.Compare(a, b, leeway, plain);
        if (then["text/html"].AsText() is { } html && now["text/html"].AsText() is { } other && html != other)
            return ShownTable.Compare(html, other, leeway, plain);
        if (leeway < Leeway.Additions || then[PlainText].AsText() is not { } text || now[PlainText].AsText() is not { } newText)
            return plain;
        bool isLayout = text == newText
            ? leeway == Leeway.AnotherLab && now.ContainsKey("image/svg+xml")
                && text.StartsWith("Drawing: ", StringComparison.Ordinal)
            : ShownText.IsTableWithin(text, newText);
        return isLayout ? null : plain;
    }

    /// <summary>Each output as a bundle of media types, without timings, execution counts or stack frames.</summary>
    private static List<JsonObject> Contents(JsonArray outputs)
    {
        var kept = new OutputList();
        foreach (var output in outputs.OfType<JsonObject>().Where(o => (o["metadata"] as JsonObject)?[ValueBundle.TimingKey] is null))
            kept.Add(new CellOutput(output));
        return [.. kept.ToJson(null).Select(output => output!["data"] as JsonObject
            ?? new JsonObject { [PlainText] = output["text"].AsText() ?? $"{output["ename"]}: {output["evalue"]}" })];
    }

    private static IEnumerable<string> Keys(JsonObject a, JsonObject b) => a.Select(entry => entry.Key).Union(b.Select(entry => entry.Key));

    private static double? Number(JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.Number && node.AsValue().TryGetValue(out double number) ? number : null;

    private static Difference? InText(string? then, string? now, string path)
    {
        string[] a = then?.ReplaceLineEndings("\n").Split('\n') ?? [], b = now?.ReplaceLineEndings("\n").Split('\n') ?? [];
        int line = a.AsSpan().CommonPrefixLength(b);
        if (line == a.Length && line == b.Length)
            return null;
        // A wider number shifts a whole table, so a line whose words changed is the better one to show.
        line = Enumerable.Range(line, Math.Min(a.Length, b.Length) - line)
            .FirstOrDefault(i => !ShownText.Words(a[i]).SequenceEqual(ShownText.Words(b[i])), line);
        string x = a.ElementAtOrDefault(line) ?? "", y = b.ElementAtOrDefault(line) ?? "";
        int from = Math.Max(0, x.AsSpan().CommonPrefixLength(y) - (LongestExcerpt / 2));
        return new Difference(path, Excerpt(x, from), Excerpt(y, from));
    }

    private static string Excerpt(string line, int from) => line.Length == 0 ? Nothing
        : (from > 0 ? "…" : "") + (line.Length - from > LongestExcerpt ? line[from..(from + LongestExcerpt)] + "…" : line[from..]);
}
