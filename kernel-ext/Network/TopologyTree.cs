namespace TrainNetLab.Interactive;

/// <summary>
/// A network as a tree for drawing: the bridge in its middle is the root, and like devices on one bridge are folded into one.
/// </summary>
internal sealed class TopologyTree
{
    private const int FewestFolded = 4, RoomyRows = 60, MostUnfolded = 60;

    private readonly Topology topology;
    private readonly HashSet<string> apart;
    private readonly Dictionary<int, Item> items = [];
    private readonly HashSet<int> treePorts = [];

    /// <summary>Lays a network out. The nodes in <paramref name="apart"/> are never folded, nor is a small drawn network.</summary>
    public TopologyTree(Scenario scenario, IEnumerable<string> apart)
    {
        topology = scenario.Plan.Topology;
        this.apart = [.. apart, .. topology.Nodes.Length <= MostUnfolded ? scenario.Positions.Keys : []];
        Grow(foldAll: false);
        if (Rows > RoomyRows)
            Grow(foldAll: true);
    }

    public List<Item> Items { get; } = [];

    public int Rows { get; private set; }

    /// <summary>The links that close rings, which a tree has no place for.</summary>
    public IEnumerable<(Item From, Item To, int Port)> Chords => Enumerable.Range(0, topology.Ports.Length)
        .Where(port => port % 2 == 0 && !treePorts.Contains(port))
        .Select(port => (items[topology.Ports[port].From], items[topology.Ports[port].To], port));

    /// <summary>The branches, then the chords.</summary>
    public IEnumerable<(Item From, Item To, List<int> Ports)> Links =>
        Items.Where(item => item.Parent is not null).Select(item => (item.Parent!, item, item.Ports))
            .Concat(Chords.GroupBy(chord => (chord.From, chord.To, IsFolded(chord.From) || IsFolded(chord.To) ? 0 : chord.Port))
                .Select(same => (same.Key.From, same.Key.To, same.Select(chord => chord.Port).ToList())));

    private static bool IsFolded(Item item) => item.Nodes.Count > 1;

    private void Grow(bool foldAll)
    {
        items.Clear();
        treePorts.Clear();
        Items.Clear();
        Rows = 0;
        foreach (int node in Enumerable.Range(0, topology.Nodes.Length).Where(node => !items.ContainsKey(node)))
        {
            int root = Middle(node);
            var reached = Search(root);
            var children = reached.Skip(1).ToLookup(step => topology.Ports[step.Port].From, step => step.Port);
            treePorts.UnionWith(reached.Skip(1).Select(step => step.Port & ~1));
            Place(new Item(topology.Nodes[root].Name, [root], [], null), children, foldAll);
        }
    }

    private void Place(Item item, ILookup<int, int> children, bool foldAll)
    {
        Items.Add(item);
        item.Nodes.ForEach(node => items[node] = item);
        List<Item> below = [];
        foreach (var like in children[item.Nodes[0]].GroupBy(port => Likeness(port, foldAll)))
        {
            List<int> ports = [.. like], nodes = [.. like.Select(port => topology.Ports[port].To)];
            if (like.Key is not null && ports.Count >= (topology.Nodes[nodes[0]].Plural is null ? FewestFolded : 2))
                below.Add(new Item($"{ports.Count} {like.Key.Value.Label}", nodes, ports, item));
            else
                below.AddRange(ports.Zip(nodes, (port, node) => new Item(topology.Nodes[node].Name, [node], [port], item)));
        }
        below.ForEach(child => Place(child, children, foldAll));
        item.Row = below.Count == 0 ? Rows++ : (below[0].Row + below[^1].Row) / 2;
    }

    /// <summary>What a device has in common with those that it folds with; null if it stands alone.</summary>
    private (string Label, BitRate? Rate)? Likeness(int port, bool foldAll)
    {
        var (_, index, link) = topology.Ports[port];
        var node = topology.Nodes[index];
        if (topology.IsBridge(index) || (topology.Outgoing[index].Count > 1 && node.Plural is null) || apart.Contains(node.Name))
            return null;
        return (foldAll ? "devices" : node.Plural ?? $"× {node.Name.TrimEnd([.. "0123456789"])}*", link?.Rate);
    }

    /// <summary>The middle of a longest chain of bridges, found by two searches.</summary>
    private int Middle(int node)
    {
        var steps = Search(Farthest(Search(node)));
        var portTo = steps.ToDictionary(step => step.Node, step => step.Port);
        List<int> chain = [Farthest(steps)];
        while (portTo[chain[^1]] is >= 0 and var port)
            chain.Add(topology.Ports[port].From);
        return chain[chain.Count / 2];

        int Farthest(List<(int Node, int Port)> found) => found.LastOrDefault(step => topology.Nodes[step.Node] is Switch, found[0]).Node;
    }

    private List<(int Node, int Port)> Search(int root)
    {
        List<(int Node, int Port)> reached = [(root, -1)];
        HashSet<int> seen = [root];
        for (int i = 0; i < reached.Count; i++)
        {
            var steps = topology.Outgoing[reached[i].Node].Select(port => (topology.Ports[port].To, port));
            reached.AddRange(steps.Where(step => seen.Add(step.To)));
        }
        return reached;
    }

    /// <summary>One box of the drawing: its nodes, and the port from the parent to each.</summary>
    internal sealed class Item(string label, List<int> nodes, List<int> ports, Item? parent)
    {
        public string Label => label;

        public List<int> Nodes => nodes;

        public List<int> Ports => ports;

        public Item? Parent => parent;

        public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

        public double Row { get; set; }
    }
}
