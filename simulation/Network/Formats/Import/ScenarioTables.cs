namespace TrainNetLab;

/// <summary>Reads the tables that a scenario names for its nodes, links and flows, as if their rows stood in the file.</summary>
/// <param name="folder">Where the tables' names start from.</param>
internal sealed class ScenarioTables(string folder)
{
    /// <summary>The most rows of one table.</summary>
    public const int MostRows = 200_000;

    private readonly List<Problem> problems = [];
    private readonly List<Problem> warnings = [];
    private bool isTsnkit;

    public IReadOnlyList<Problem> Problems => problems;

    public IReadOnlyList<Problem> Warnings => warnings;

    public static bool IsWorkbook(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".XLSX" or ".XLSM" or ".XLSB" or ".XLS" or ".ODS";

    /// <summary>The document that takes everything from one workbook.</summary>
    public static Element.Mapping Naming(string workbook)
    {
        var at = new Place(workbook, 1, 1);
        var name = new Element.Scalar(Path.GetFileName(workbook), at);
        return new([new("nodes", at, name), new("links", at, name), new("flows", at, name)], at);
    }

    /// <summary>The document with each table's rows in place of its name.</summary>
    public Element.Mapping Expand(Element.Mapping root)
    {
        root = Replace(root, "nodes", table => Rows(table, "nodes", typeof(Node), []));
        List<Element> implied = [];
        root = Replace(root, "links", table => Links(table, implied));
        if (implied.Count > 0)
        {
            // Nodes that the scenario lists itself take the place of the topology's.
            var listed = (root["nodes"] as Element.Sequence)?.Items ?? [];
            var taken = Names(listed).ToHashSet();
            var nodes = new Element.Sequence([.. listed, .. implied.Where(node => !taken.Overlaps(Names([node])))], root.At);
            root = root with { Entries = [.. root.Entries.Where(entry => !Keys.Same(entry.Key, "nodes")), new("nodes", root.At, nodes)] };
        }
        return Replace(root, "flows", table => Flows(table, Names((root["nodes"] as Element.Sequence)?.Items ?? [])));
    }

    public IReadOnlyList<Element> Flows(TableFile table, IEnumerable<string> nodes) => Guarded(() =>
        table.Columns.IsEmpty && Tsnkit.IsStreams(table.File, besideTopology: isTsnkit)
            ? Tsnkit.Streams(table.File, warnings)
            : Rows(table, "flows", typeof(Flow), [.. nodes]));

    /// <summary>A row as keys and values, with the cells of list members split into their items.</summary>
    public static Element.Mapping Mapping(Sheet sheet, Sheet.Row row, Type type, HashSet<string> nodes) => new(
        [
            .. from cell in row.Values
               let at = new Place(sheet.Path, row.Line, cell.Value.Column)
               select new Element.Entry(cell.Key, at, Shape.Of(type)[cell.Key] is { IsList: true }
                   ? new Element.Sequence([.. Split(cell.Value.Text, nodes).Select(item => new Element.Scalar(item, at))], at)
                   : new Element.Scalar(cell.Value.Text, at)),
        ],
        new Place(sheet.Path, row.Line, 1));

    /// <summary>The names in <c>a, b</c>, <c>[a; b]</c>, <c>a -> b</c> or <c>a b</c>. A node's own name is never split.</summary>
    public static IEnumerable<string> Split(string cell, HashSet<string> nodes) => nodes.Contains(cell) ? [cell] : cell
        .Trim('[', ']', '(', ')')
        .Split([",", ";", "|", "\n", "->", ">", "→"], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        .Select(item => item.Trim('\'', '"'))
        .SelectMany(item => !nodes.Contains(item) && item.Split(' ', StringSplitOptions.RemoveEmptyEntries) is var words
            && words.All(nodes.Contains) ? words : [item]);

    private IReadOnlyList<Element> Links(TableFile table, List<Element> nodes)
    {
        if (!table.Columns.IsEmpty || !Tsnkit.IsTopology(table.File))
            return Rows(table, "links", typeof(Link), []);
        isTsnkit = true;
        var topology = Tsnkit.Topology(table.File, warnings);
        nodes.AddRange(topology.Nodes);
        return topology.Links;
    }

    private List<Element> Rows(TableFile table, string subject, Type type, HashSet<string> nodes)
    {
        var sheet = Sheet.Read(table, subject, ScenarioColumns.Of(type), MostRows);
        warnings.AddRange(sheet.Warnings);
        return [.. sheet.Rows.Select(row => Mapping(sheet, row, type, nodes))];
    }

    private Element.Mapping Replace(Element.Mapping root, string key, Func<TableFile, IReadOnlyList<Element>> read) => root with
    {
        Entries =
        [
            .. root.Entries.Select(entry => Keys.Same(entry.Key, key) && TableFile.Named(entry.Value) is { } named
                ? entry with { Value = new Element.Sequence(Guarded(() => read(Locate(named))), named.At) }
                : entry),
        ],
    };

    private TableFile Locate(Element.Mapping named)
    {
        var binder = new Binder();
        if (binder.Record(typeof(TableFile), named) is not TableFile table || binder.Problems.Count > 0)
            throw new InputException(binder.Problems);
        table = table.In(folder);
        return table.Exists
            ? table
            : throw new InputException(
                [named.At.Problem($"there is no table \"{table.File}\". Name a CSV or xlsx file, or write a list.")]);
    }

    private IReadOnlyList<Element> Guarded(Func<IReadOnlyList<Element>> read)
    {
        try
        {
            return read();
        }
        catch (InputException e)
        {
            problems.AddRange(e.Problems);
            return [];
        }
    }

    private static IEnumerable<string> Names(IEnumerable<Element> nodes) =>
        nodes.Select(node => ((node as Element.Mapping)?["name"] as Element.Scalar)?.Text).OfType<string>();
}
