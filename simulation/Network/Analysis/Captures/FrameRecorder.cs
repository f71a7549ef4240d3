namespace TrainNetLab;

/// <summary>Replays one replication with a tap at the far end of some ports. If too many frames come, it keeps the earliest.</summary>
internal sealed class FrameRecorder : IFrameTap
{
    private const int MostFrames = 1_000_000, MostBytes = 200_000_000;

    // A port reports its frames ahead of the clock, so the latest frame is not the one reported last.
    private readonly PriorityQueue<CapturedFrame, (long Time, long Order)> latestFirst = new();
    private readonly ScenarioRun run;
    private readonly FrameEncoder encoder;
    private readonly Dictionary<int, string> links;
    private readonly long from;
    private long until, bytes, reported;
    private bool isFull;

    /// <summary>Watches for frames whose last bit arrives from one time until just before another.</summary>
    public FrameRecorder(Plan plan, int replication, IReadOnlySet<int> ports, Time from, Time? to)
    {
        (this.from, until) = (from.Picoseconds, to?.Picoseconds ?? long.MaxValue);
        links = ports.ToDictionary(port => port, plan.Topology.Label);
        run = new ScenarioRun(plan, replication, this);
        encoder = new FrameEncoder(run);
    }

    /// <summary>How many frames it keeps at most.</summary>
    public int Room { get; init; } = MostFrames;

    public ScenarioRun Run => run;

    /// <summary>Gives the bytes of a route's frame, where they are not the usual ones.</summary>
    public Func<int, Frame, byte[]?>? OwnBytes { get; set; }

    public Capture Record(CancellationToken cancellation)
    {
        run.Run(cancellation);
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

    public void Sent(in Transmission transmission)
    {
        if (run.Engine.Clock > until)
            run.Engine.Wait(Time.Zero).AddCallback(_ => run.Engine.Abandon());
        var (frame, _, _, arrival) = transmission;
        var (route, port, _, _) = run.Datapath.InfoOf(frame.Hop);
        encoder.Telegrams.Count(route, run.Datapath.AsSent(frame));
        if (transmission.Loss is not (null or DropCause.Policing) || arrival < from || arrival >= until
            || !links.TryGetValue(port, out string? link))
        {
            return;
        }
        string comment = FormattableString.Invariant($"{run.Plan.Routes[route].Flow.Name}, born at {frame.Born / 1_000m} ns");
        Keep(new CapturedFrame(new Time(arrival), link, OwnBytes?.Invoke(route, frame) ?? encoder.BytesOf(route, frame), comment));
    }

    private void Keep(CapturedFrame frame)
    {
        latestFirst.Enqueue(frame, (-frame.At.Picoseconds, -reported++));
        bytes += frame.Bytes.Length;
        while (latestFirst.Count > Room || bytes > MostBytes)
        {
            var latest = latestFirst.Dequeue();
            (bytes, until, isFull) = (bytes - latest.Bytes.Length, latest.At.Picoseconds, true);
        }
    }
}
