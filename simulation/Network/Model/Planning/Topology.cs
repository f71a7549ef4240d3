using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>A scenario's nodes, numbered, and the ports between them. Parts that name an unknown node are left out.</summary>
internal sealed class Topology
{
    private readonly Dictionary<string, int> indices = [];
    private readonly Dictionary<(int, int), int> between = [];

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
                between.TryAdd((from, to), ports.Count);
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

    public int this[string name] => indices[name];

    public int? Find(string name) => indices.TryGetValue(name, out int index) ? index : null;

    /// <summary>The first port from one node to another.</summary>
    public int? PortBetween(int from, int to) => between.TryGetValue((from, to), out int port) ? port : null;

    public bool IsBridge(int node) => Nodes[node] is Switch or AccessPoint;

    /// <summary>A port as people name it: <c>K1→MS1</c>.</summary>
    public string Label(int port) => $"{Nodes[Ports[port].From].Name}→{Nodes[Ports[port].To].Name}";
}
