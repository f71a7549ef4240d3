namespace TrainNetLab;

/// <summary>Replays one replication with a tap at the far end of some ports. If too many frames come, it keeps the earliest.</summary>
internal sealed class FrameRecorder : IFrameTap
{
    private const int MostFrames = 1_000_000, MostBytes = 200_000_000;

    // A port reports its frames ahead of the clock, so the latest frame is not the one reported last.
    private readonly PriorityQueue<CapturedFrame, (long Time, long Order)> latestFirst = new();
    private readonly ScenarioRun run;
    private readonly FrameDresser dresser;
    private readonly Dictionary<int, string> links;
    private readonly long from;
    private long until, bytes, reported;
    private bool isFull;
    private CapturedFrame? onTheWire;

    /// <summary>Watches for frames whose last bit arrives from one time until just before another.</summary>
    public FrameRecorder(Plan plan, int replication, IReadOnlySet<int> ports, Time from, Time? to)
    {
        (this.from, until) = (from.Picoseconds, to?.Picoseconds ?? long.MaxValue);
        links = ports.ToDictionary(port => port, plan.Topology.Label);
        run = new ScenarioRun(plan, replication, this);
        dresser = new FrameDresser(run);
    }

    /// <summary>How many frames it keeps at most.</summary>
    public int Room { get; init; } = MostFrames;

    public Capture Record(CancellationToken cancellation)
    {
        run.Run(cancellation);
        Keep();
        var frames = latestFirst.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element);
        return new Capture(frames)
        {
            Notes = isFull
                ? [$"Warning: the capture ends at {new Time(until)}, full at {Room:N0} frames or {new Size(MostBytes)}. "
                    + "Choose fewer links, or a later start."]
                : latestFirst.Count == 0 ? ["Warning: no frame arrived on these links in this time. Choose others, or a wider window."]
                : [],
        };
    }

    public void Sent(in Frame frame, long ready, long start, long arrival)
    {
        Keep();
        if (run.Engine.Clock > until)
            run.Engine.Wait(Time.Zero).AddCallback(_ => run.Engine.Abandon());
        var (route, hop) = run.Fabric.Place(frame.Hop);
        if (arrival < from || arrival >= until || !links.TryGetValue(run.Plan.Routes[route].Hops[hop].Port, out string? link))
            return;
        string comment = FormattableString.Invariant($"{run.Plan.Routes[route].Flow.Name}, born at {frame.Born / 1_000m} ns");
        onTheWire = new CapturedFrame(new Time(arrival), link, dresser.BytesOf(route, frame), comment);
    }

    public void Lost(in Frame frame, DropCause cause)
    {
        if (cause is DropCause.Outage or DropCause.LinkLoss)
            onTheWire = null;
    }

    /// <summary>Keeps the frame that was reported last, now that it is known not to be lost.</summary>
    private void Keep()
    {
        if (onTheWire is not { } frame)
            return;
        onTheWire = null;
        latestFirst.Enqueue(frame, (-frame.At.Picoseconds, -reported++));
        bytes += frame.Bytes.Length;
        while (latestFirst.Count > Room || bytes > MostBytes)
        {
            var latest = latestFirst.Dequeue();
            (bytes, until, isFull) = (bytes - latest.Bytes.Length, latest.At.Picoseconds, true);
        }
    }
}
