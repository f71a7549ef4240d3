namespace TrainNetLab;

// Lays a plan out in the flat arrays of the hot path, and lets applications and faults change them.
internal sealed partial class Datapath
{
    private readonly OutputPort[] ports;
    private readonly ForwardedFrames? forwarded;
    private readonly IForwarder? forwarder;
    private readonly Dictionary<int, HashSet<int>> reached = [];
    private HopInfo[] infos;
    private int hopCount;

    /// <summary>Wires a run's network.</summary>
    /// <param name="context">The run.</param>
    /// <param name="offsets">When each route's flow starts.</param>
    /// <param name="forwarder">What decides the way of some routes; null if all keep their planned paths.</param>
    /// <param name="tap">What watches the frames, if anything does.</param>
    public Datapath(RunContext context, long[] offsets, IForwarder? forwarder, IFrameTap? tap)
    {
        (Context, Engine, calendar, Tap) = (context, context.Engine, context.Engine.Calendar, tap);
        var (routes, topology) = (Plan.Routes, Plan.Topology);
        Counters = new FlowCounters(Plan);
        Backlog = new Backlog(this);
        bridges = [.. topology.Nodes.Select(node => node is Switch device
            ? new Bridge { Service = device.ForwardingRate?.TimePerFrame().Picoseconds ?? 0, Latency = device.Latency.Picoseconds }
            : default)];
        portStates = new PortState[topology.Ports.Length];
        Cells = WifiCell.AllOf(context, Backlog);
        ports = OutputPort.AllOf(this, portStates, route => forwarder?.Decides(route) ?? false);
        var kept = forwarder is null ? KeptLayouts[Plan] : null;
        if (kept?.Layout is var (keptSources, keptHops, keptInfos))
        {
            (sources, hops, infos, hopCount) = ([.. keptSources], [.. keptHops], keptInfos, keptHops.Length);
            receivers = new IReceiver[hopCount];
        }
        else
        {
            sources = new Source[routes.Length];
            int planned = routes.Sum(route => route.Hops.Length);
            (hops, infos, receivers) = (new Hop[planned], new HopInfo[planned], new IReceiver[planned]);
            forwarded = forwarder is null ? null : new ForwardedFrames(this, forwarder);
            foreach (int route in InOrderOfUse(offsets))
                Lay(route, isForwarded: forwarder?.Decides(route) ?? false);
            kept?.Layout = new([.. sources], [.. hops], infos);
        }
        this.forwarder = forwarder;
        context.Faults.NodeChanged += Reset;
        context.Faults.LinkChanged += (_, _) => reached.Clear();
    }

    public RunContext Context { get; }

    public Plan Plan => Context.Plan;

    public IFrameTap? Tap { get; }

    public Backlog Backlog { get; }

    public IReadOnlyList<OutputPort> Ports => ports;

    /// <summary>The Wi-Fi cell of each access point, in their order.</summary>
    public IReadOnlyList<WifiCell> Cells { get; }

    public long FrameHops => portStates.Sum(port => port.Frames);

    public ref readonly HopInfo InfoOf(int hop) => ref infos[hop];

    /// <summary>Whether a forwarder decides a route's way, so that its frames may leave its planned hops.</summary>
    public bool IsForwarded(int route) => sources[route].FirstHop == None;

    /// <summary>The series in which a route's messages count now.</summary>
    public int SeriesOf(int route) => sources[route].Series;

    /// <summary>How many frames wait for a node's forwarding engine.</summary>
    public long EngineBacklog(int node) => bridges[node].Service == 0 ? 0 : (bridges[node].FreeAt - Engine.Clock) / bridges[node].Service;

    /// <summary>Puts a receiver at every destination of a route. Call it before the run.</summary>
    public void Attach(int route, IReceiver receiver)
    {
        ref var source = ref sources[route];
        source.Sender = receiver as IMessageSender;
        source.Refresh();
        if (IsForwarded(route))
        {
            forwarded!.Attach(route, receiver);
            return;
        }
        for (int hop = source.FirstHop; hop < source.FirstHop + Plan.Routes[route].Hops.Length; hop++)
        {
            // A scenario part's receivers count whole series, so the datapath notes their gaps.
            if (infos[hop].Destination is { } destination)
                EndAt(hop, receiver, receiver.Reacts, destination, Plan.Series[source.Series].IsShared ? hops[hop].Sink : None);
        }
    }

    /// <summary>Makes a route's messages not due, or lifts one such pause.</summary>
    public void Pause(int route, bool paused)
    {
        sources[route].Pauses += paused ? 1 : -1;
        sources[route].Refresh();
    }

    /// <summary>While a route's source is down, its messages that are due count as not sent.</summary>
    public void SetSourceDown(int route, bool isDown)
    {
        sources[route].IsDown = isDown;
        sources[route].Refresh();
    }

    /// <summary>
    /// Counts the messages of some routes in another series from now on. Their receivers must count the arrivals to match.
    /// </summary>
    public void CountIn(IEnumerable<int> routes, int series)
    {
        foreach (int route in routes)
            sources[route].Series = series;
    }

    /// <summary>Makes a node ask the forwarder again where each frame goes.</summary>
    public void Invalidate(int node)
    {
        forwarded!.Invalidate(node);
        reached.Clear();
    }

    /// <summary>Whether an unbroken way leads to one of a route's destinations now.</summary>
    public bool Reaches(int route, int destination)
    {
        if (!reached.TryGetValue(route, out var all))
            all = reached[route] = [.. RouteProbe.Trace(Context, forwarder, route).Select(hop => hop.Destination).OfType<int>()];
        return all.Contains(destination);
    }

    /// <summary>How many frames of its route came before a forwarded one, and whether it is the copy on the first of its paths.</summary>
    public (long Sequence, bool IsFirstLane) NumberOf(in Frame frame)
    {
        int first = frame.Hop;
        while (infos[first].Parent is { } parent)
            first = parent;
        return (forwarded!.SequenceOf(frame), forwarded.IsFirstLane(first));
    }

    /// <summary>A frame will reach no destination beyond its hop.</summary>
    public void Drop(in Frame frame, DropCause cause)
    {
        (Tap as IDropTap)?.Dropped(frame, cause);
        if (IsForwarded(infos[frame.Hop].Route))
            forwarded!.Lose(frame, None, cause);
        else
            DropBeyond(frame.Hop, frame, cause);
    }

    /// <summary>A frame with the tag that its sender gave it.</summary>
    public Frame AsSent(in Frame frame) => IsForwarded(infos[frame.Hop].Route) ? forwarded!.AsSent(frame) : frame;

    private void DropBeyond(int index, in Frame frame, DropCause cause)
    {
        ref var hop = ref hops[index];
        if (hop.Ending == Ending.Count)
        {
            Counters.Lost(hop.Sink, frame.Born, cause);
        }
        else if (hop.Ending != Ending.Bridge)
        {
            Counters.NoteLoss(infos[index].Route, hop.Target);
            receivers[index]!.Lose(frame, hop.Target, cause);
        }
        for (int child = hop.Ending == Ending.Bridge ? hop.FirstChild : None; child != None; child = hops[child].Sibling)
            DropBeyond(child, frame, cause);
    }

    /// <summary>A node that crashes loses every frame that it holds, and comes back with none.</summary>
    private void Reset(int node, bool isUp)
    {
        bridges[node].FreeAt = Math.Min(bridges[node].FreeAt, Engine.Clock);
        if (isUp)
            return;
        foreach (int port in Plan.Topology.Outgoing[node])
            ports[port].Crash();
    }

    /// <summary>
    /// A large network's hops exceed the cache. In the order of their use, the processor fetches them ahead. A route without a period,
    /// such as a command's, stays with the one before it.
    /// </summary>
    private int[] InOrderOfUse(long[] offsets)
    {
        var keys = new (long Period, long Phase, int Route)[offsets.Length];
        for (int route = 0; route < keys.Length; route++)
        {
            keys[route] = Plan.Routes[route].Flow.Period is { Picoseconds: var period }
                ? (period, offsets[route] % period, route)
                : keys[Math.Max(0, route - 1)] with { Route = route };
        }
        return [.. keys.Order().Select(key => key.Route)];
    }

    private void Lay(int index, bool isForwarded)
    {
        var route = Plan.Routes[index];
        ref var source = ref sources[index];
        source = new Source
        {
            FirstHop = None,
            Node = route.Source,
            IsSwitch = Plan.Topology.Nodes[route.Source] is Switch,
            Series = route.Series,
            Destinations = route.Destinations.Length,
            Bytes = route.FrameBytes,
        };
        if (isForwarded)
            return;
        int first = hopCount;
        foreach (var (port, parent, destination) in route.Hops)
        {
            int hop = AddHop(new HopInfo(index, port, first + parent, destination));
            if (destination is not null)
                (hops[hop].Ending, hops[hop].Sink) = (Ending.Count, Counters.SinkOf(index, destination.Value));
        }
        // Backwards, so that each list of siblings ends up in the route's order.
        for (int hop = hopCount - 1; hop >= first; hop--)
        {
            ref int eldest = ref infos[hop].Parent is { } parent ? ref hops[parent].FirstChild : ref source.FirstHop;
            (hops[hop].Sibling, eldest) = (eldest, hop);
        }
        source.Refresh();
    }

    /// <summary>Adds a hop that ends at a bridge and has no children yet.</summary>
    private int AddHop(HopInfo info)
    {
        if (hopCount == hops.Length)
        {
            Array.Resize(ref hops, (2 * hopCount) + 1);
            Array.Resize(ref infos, hops.Length);
            Array.Resize(ref receivers, hops.Length);
        }
        var route = Plan.Routes[info.Route];
        ref var hop = ref hops[hopCount];
        (hop.Port, hop.Bytes, hop.Priority) = (info.Port, (ushort)sources[info.Route].Bytes, (byte)route.Priority);
        (hop.Occupies, hop.Flight) = ports[info.Port].TimesOf(hop.Bytes);
        (hop.Ending, hop.Target, hop.FirstChild, hop.Sibling) = (Ending.Bridge, Plan.Topology.Ports[info.Port].To, None, None);
        hop.Data = (ushort)Math.Min(route.Data, ushort.MaxValue);
        infos[hopCount] = info;
        return hopCount++;
    }

    private void EndAt(int hop, IReceiver receiver, bool reacts, int destination, int sink)
    {
        receivers[hop] = receiver;
        (hops[hop].Ending, hops[hop].Target, hops[hop].Sink) = (reacts ? Ending.ReactingReceiver : Ending.Receiver, destination, sink);
    }
}
