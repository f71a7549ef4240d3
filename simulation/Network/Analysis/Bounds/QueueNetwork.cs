namespace TrainNetLab;

/// <summary>A scenario as the calculus sees it: a server for each port, forwarding engine and Wi-Fi channel that traffic visits.</summary>
internal sealed class QueueNetwork
{
    /// <summary>What a Wi-Fi frame spends on the air before its first byte.</summary>
    private const double RadioPreamble = 20e6;

    private readonly Topology topology;
    private readonly Senders senders;
    private readonly SortedDictionary<int, QueueServer> ports = [];
    private readonly Dictionary<int, QueueServer> engines = [], channels = [];
    private readonly List<Visit>[] ends;
    private HashSet<QueueServer>? radios;

    /// <param name="plan">The scenario.</param>
    /// <param name="cancellation">Stops the analysis.</param>
    /// <param name="clockError">The most by which two clocks are taken to differ; null for what the scenario's clocks can do.</param>
    public QueueNetwork(Plan plan, CancellationToken cancellation, Time? clockError = null)
    {
        (Plan, topology, senders) = (plan, plan.Topology, new Senders(plan));
        ends = [.. plan.Routes.Select(_ => new List<Visit>())];
        var spread = clockError is { } given ? new ClockSpread(given.Picoseconds, double.PositiveInfinity) : senders.Spread();
        // A frame cannot come before those ahead of it in its message, unless they were lost. Which can be, only the analysis tells.
        var whole = Enumerable.Range(0, plan.Routes.Length).Where(route => plan.Routes[route] is { Frames: > 1 } split
            && plan.Scenario.Faults.IsEmpty && split.Hops.All(hop => topology.Ports[hop.Port].Link?.LossRate == 0)).ToHashSet();
        Dictionary<QueueServer, List<int>> overflowing = [];
        do
            Solve(spread, whole, cancellation);
        while (whole.RemoveWhere(route => ends[route].Where(end => end.Traffic.Timing?.Position == 0).Any(MayLose)) > 0);

        bool MayLose(Visit end) => end.Way().Any(visit => visit.MayBePoliced
            || (overflowing.GetValueOrDefault(visit.Server) ?? (overflowing[visit.Server] = [.. visit.Server.MayOverflow()]))
                .Contains(visit.Priority));
    }

    public Plan Plan { get; }

    /// <summary>The Ethernet ports that carry anything, by their index in the topology.</summary>
    public IReadOnlyDictionary<int, QueueServer> Ports => ports;

    /// <summary>The forwarding engines that have a rate and carry anything, by their node's index.</summary>
    public IReadOnlyDictionary<int, QueueServer> Engines => engines;

    /// <summary>What the bounds take for granted.</summary>
    public IEnumerable<string> Notes => ports.Values.Concat(engines.Values).SelectMany(server => server.Timetable?.Relying ?? [])
        .Select(visit => visit.Traffic.Name).Distinct().ToList() is [_, ..] timed
            ? [$"These bounds rely on the offsets of {Figures.List(timed, most: 4)}, and hold only with them."]
            : [];

    /// <summary>The last visit of each of a route's frame sizes to each of its destinations.</summary>
    public IReadOnlyList<Visit> EndsOf(int route) => ends[route];

    public bool IsRadio(QueueServer server) => (radios ??= [.. channels.Values]).Contains(server);

    public bool IsEngine(QueueServer server) => engines.ContainsValue(server);

    public bool CarriesData(int route) => senders.CarriesData(route);

    private void Solve(ClockSpread spread, HashSet<int> whole, CancellationToken cancellation)
    {
        ports.Clear();
        engines.Clear();
        channels.Clear();
        Array.ForEach(ends, route => route.Clear());
        var commands = (
            from loop in Plan.LoopsInUse
            from branch in loop.Branches
            select (Route: branch.Command!.Value, loop.Period, branch.Samples)).ToDictionary(command => command.Route);
        var meters = new Meters(Plan, senders);
        foreach (var (index, route) in Plan.Routes.Index().Where(route => Plan.IsInUse(route.Index) && !commands.ContainsKey(route.Index)))
            Lay(index, route.Flow.Period, []);
        // A command is born when its last sample arrives, so it inherits their jitter.
        foreach (var (index, period, samples) in commands.Values)
            Lay(index, period, [.. samples.SelectMany(sample => ends[sample])]);
        // At a shaped port, the delays of one priority decide how those frames can bunch against the next.
        foreach (var server in ports.Values.Where(server => server.Config.IsShaped))
            server.Next.Add(server);
        TotalFlowAnalysis.Solve([.. ports.Values, .. engines.Values, .. channels.Values], cancellation);

        void Lay(int index, Time? period, Visit[] causes)
        {
            List<List<Visit>> sizes = [];
            foreach (var traffic in senders.TrafficOf(index, period))
            {
                using var ahead = (whole.Contains(index) ? sizes.LastOrDefault() ?? [] : []).GetEnumerator();
                sizes.Add([]);
                // Each visit's earliest start must be known before the next is made.
                foreach (var visit in VisitsOf(index, traffic, causes, meters.Of(index)))
                {
                    sizes[^1].Add(visit);
                    visit.Policer?.Lines.Add(visit);
                    if (traffic.Timing is not null)
                        (visit.Server.Timetable ??= new(visit.Server, spread)).FindEarliest(visit, ahead.MoveNext() ? ahead.Current : null);
                }
            }
            foreach (var (i, visit) in sizes.SelectMany(visits => visits.Index()).Where(visit => visit.Item.Regulator is not null))
                visit.HeldWith = [.. sizes.SelectMany(visits => visits[i].After)];
        }
    }

    /// <summary>Makes the visits of one frame size along a route, one by one.</summary>
    private IEnumerable<Visit> VisitsOf(int index, Burst traffic, Visit[] causes, RouteMeters meters)
    {
        var route = Plan.Routes[index];
        Visit? ownEngine = null;
        if (topology.Nodes[route.Source] is Switch { ForwardingRate: not null })
            yield return ownEngine = Forward(traffic, route.Source, null, causes);
        else
            traffic = traffic with { Lead = (topology.Nodes[route.Source] as Switch)?.Latency.Picoseconds ?? 0 };
        var passed = new (Visit? Line, Visit? Engine)[route.Hops.Length];
        foreach (var (i, hop) in route.Hops.Index())
        {
            var (line, engine) = hop.Parent is { } parent ? passed[parent] : (null, ownEngine);
            Visit[] after = (engine ?? line) is { } before ? [before] : causes;
            var port = topology.Ports[hop.Port];
            var next = hop.Destination is null ? topology.Nodes[port.To] as Switch : null;
            var regulator = topology.Nodes[port.From] is Switch ? meters.Regulator : null;
            var visit = port.Link is { } link
                ? new Visit(traffic, PortAt(hop.Port), Wire.TimeWithGap(link.Rate, (int)traffic.Bytes), after)
                {
                    Priority = route.Priority,
                    Rest = Wire.GapTime(link.Rate),
                    LeastDelay = Wire.FrameTime(link.Rate, (int)(traffic.LeastBytes ?? traffic.Bytes)),
                    Onward = link.CableDelay.Picoseconds + (next is { ForwardingRate: null } ? next.Latency.Picoseconds : 0),
                    Line = line,
                    Engine = engine,
                    Regulator = regulator,
                    Hold = regulator is null || (line?.Way().Any(past => past.Regulator is not null) ?? false) ? 0 : meters.Hold,
                    Policer = meters.Policer is null || next is null || (line?.Way().Any(past => past.Policer is not null) ?? false)
                        ? null
                        : meters.Policer,
                }
                : OverTheAir(traffic, port, after, line, engine);
            yield return visit;
            passed[i] = (visit, next is { ForwardingRate: not null } ? Forward(traffic, port.To, visit, [visit]) : null);
            if (passed[i].Engine is { } forwarding)
                yield return forwarding;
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
        SwitchLatency = (topology.Nodes[topology.Ports[port].From] as Switch)?.Latency.Picoseconds ?? 0,
        Clock = ClockError.Of(Plan, topology.Ports[port].From),
        Buffer = topology.Nodes[topology.Ports[port].From].Buffer?.Bytes ?? double.PositiveInfinity,
    });
}
