namespace TrainNetLab;

/// <summary>
/// Reads tsnkit's topology and stream files. Their numbers have fixed units: bytes, nanoseconds, and bits a nanosecond. As in
/// tsnkit, a node with one neighbour is an end station, and any other is a switch.
/// </summary>
internal static class Tsnkit
{
    private static readonly ScalarType Sizes = ScalarType.Of(typeof(Size))!;

    private static readonly SheetColumn[] TopologyColumns =
    [
        new("link") { Required = true },
        Quantity<BitRate>("Gbps", "rate"),
        Quantity<Time>("ns", "latency", "t_proc"),
        Quantity<Time>("ns", "delay", "t_prop"),
    ];

    private static readonly SheetColumn[] StreamColumns =
    [
        new("name", "stream", "id") { Required = true },
        new("from", "src") { Required = true },
        new("to", "dst") { Required = true },
        Quantity<Size>("B", "frame", "size"),
        Quantity<Time>("ns", "period"),
        Quantity<Time>("ns", "deadline"),
        new("priority", "pcp") { Holds = SheetColumn.Content.Choices },
    ];

    public static bool IsTopology(string path) => HasHeader(path, "link", "t_proc");

    /// <summary>Bare numbers get units only in a file that is surely tsnkit's: by its topology, or by its header and lists.</summary>
    public static bool IsStreams(string path, bool besideTopology) => besideTopology
        ? HasHeader(path, "dst", "size")
        : HasHeader(path, "src", "dst", "size", "period", "deadline", "jitter")
            && FirstRows(path).Any(row => row.Cells.Any(cell => cell.Text is ['[', >= '0' and <= '9', .., ']']));

    /// <summary>
    /// A stream below Ethernet's smallest frame, as tsnkit's generator writes them, is padded as a sender would.
    /// </summary>
    public static IReadOnlyList<Element> Streams(string path, List<Problem> warnings)
    {
        var sheet = Sheet.Read(path, "streams", StreamColumns, ScenarioTables.MostRows);
        warnings.AddRange(sheet.Hidden);
        if (sheet.Rows.Where(IsShort).ToList() is [var first, ..] padded)
        {
            string which = padded.Count == 1 ? "this stream is" : $"this stream and {padded.Count - 1:N0} more are";
            warnings.Add(new($"{which} padded to Ethernet's smallest frame of {Wire.SmallestFrame} B.", sheet.Path, first.Line));
        }
        return [.. sheet.Rows.Select(row => ScenarioTables.Mapping(sheet, IsShort(row) ? Padded(row) : row, typeof(Flow), []))];

        static bool IsShort(Sheet.Row row) => row.Values.TryGetValue("frame", out var size)
            && Sizes.Read(size.Text).Value is Size { Bytes: > 0 and < Wire.SmallestFrame };

        static Sheet.Row Padded(Sheet.Row row)
        {
            var smallest = row.Values["frame"] with { Text = $"{Wire.SmallestFrame} B" };
            return row with { Values = new Dictionary<string, Sheet.Value>(row.Values) { ["frame"] = smallest } };
        }
    }

    public static (IReadOnlyList<Element> Nodes, IReadOnlyList<Element> Links) Topology(string path, List<Problem> warnings)
    {
        var sheet = Sheet.Read(path, "links", TopologyColumns, ScenarioTables.MostRows);
        warnings.AddRange(sheet.Hidden);
        List<Direction> directions = [.. sheet.Rows.Select(row => Direction.Of(ScenarioTables.Mapping(sheet, row, typeof(Link), [])))];
        List<Problem> problems = [];
        var links = directions.GroupBy(d => string.CompareOrdinal(d.From, d.To) < 0 ? (d.From, d.To) : (d.To, d.From)).Select(both =>
        {
            var (from, to, row) = both.First();
            return Record(
                row.At, [Entry("from", from, row.At), Entry("to", to, row.At), .. Agreed(both, "rate"), .. Agreed(both, "delay")]);
        }).ToList();
        var ends = directions.SelectMany(d => new[] { (Node: d.From, Other: d.To, Link: d), (Node: d.To, Other: d.From, Link: d) });
        var nodes = ends.GroupBy(end => end.Node).Select(node =>
        {
            var at = node.First().Link.Row.At;
            var leaving = node.Select(end => end.Link).Where(link => link.From == node.Key);
            return node.DistinctBy(end => end.Other).Count() == 1
                ? Record(at, [Entry("name", node.Key, at)])
                : Record(at, [Entry("name", node.Key, at), Entry(Shape.KindKey, "switch", at), .. Agreed(leaving, "latency")]);
        }).ToList();
        return problems.Count == 0 ? (nodes, links) : throw new InputException(problems);

        // A link has one rate and delay, and a switch one latency, where tsnkit has them for each direction.
        IEnumerable<Element.Entry> Agreed(IEnumerable<Direction> rows, string key)
        {
            var values = rows.SelectMany(d => d.Row.Entries).Where(entry => entry.Key == key).DistinctBy(entry => entry.Value.Description)
                .ToList();
            if (values is [var first, var second, ..])
            {
                problems.Add(second.At.Problem($"the {key} is {second.Value.Description} here and {first.Value.Description} on line "
                    + $"{first.At.Line}, but a {(key == "latency" ? "switch" : "link")} has only one. Make them equal."));
            }
            return values.Take(1);
        }
    }

    private static bool HasHeader(string path, params string[] names) =>
        FirstRows(path).Any(row => names.All(name => row.Cells.Any(cell => Keys.Same(cell.Text, name))));

    private static IEnumerable<Grid.Row> FirstRows(string path) =>
        File.Exists(path) ? Grid.Candidates(path).SelectMany(grid => grid.Rows.Take(SheetHeader.RowsSearched)) : [];

    private static SheetColumn Quantity<T>(string unit, string key, params string[] aliases) where T : struct, IQuantity<T> =>
        new(key, aliases) { Required = true, Units = T.Units, DefaultUnit = unit };

    private static Element.Entry Entry(string key, string value, Place at) => new(key, at, new Element.Scalar(value, at));

    private static Element.Mapping Record(Place at, Element.Entry[] entries) => new(entries, at);

    private sealed record Direction(string From, string To, Element.Mapping Row)
    {
        public static Direction Of(Element.Mapping row) =>
            ScenarioTables.Split((row["link"] as Element.Scalar)?.Text ?? "", []).ToList() is [var from, var to]
                ? new(from, to, row)
                : throw new InputException([row.At.Problem("the link is not a pair of nodes. Write it like \"(0, 1)\".")]);
    }
}
