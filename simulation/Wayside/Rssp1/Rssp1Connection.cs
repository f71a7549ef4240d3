namespace TrainNetLab.Wayside;

/// <summary>An RSSP-1 sender and receiver on a network. Its channels are <c>data</c> (RSD, SSR) and <c>requests</c> (SSE).</summary>
public sealed record Rssp1Connection() : Experiment<Rssp1Result>("RSSP-1")
{
    internal const string DataChannel = Direction.Data, RequestChannel = Direction.Requests;

    private const int LeastData = 8, MostCycles = 2_000_000;

    private static readonly Correction FailedEnds =
        new(1, "An RSSP-1 sender or receiver whose node is down sends nothing, has no live output, "
            + "and starts afresh after the repair.");

    private static readonly Correction NetworkWarmup = new(1, "The warm-up of an RSSP-1 connection's network is used.");

    private static readonly Correction BothNetworks =
        new(1, "An RSSP-1 connection whose ends are joined by two networks sends each frame over both.");

    private static readonly Correction OwnInbox = new(1,
        "A process at an end of an RSSP-1 connection no longer takes its frames.");

    /// <summary>How long the sender sends.</summary>
    public Time Duration { get; init; } = 10.Seconds();

    /// <summary>The cycle, the time-outs and the receiver's checks.</summary>
    public Rssp1Settings Settings { get; init; } = new();

    /// <summary>The user's data in each RSD frame, from 8 to 2,054 bytes.</summary>
    public Size Data { get; init; } = 64.Bytes();

    /// <summary>The cycle at which both ends start. A value near <see cref="uint.MaxValue"/> makes the counters wrap.</summary>
    public uint FirstCycle { get; init; }

    /// <summary>How much faster the receiver's clock runs than the sender's, in parts per million.</summary>
    public double DriftPpm { get; init; }

    /// <summary>What the channels do to frames.</summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>
    /// The network, with its own flows, faults, warm-up and seed. It runs for the connection's <see cref="Duration"/>. The
    /// default is two 100 Mbps cables and a switch.
    /// </summary>
    public Scenario Network { get; init; } = new("RSSP-1")
    {
        Nodes = [new Node("sender"), new Switch("switch"), new Node("receiver")],
        Links = [new Link("sender", "switch", 100.Mbps()), new Link("switch", "receiver", 100.Mbps())],
    };

    /// <summary>The node of <see cref="Network"/> that sends.</summary>
    public string From { get; init; } = "sender";

    /// <summary>The node of <see cref="Network"/> that receives.</summary>
    public string To { get; init; } = "receiver";

    /// <summary>The priority of the protocol's frames; null for no VLAN tag.</summary>
    public int? Priority { get; init; }

    /// <summary>
    /// The paths from <see cref="From"/> to <see cref="To"/>, each of which carries a copy of every frame; requests take them backwards.
    /// Null for two paths if there are two that share no link, and else one. Empty for the one that the network chooses.
    /// </summary>
    public FlowPaths? Paths { get; init; }

    /// <summary>How frames are replicated over several paths; PRP unless given.</summary>
    public RedundancyMode Redundancy { get; init; } = RedundancyMode.Prp;

    internal override bool IsPortable => Network.IsPortable;

    internal override IEnumerable<object> UserCode => Network.UserCode;

    private bool FindsTwoNetworks => Paths is null && Rssp1Paths.AreTwo(WiredOver([]).Plan.Topology, From, To);

    /// <summary>
    /// This connection under each of the six faults of the paper's table, from its tenth cycle. Repetition and delay last for ten
    /// cycles, because the paper sees the exchange recur for those two; the others strike one frame.
    /// </summary>
    public IReadOnlyList<Rssp1Connection> SixFaults()
    {
        Require.Complete(this);
        Time start = Settings.Cycle * 10, end = start * 2;
        Fault[] faults =
        [
            Fault.Repetition(Settings.Cycle / 4).Between(start, end),
            Fault.Deletion().At(start),
            Fault.Insertion(Settings.Cycle / 4).At(start),
            Fault.Reordering().At(start),
            Fault.Corruption().At(start),
            Fault.Delay(Settings.Timeout).Between(start, end),
        ];
        return [.. faults.Select(fault => this with { Name = fault.Threat.Word(), Faults = [.. Faults, fault.On(DataChannel)] })];
    }

    /// <summary>Runs the first replication, and gives its first few thousand frames as their receivers got them.</summary>
    public Capture Capture(CancellationToken cancellation = default)
    {
        Check();
        return TraceCapture.Of(new Rssp1Run(this, 0).Run(cancellation).Trace);
    }

    /// <summary>The network with the protocol's two flows, and as yet without its processes.</summary>
    internal Scenario Wired() => WiredOver(Paths ?? (FindsTwoNetworks ? FlowPaths.Disjoint : []));

    internal override void Check()
    {
        Require.Complete(this);
        List<Problem> problems = [.. Problems()];
        if (problems.Count == 0 && (Duration <= Settings.Cycle * OutputMeter.StartUpCycles || Duration > Longest))
            problems.Add(new Problem($"{Name} lasts {Duration}. Give more than {OutputMeter.StartUpCycles} cycles, at most {Longest}."));
        Require.None(problems);
        Wired().Check();
        NoteCorrections();
    }

    internal void NoteCorrections()
    {
        Seeds.NoteCorrection(Network, this);
        if (Network.Warmup != Time.Zero)
            NetworkWarmup.Note();
        if (Network.Faults.Select(outage => outage.Node).Concat(Network.Train?.Failed ?? []).Intersect([From, To]).Any())
            FailedEnds.Note();
        if (FindsTwoNetworks)
            BothNetworks.Note();
        if (Network.Processes.Any(process => process.Node == From || process.Node == To))
            OwnInbox.Note();
    }

    /// <summary>What becomes of the paths and the times that the network has.</summary>
    internal IEnumerable<string> NetworkNotes()
    {
        if (FindsTwoNetworks)
            yield return $"Two paths that share no link join {From} and {To}, so each frame went over both. Paths = [] uses one.";
        if (Network.Duration != Duration && Network.Duration != new Scenario(Name).Duration)
            yield return $"The network ran for the connection's Duration of {Duration}, not for its own {Network.Duration}.";
        if (Network.Warmup != Time.Zero)
            yield return $"The network's warm-up of {Network.Warmup} applies to its own result, not to the figures above.";
    }

    internal IEnumerable<Problem> Problems()
    {
        List<Problem> problems =
        [
            .. Settings.Problems(),
            .. DriftingClock.Problems(nameof(DriftPpm), DriftPpm),
            .. Fault.Problems(Faults, [DataChannel, RequestChannel]),
        ];
        if (Data.Bytes is < LeastData or > Rssp1Frame.LargestData)
            problems.Add(new Problem($"{Name} sends {Data} of data a cycle. Give {LeastData} to {Rssp1Frame.LargestData} bytes."));
        return problems;
    }

    internal override RunOutput Run(int replication, CancellationToken cancellation) =>
        JsonRuns.Measure(() => new Rssp1Run(this, replication).Run(cancellation));

    internal override IResultBuilder<Rssp1Result> NewResult() =>
        JsonRuns.Merge<Rssp1Outcome, Rssp1Result>((runs, totals) => new Rssp1Result(this, runs, totals));

    internal override Table Compare(IReadOnlyList<Rssp1Result> results) => Rssp1Result.Summary("RSSP-1 connections", results);

    private Time Longest => Campaign.AtMostAMonth(Settings.Cycle, MostCycles);

    private Scenario WiredOver(FlowPaths paths) => Network with
    {
        Duration = Duration,
        Seed = Seeds.Of(Network, this),
        Flows =
        [
            .. Network.Flows,
            new Flow(Rssp1Run.DataFlow, From, To) { Priority = Priority, Driven = true }.Over(paths, Redundancy),
            new Flow(Rssp1Run.RequestFlow, To, From) { Priority = Priority, Driven = true }.Over(Rssp1Paths.Reversed(paths), Redundancy),
        ],
    };
}
