namespace TrainNetLab;

/// <summary>A frame's passage through one port, and where that is.</summary>
internal readonly record struct Crossing(HopInfo Place, Transmission Sent)
{
    public int Route => Place.Route;

    public Frame Frame => Sent.Frame;

    public long Ready => Sent.Ready;

    public long Start => Sent.Start;

    public long Arrival => Sent.Arrival;

    public bool ReachesDestination => Place.Destination is not null && Sent.Loss is null;
}

/// <summary>Runs a replication again and watches its frames. A run is a pure function, so ordinary runs need record nothing.</summary>
internal sealed class Replay : IShaperTap, IDeliveryTap
{
    private readonly ScenarioRun run;
    private Action<Crossing> sent = _ => { };
    private Action<Frame, long> delivered = (_, _) => { };

    public Replay(Plan plan, int replication) => run = new ScenarioRun(plan, replication, this);

    public RunContext Context => run.Context;

    /// <summary>Where to note what shapers do, if anywhere. Set it before the run.</summary>
    public ShaperLog? Shapers { get; set; }

    /// <summary>The last crossing of the first counted message of a series that has this delay, and when that delay began.</summary>
    public (Crossing Last, long Born)? Find(int series, long delay, CancellationToken cancellation)
    {
        var plan = run.Plan;
        var loops = plan.Series[series].Kind != SeriesKind.Loop ? null : (
            from loop in plan.Loops
            where loop.Series == plan.Series[series].Name
            from branch in loop.Branches
            where branch.Command is not null
            select (Command: branch.Command!.Value, Phase: run.Sources.Offsets[branch.Samples[0]], Period: loop.Period.Picoseconds))
            .ToDictionary(loop => loop.Command);
        (Crossing Last, long Born)? found = null;
        using var done = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        // Of a forwarded frame's copies, only the one that its destination takes counts.
        Dictionary<(Frame, long), Crossing> copies = [];
        sent = crossing =>
        {
            if (crossing.Arrival - delay is var born && (born < plan.Scenario.Warmup.Picoseconds || !Ends(crossing, born)))
                return;
            copies[(crossing.Frame, crossing.Arrival)] = crossing;
            if (!run.Datapath.IsForwarded(crossing.Route))
                delivered(crossing.Frame, crossing.Arrival);
        };
        delivered = (frame, arrival) =>
        {
            if (found is null && copies.TryGetValue((frame, arrival), out var crossing))
            {
                found = (crossing, arrival - delay);
                done.Cancel();
            }
        };
        try
        {
            run.Run(done.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // The rest of the run is of no interest.
        }
        return found;

        bool Ends(Crossing crossing, long born)
        {
            var route = plan.Routes[crossing.Route];
            if (!crossing.ReachesDestination)
                return false;
            if (loops is not null && route.Flow.ReplyTo is not null)
                return loops.ContainsKey(crossing.Route) && ServedFlowRun.OriginOf(run.Processes, crossing.Route, crossing.Frame) == born;
            if (loops is not null)
            {
                return loops.TryGetValue(crossing.Route, out var loop)
                    && Math.DivRem(born - loop.Phase, loop.Period) is (var cycle, 0) && (int)cycle == crossing.Frame.Tag;
            }
            return run.Datapath.SeriesOf(crossing.Route) == series && crossing.Frame.Born == born
                && (route.Flow.Transport != Transport.Tcp || run.Tcp.Describe(crossing.Frame.Tag).Segment.Length > 0);
        }
    }

    /// <summary>The nodes that send some routes' frames; null if a forwarder may take them anywhere.</summary>
    public HashSet<int>? SendersOf(IReadOnlyList<int> routes) => routes.Any(run.Datapath.IsForwarded)
        ? null
        : [.. routes.SelectMany(route => run.Plan.Routes[route].Hops).Select(hop => run.Plan.Topology.Ports[hop.Port].From)];

    /// <summary>Every crossing that passes a test, in the order of each port.</summary>
    public List<Crossing> Collect(Func<Crossing, bool> matters, CancellationToken cancellation)
    {
        List<Crossing> crossings = [];
        sent = crossing =>
        {
            if (matters(crossing))
                crossings.Add(crossing);
        };
        run.Run(cancellation);
        return crossings;
    }

    void IShaperTap.CreditRose(int port, int priority, CreditSpan span) => Shapers?.Add(port, priority, span);

    void IShaperTap.Regulated(in PortFrame frame, long eligible) =>
        Shapers?.Add(run.Datapath.InfoOf(frame.Frame.Hop).Port, frame, eligible);

    void IFrameTap.Sent(in Transmission transmission) =>
        sent(new Crossing(run.Datapath.InfoOf(transmission.Frame.Hop),
            transmission with { Frame = run.Datapath.AsSent(transmission.Frame) }));

    void IDeliveryTap.Delivered(in Frame frame, long arrival) => delivered(frame, arrival);
}
