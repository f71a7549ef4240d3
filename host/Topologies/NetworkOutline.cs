namespace TrainNetLab.Host;

/// <summary>The nodes and links that the editor draws beside those that it reads in the text itself.</summary>
internal sealed record NetworkOutline(IEnumerable<object> Nodes, IEnumerable<object> Links)
{
    public static NetworkOutline Of(IEnumerable<Node> nodes, IEnumerable<Link> links) => new(
        nodes.Select(node => new
        {
            node.Name,
            kind = Shape.Of(typeof(Node)).Kinds.First(kind => kind.Type == node.GetType()).Name,
            node.Wifi,
            node.Plural,
        }),
        links.Select(link => new { link.From, link.To, link.Name, rate = link.Rate.ToString() }));

    /// <summary>For a scenario that cannot run yet, what its train and its tables bring. Null if the fault is theirs.</summary>
    public static NetworkOutline? OfUnfinished(string text, string file)
    {
        try
        {
            if (YamlDocument.Parse(TextDecoding.Plain(text), file) is not Element.Mapping root)
                return null;
            var (tables, binder) = (new ScenarioTables(Path.GetDirectoryName(file) ?? ""), new Binder());
            var makers =
                root with { Entries = [new("name", root.At, new Element.Scalar("outline", root.At)), .. root.Entries.Where(BringsParts)] };
            if (binder.Record(typeof(Scenario), tables.Expand(makers)) is not Scenario written
                || binder.Problems.Count + tables.Problems.Count > 0 || written.Expand(new Review()) is not { } scenario)
            {
                return null;
            }
            var layout = new NetworkLayout();
            foreach (var part in scenario.Parts)
            {
                if (part.AddTo(layout, scenario, new Review()) is null)
                    return null;
            }
            return Of([.. layout.Nodes, .. scenario.Nodes], [.. layout.Links, .. scenario.Links]);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static bool BringsParts(Element.Entry entry) => entry.Value is not Element.Sequence
        && Shape.Of(typeof(Scenario))[entry.Key]?.Type is { } type
        && (type == typeof(Node) || type == typeof(Link) || type.IsAssignableTo(typeof(IScenarioPart)));
}
