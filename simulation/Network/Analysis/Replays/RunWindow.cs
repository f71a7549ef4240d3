namespace TrainNetLab;

/// <summary>What happened all over a network in a span of one replication, at a bounded size. Times are picoseconds.</summary>
internal sealed class RunWindow : IDropTap
{
    /// <summary>The window ends early rather than hold more.</summary>
    public const int MostChanges = 1_000, MostWaits = 2_000_000;

    /// <summary>A port tells of a preempted frame only when its last piece has gone.</summary>
    private const long Margin = Time.PerSecond / 100;

    private readonly ScenarioRun run;
    private readonly Dictionary<int, List<(long From, long Until)>> waits = [];
    private readonly List<PartChange> changes;
    private readonly HashSet<(string Port, long Start)> followed;
    private List<int>? busyPorts;
    private Frame? lostOnLink;
    private int waitCount, portChanges, untilNextLook;

    /// <summary>Runs the replication, and stops once the window's frames have left their queues.</summary>
    public RunWindow(Plan plan, int replication, Time from, Time until, Journey? journey, CancellationToken cancellation)
    {
        (From, Until, Sample) = (from.Picoseconds, until.Picoseconds, new FrameSample(plan));
        followed = [.. journey?.Steps.Where(step => step.Kind == StepKind.Transmission)
            .Select(step => (step.Place, (journey.Born + step.Start).Picoseconds)) ?? []];
        run = new ScenarioRun(plan, replication, this);
        changes = [.. PartChange.OfFaults(run.Context)];
        if (run.Recovery?.Ports is { } ports)
        {
            changes.AddRange(plan.Recovery!.ControlRoutes.Keys.Select(plan.Recovery.Logical).Distinct()
                .Where(port => ports[port] != PortStatus.Forwarding).Select(PortChange));
            ports.Changed += NotePort;
        }
        if (changes.Where(change => change.At > From).Select(change => change.At).Order().Skip(MostChanges).ToList() is [var first, ..])
            EndAt(first);
        run.Run(cancellation);
        var ordered = changes.Where(change => change.At < Until).OrderBy(change => change.At).ToLookup(change => change.At < From);
        var lasting = ordered[true].GroupBy(change => (change.Kind, change.Index)).Select(part => part.Last());
        Changes = [.. lasting.Where(change => change.State != PartChange.Up), .. ordered[false]];
    }

    public RunContext Context => run.Context;

    public long From { get; }

    public long Until { get; private set; }

    /// <summary>Whether it ends sooner than was asked.</summary>
    public bool IsFull { get; private set; }

    /// <summary>Whether frames left a queue unsent. A port does not tell when those had come, so no queue counts them.</summary>
    public bool HasUncountedWaits { get; private set; }

    public FrameSample Sample { get; }

    /// <summary>The last change of each part that is down or blocked as the window starts, and then those in it, in order.</summary>
    public IReadOnlyList<PartChange> Changes { get; }

    /// <summary>When each frame waited at a port, whether or not it is in the sample.</summary>
    public IReadOnlyList<(long From, long Until)> WaitsAt(int port) => waits.GetValueOrDefault(port) ?? [];

    void IFrameTap.Sent(in Transmission sent)
    {
        lostOnLink = sent.Loss is null ? null : sent.Frame;
        if (run.Engine.Clock > Until + Margin && --untilNextLook < 0)
            EndIfDrained();
        if (sent.Ready >= Until || sent.Arrival < From)
            return;
        var place = run.Datapath.InfoOf(sent.Frame.Hop);
        if (sent.Start > Math.Max(sent.Ready, From))
        {
            waits.TryAdd(place.Port, []);
            waits[place.Port].Add((sent.Ready, sent.Start));
            if (++waitCount == MostWaits)
                EndAt(run.Engine.Clock);
        }
        Sample.Add(new Crossing(place, sent), followed.Count > 0 && followed.Contains((run.Plan.Topology.Label(place.Port), sent.Start)));
    }

    void IDropTap.Dropped(in Frame frame, DropCause cause)
    {
        long now = run.Engine.Clock;
        bool isKnown = lostOnLink == frame;
        lostOnLink = null;
        if (isKnown || now < From || now >= Until)
            return;
        HasUncountedWaits |= cause is DropCause.Outage or DropCause.Discipline or DropCause.RetryLimit;
        Sample.Add(new Crossing(run.Datapath.InfoOf(frame.Hop), new Transmission(frame, now, now, now) { Loss = cause }),
            isFollowed: false);
    }

    private PartChange PortChange(int port) => new(run.Engine.Clock, PartKind.Port, port, (int)run.Recovery!.Ports![port]);

    private void NotePort(int port)
    {
        long now = run.Engine.Clock;
        if (now >= Until || !run.Recovery!.Ports!.IsGuarded(port))
            return;
        changes.Add(PortChange(port));
        if (now > From && ++portChanges == MostChanges)
            EndAt(now);
    }

    private void EndAt(long time)
    {
        if (time < Until)
            (Until, IsFull) = (Math.Max(time, From + 1), true);
    }

    /// <summary>A frame of the window can wait on long after it, but not once its port has been seen empty.</summary>
    private void EndIfDrained()
    {
        busyPorts ??= [.. Enumerable.Range(0, run.Datapath.Ports.Count)];
        busyPorts.RemoveAll(port => run.Datapath.Ports[port].WaitingFrames == 0);
        untilNextLook = busyPorts.Count;
        if (busyPorts.Count == 0)
            run.Engine.Wait(Time.Zero).AddCallback(_ => run.Engine.Abandon());
    }
}
