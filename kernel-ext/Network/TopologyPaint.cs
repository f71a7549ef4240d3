namespace TrainNetLab.Interactive;

/// <summary>The colours and words that a drawing of a network gives to some of its nodes and links.</summary>
internal abstract class TopologyPaint
{
    public string Title { get; protected init; } = "";

    public (string Heading, Mark[] Marks) Legend { get; protected init; }

    protected Dictionary<int, Mark> Nodes { get; } = [];

    /// <summary>By each link's first port.</summary>
    protected Dictionary<int, Mark> Links { get; } = [];

    /// <summary>The nodes that must not be folded into others.</summary>
    public IEnumerable<string> Named(Topology topology) => Nodes.Keys
        .Concat(Links.Keys.SelectMany(port => new[] { topology.Ports[port].From, topology.Ports[port].To }))
        .Select(node => topology.Nodes[node].Name);

    public Mark? OfNode(int node) => Nodes.GetValueOrDefault(node);

    public Mark? OfLink(int port) => Links.GetValueOrDefault(port & ~1);

    internal sealed record Mark(string Colour, string Text, string? Dashes = null);
}
