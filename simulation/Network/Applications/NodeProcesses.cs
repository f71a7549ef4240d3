using SimSharp;

namespace TrainNetLab;

/// <summary>Starts a run's user processes, and joins them to the scenario's own flows.</summary>
internal sealed class NodeProcesses : IApplication
{
    private readonly Datapath datapath;
    private readonly TcpStack tcp;
    private readonly Dictionary<string, NodeContext> nodes;
    private readonly Dictionary<(string Node, string Flow), int> outgoing = [];
    private readonly Dictionary<int, UdpChannel> channels = [];

    public NodeProcesses(Datapath datapath, TcpStack tcp)
    {
        (this.datapath, this.tcp) = (datapath, tcp);
        Measures = Plan.Scenario.Processes.IsEmpty ? null : new(datapath.Engine, Plan.Scenario.Warmup, datapath.Counters.Tap);
        var inboxes = new Inbox.Budget();
        nodes = Plan.Scenario.Processes.Select(process => process.Node).Distinct()
            .ToDictionary(name => name, name => new NodeContext(this, datapath.Context, name, inboxes.NewInbox(name)));
    }

    /// <summary>Null if the scenario has no processes.</summary>
    public OwnMeasures? Measures { get; }

    public IEnumerable<int> Nodes => nodes.Keys.Select(name => Plan.Topology[name]);

    /// <summary>The routes whose messages are split, or are sent or received by a process. Their frames' tags are slots in these.</summary>
    public IReadOnlyDictionary<int, UdpChannel> Channels => channels;

    private Plan Plan => datapath.Plan;

    public void Start()
    {
        foreach (var (index, route) in Plan.Routes.Index())
        {
            if (route.Flow is { Series: not null, Variant: null, HasOwnSizes: true })
                channels[index] = new UdpChannel(datapath, index, null);
            if (route.Flow is not { Series: null, Variant: null } flow || route.Reverse < index)
                continue;
            bool isProgrammed = nodes.ContainsKey(flow.From);
            if (isProgrammed)
                outgoing[(flow.From, flow.Name)] = index;
            if (flow.Transport == Transport.Tcp)
                continue;
            if (nodes.Count > 0 && flow.To.Any(nodes.ContainsKey))
            {
                channels[index] = new UdpChannel(datapath, index, (destination, born, data, content) =>
                    Deliver(flow, destination, data, born, content));
            }
            else if (isProgrammed || route.Frames > 1 || flow.HasOwnSizes)
            {
                channels[index] = new UdpChannel(datapath, index, null);
            }
        }
        foreach (var (node, behaviour) in Plan.Scenario.Processes)
            nodes[node].Start(((Func<NodeContext, IEnumerable<Event>>)behaviour)(nodes[node]));
    }

    public void NodeChanged(int node, bool isUp) => nodes[Plan.Topology.Nodes[node].Name].Changed();

    /// <summary>Lists a channel that another application has put on a route.</summary>
    public void Adopt(int route, UdpChannel channel) => channels[route] = channel;

    /// <summary>Gives a message to the processes at its destination, if there are any.</summary>
    public void Deliver(Flow flow, int destination, long data, long born, object? content = null) =>
        nodes.GetValueOrDefault(flow.To[destination])?.Deliver(flow, data, content, born);

    public void Send(string node, string flow, Size? size, object? content, int? path = null)
    {
        int index = RouteOf(node, flow, Transport.Udp);
        var route = Plan.Routes[index];
        var (least, most) = route.Flow.Frame is null ? (0, Limits.Message) : (Wire.SmallestFrame, Wire.LargestFrame);
        if (size is null && route.Flow is { HasOwnSizes: true, Traffic.Sizes: null })
            throw new InputException($"Flow {flow} has the sizes of its video or its trace. Give Send a size.");
        if ((size ?? route.Flow.Payload ?? route.Flow.Frame) is null)
            throw new InputException($"Flow {flow} has no payload. Give it one, or give Send a size.");
        var data = size ?? new Size(channels[index].NextSize());
        if (data.Bytes < least || data.Bytes > most)
            throw new InputException($"{node} sends {data} on flow {flow}. Send {new Size(least)} to {new Size(most)}.");
        datapath.Counters.Sent(route.Series, datapath.Engine.Clock, route.Flow.To.Length);
        channels[index].Send(data.Bytes, content, path);
    }

    public TcpConnection Connect(NodeContext node, string flow)
    {
        int index = RouteOf(node.Name, flow, Transport.Tcp);
        if (Plan.Routes[index].Flow is not { Size: null, To: [var peer] })
        {
            throw new InputException(
                $"Flow {flow} is one transfer, which runs by itself. Remove its size to let {node.Name} connect on it.");
        }
        var (client, server) = tcp.Connect(index);
        if (nodes.TryGetValue(peer, out var listener))
        {
            var accepted = new TcpConnection(listener, server, node.Name);
            server.Changed += OfferOnceEstablished;

            void OfferOnceEstablished()
            {
                if (!accepted.IsEstablished)
                    return;
                server.Changed -= OfferOnceEstablished;
                listener.Offer(accepted);
            }
        }
        return new TcpConnection(node, client, peer);
    }

    private int RouteOf(string node, string flow, Transport transport)
    {
        if (outgoing.TryGetValue((node, flow), out int index) && Plan.Routes[index].Flow.Transport == transport)
            return index;
        string cure = !outgoing.ContainsKey((node, flow))
            ? Spelling.Suggest(flow ?? "", outgoing.Where(own => own.Key.Node == node && Plan.Routes[own.Value].Flow.Transport == transport)
                .Select(own => own.Key.Flow))
            : transport == Transport.Udp
                ? "It is TCP: call Connect, and send on the connection."
                : "It is UDP: call Send, or give it \"transport: tcp\".";
        throw new InputException($"No {(transport == Transport.Udp ? "UDP" : "TCP")} flow \"{flow}\" starts at {node}. {cure}");
    }
}
