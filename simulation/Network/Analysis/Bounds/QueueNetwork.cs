namespace TrainNetLab;

/// <summary>A scenario as the calculus sees it: a server for each port, forwarding engine and Wi-Fi channel that traffic visits.</summary>
internal sealed class QueueNetwork
{
    /// <summary>What a Wi-Fi frame spends on the air before its first byte.</summary>
    private const double RadioPreamble = 20e6;

    private readonly Topology topology;
    private readonly HashSet<string> programmed;
    private readonly SortedDictionary<int, QueueServer> ports = [];
    private readonly Dictionary<int, QueueServer> engines = [], channels = [];
    private readonly List<Visit>[] ends;
    private HashSet<QueueServer>? radios;

    public QueueNetwork(Plan plan, CancellationToken cancellation)
    {
        (Plan, topology) = (plan, plan.Topology);
        programmed = [.. plan.Scenario.Processes.Select(process => process.Node)];
        ends = [.. plan.Routes.Select(_ => new List<Visit>())];
        var commands = (
            from loop in plan.LoopsInUse
            from branch in loop.Branches
            select (Route: branch.Command!.Value, loop.Period, branch.Samples)).ToDictionary(command => command.Route);
        foreach (var (index, route) in plan.Routes.Index().Where(route => plan.IsInUse(route.Index) && !commands.ContainsKey(route.Index)))
        {
            foreach (var traffic in TrafficOf(route, route.Flow.Period, carriesData: CarriesData(index)))
                Lay(index, traffic, []);
        }
        // A command is born when its last sample arrives, so it inherits their jitter.
        foreach (var (index, period, samples) in commands.Values)
        {
            foreach (var traffic in TrafficOf(plan.Routes[index], period, carriesData: true))
                Lay(index, traffic, [.. samples.SelectMany(sample => ends[sample])]);
        }
        foreach (var visit in ports.Values.Where(IsBeyondAnalysis).SelectMany(server => server.Visits))
            visit.Delay = double.PositiveInfinity;
        TotalFlowAnalysis.Solve([.. ports.Values, .. engines.Values, .. channels.Values], cancellation);
    }

    public Plan Plan { get; }

    /// <summary>The Ethernet ports that carry anything, by their index in the topology.</summary>
    public IReadOnlyDictionary<int, QueueServer> Ports => ports;

    /// <summary>The last visit of each of a route's frame sizes to each of its destinations.</summary>
    public IReadOnlyList<Visit> EndsOf(int route) => ends[route];

    public bool IsRadio(QueueServer server) => (radios ??= [.. channels.Values]).Contains(server);

    public bool IsBeyondAnalysis(QueueServer server) =>
        server.Config.IsShaped || Plan.Clocks.Count > 0 || Plan.Scenario.Flows.Any(flow => (flow.Regulate ?? flow.Police) is not null);

    public bool IsEngine(QueueServer server) => engines.ContainsValue(server);

    /// <summary>The way back of a TCP transfer carries only ACKs. An application's connection has data both ways.</summary>
    public bool CarriesData(int route) =>
        Plan.Routes[route] is var way && (way.Reverse is null || way.Reverse > route || way.Flow.IsTwoWay);

    /// <summary>Of frames of unknown size, the smallest costs an engine most, and the largest blocks a port longest.</summary>
    private IEnumerable<Burst> TrafficOf(Route route, Time? period, bool carriesData)
    {
        var flow = route.Flow;
        string name = flow.Series ?? flow.Name;
        if (flow.Transport == Transport.Tcp)
            return Unlimited("is TCP", Wire.SmallestFrame, carriesData ? route.FrameBytes : Wire.SmallestFrame);
        if (flow.Series is null && programmed.Contains(flow.From))
        {
            return Unlimited($"is open to a process at {flow.From}",
                Wire.SmallestFrame, flow.Frame is null ? Wire.FrameFor(flow, Wire.UdpData) : Wire.LargestFrame);
        }
        if (flow.Arrivals == Arrivals.Poisson)
            return Unlimited("has Poisson arrivals", route.LastFrameBytes, route.FrameBytes);
        double every = period!.Value.Picoseconds;
        return route.LastFrameBytes == route.FrameBytes
            ? [new(name, route.Frames, every, route.FrameBytes)]
            : [new(name, route.Frames - 1, every, route.FrameBytes), new(name, 1, every, route.LastFrameBytes)];

        IEnumerable<Burst> Unlimited(string why, params int[] sizes) =>
            sizes.Distinct().Select(bytes => new Burst(name, double.PositiveInfinity, 1, bytes) { WhyUnlimited = why });
    }

    private void Lay(int index, Burst traffic, Visit[] causes)
    {
        var route = Plan.Routes[index];
        Visit? ownEngine = null;
        if (topology.Nodes[route.Source] is Switch { ForwardingRate: not null })
            ownEngine = Forward(traffic, route.Source, null, causes);
        else
            traffic = traffic with { Lead = (topology.Nodes[route.Source] as Switch)?.Latency.Picoseconds ?? 0 };
        var passed = new (Visit? Line, Visit? Engine)[route.Hops.Length];
        foreach (var (i, hop) in route.Hops.Index())
        {
            var (line, engine) = hop.Parent is { } parent ? passed[parent] : (null, ownEngine);
            Visit[] after = (engine ?? line) is { } before ? [before] : causes;
            var port = topology.Ports[hop.Port];
            var next = hop.Destination is null ? topology.Nodes[port.To] as Switch : null;
            var visit = port.Link is { } link
                ? new Visit(traffic, PortAt(hop.Port), Wire.TimeWithGap(link.Rate, (int)traffic.Bytes), after)
                {
                    Priority = route.Priority,
                    Rest = Wire.GapTime(link.Rate),
                    LeastDelay = Wire.FrameTime(link.Rate, (int)traffic.Bytes),
                    Onward = link.CableDelay.Picoseconds + (next is { ForwardingRate: null } ? next.Latency.Picoseconds : 0),
                    Line = line,
                    Engine = engine,
                }
                : OverTheAir(traffic, port, after, line, engine);
            passed[i] = (visit, next is { ForwardingRate: not null } ? Forward(traffic, port.To, visit, [visit]) : null);
            if (hop.Destination is not null)
                ends[index].Add(visit);
        }
    }

    /// <summary>Wi-Fi has no longest delay, but a channel still delivers no faster than its rate.</summary>
    private Visit OverTheAir(Burst traffic, Port port, Visit[] after, Visit? line, Visit? engine)
    {
        int node = topology.IsBridge(port.From) ? port.From : port.To;
        var radio = (AccessPoint)topology.Nodes[node];
        channels.TryAdd(node, new QueueServer($"the Wi-Fi of {radio.Name}"));
        return new Visit(traffic, channels[node], RadioPreamble + radio.Rate.TimeFor((long)traffic.Bytes).Picoseconds, after)
        {
            Delay = double.PositiveInfinity,
            Line = line,
            Engine = engine,
        };
    }

    private Visit Forward(Burst traffic, int node, Visit? line, Visit[] after)
    {
        var device = (Switch)topology.Nodes[node];
        var (service, latency) = (device.ForwardingRate!.Value.TimePerFrame(), device.Latency);
        if (!engines.TryGetValue(node, out var server))
            server = engines[node] = new QueueServer($"the forwarding engine of {topology.Nodes[node].Name}");
        return new Visit(traffic, server, service.Picoseconds, after)
        {
            LeastDelay = service.Picoseconds,
            Onward = latency.Picoseconds,
            Line = line,
        };
    }

    private QueueServer PortAt(int port) => ports.GetValueOrDefault(port) ?? (ports[port] = new QueueServer($"port {topology.Label(port)}")
    {
        Config = Plan.ConfigOf(port),
        ByteTime = 8.0 * Time.PerSecond / topology.Ports[port].Link!.Rate.BitsPerSecond,
        Buffer = topology.Nodes[topology.Ports[port].From].Buffer?.Bytes ?? double.PositiveInfinity,
    });
}
