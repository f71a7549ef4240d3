using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>A scenario's nodes, numbered, and the ports between them. Parts that name an unknown node are left out.</summary>
internal sealed class Topology
{
    private readonly Dictionary<string, int> indices = [];
    private readonly Dictionary<(int, int), int> between = [];
    private readonly Dictionary<(int, int), List<int>> parallel = [];

    public Topology(ImmutableArray<Node> nodes, ImmutableArray<Link> links)
    {
        (Nodes, Links) = (nodes, links);
        Outgoing = [.. nodes.Select(_ => new List<int>())];
        foreach (var (index, node) in nodes.Index())
            indices.TryAdd(node.Name, index);
        List<Port> ports = [];
        foreach (var link in links)
            Join(link.From, link.To, link);
        foreach (var station in nodes.Where(node => node.Wifi is not null))
            Join(station.Name, station.Wifi!, null);
        Ports = [.. ports];

        void Join(string one, string other, Link? link)
        {
            if (Find(one) is not { } a || Find(other) is not { } b)
                return;
            foreach (var (from, to) in (ReadOnlySpan<(int, int)>)[(a, b), (b, a)])
            {
                if (!between.TryAdd((from, to), ports.Count) && from != to)
                {
                    parallel.TryAdd((from, to), [between[(from, to)]]);
                    parallel[(from, to)].Add(ports.Count);
                }
                Outgoing[from].Add(ports.Count);
                ports.Add(new Port(from, to, link));
            }
        }
    }

    public ImmutableArray<Node> Nodes { get; }

    public ImmutableArray<Link> Links { get; }

    /// <summary>Two for each link, in their order, then two for each Wi-Fi station. Port <c>p ^ 1</c> is the reverse of <c>p</c>.</summary>
    public ImmutableArray<Port> Ports { get; }

    /// <summary>The ports of each node, in the order of their links.</summary>
    public ImmutableArray<List<int>> Outgoing { get; }

    public IEnumerable<string> Names => indices.Keys;

    /// <summary>Whether some two nodes are joined more than once.</summary>
    public bool HasParallelLinks => parallel.Count > 0;

    /// <summary>The first port of each link, by the link's name. Links may share a name.</summary>
    public ILookup<string, int> LinksByName => field ??=
        Enumerable.Range(0, Ports.Length).Where(port => port % 2 == 0 && Ports[port].Link is not null).ToLookup(LinkName);

    public int this[string name] => indices[name];

    public int? Find(string name) => indices.TryGetValue(name, out int index) ? index : null;

    /// <summary>The first port from one node to another.</summary>
    public int? PortBetween(int from, int to) => between.TryGetValue((from, to), out int port) ? port : null;

    /// <summary>All ports from one node to another, in the order of their links.</summary>
    public IReadOnlyList<int> PortsBetween(int from, int to) =>
        parallel.TryGetValue((from, to), out var ports) ? ports : PortBetween(from, to) is { } only ? [only] : [];

    /// <summary>The first port of each link that a fault takes down.</summary>
    public IEnumerable<int> LinksOf(Outage fault) => (fault switch
    {
        { Node: { } node } => Outgoing[this[node]],
        { Link: [var name] } => LinksByName[name],
        _ => PortsBetween(this[fault.Link[0]], this[fault.Link[1]]),
    }).Select(port => port & ~1);

    public bool IsBridge(int node) => Nodes[node] is Switch or AccessPoint;

    /// <summary>A port as people name it: <c>a→sw</c>, with its link's name where the two nodes have several.</summary>
    public string Label(int port) => $"{Nodes[Ports[port].From].Name}→{Nodes[Ports[port].To].Name}"
        + (parallel.ContainsKey((Ports[port].From, Ports[port].To)) ? $" ({LinkName(port)})" : "");

    /// <summary>
    /// The name of a port's link: its own, or its ends as they are listed. A second link between two nodes is <c>a-b#2</c>.
    /// </summary>
    public string LinkName(int port)
    {
        var (from, to, link) = Ports[port & ~1];
        int place = parallel.GetValueOrDefault((from, to))?.BinarySearch(port & ~1) ?? 0;
        return link?.Name ?? $"{Nodes[from].Name}-{Nodes[to].Name}{(place > 0 ? $"#{place + 1}" : "")}";
    }
}
