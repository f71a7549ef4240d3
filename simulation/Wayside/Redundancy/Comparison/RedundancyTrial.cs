namespace TrainNetLab.Wayside;

/// <summary>
/// Two modules at a distance of half the row exchange periodic messages under one redundancy protocol, while their networks fail
/// or falter. By default there are 6 modules, and a message each way every millisecond for 4 s.
/// </summary>
public sealed record RedundancyTrial() : ModuleExperiment<RedundancyResult>(Unnamed, 6, 1.Milliseconds(), 4.Seconds())
{
    private const string Unnamed = "Redundancy trial";

    private static readonly Correction RealRstp = new(1, "A redundancy trial runs RSTP itself, in place of a switch-over after 500 ms.");

    private static readonly Correction WholeMrp =
        new(1, "A redundancy trial's MRP sends link-down frames, and counts down to its flush after missed tests.");

    private static readonly Correction Rerouted =
        new(1, "A redundancy trial's timing-only model is ideal rerouting, which also takes its time to return after a repair, "
            + "and a lost frame adds no bandwidth beyond the cable that lost it.");

    private static readonly Correction LateIsNotLost =
        new(1, "A redundancy trial counts a message that is still queued a second after the end as late, and not as lost.");

    /// <summary>The protocol; UniPRP unless given. <see cref="Under"/> sets it and the name together.</summary>
    public RedundancyProtocol Protocol { get; init; }

    /// <summary>The data in each message, from 4 to 1,480 bytes.</summary>
    public Size Payload { get; init; } = 64.Bytes();

    /// <summary>UniPRP's window, in frames.</summary>
    public int Window { get; init; } = UniPrpNode.DefaultWindow;

    /// <summary>How MRP tests its ring; the 200 ms profile unless given.</summary>
    public MrpProfile Mrp { get; init; } = MrpProfile.Promising(200.Milliseconds());

    /// <summary>The time after which a timing-only model switches over; null for its usual one. It makes RSTP timing only.</summary>
    public Time? Recovery { get; init; }

    internal override bool IsRing => Protocol.IsRing;

    internal override Recovery? Healing => Protocol.InNetwork switch
    {
        null => null,
        // The last module is the manager, and blocks its port to the first. The nearest promise sets the timers that a profile lacks.
        RecoveryProtocol.Mrp => new(RecoveryProtocol.Mrp)
        {
            Nodes = [.. Enumerable.Range(1, Modules).Reverse().Select(ModuleLayout.NameOf)],
            Promise = (MrpTimers.All.FirstOrDefault(timers => timers.Promise <= Mrp.PromisedRecovery) ?? MrpTimers.All[^1]).Promise,
            TestInterval = Mrp.TestInterval,
            MissedTests = Mrp.MissedTests,
        },
        RecoveryProtocol.Rstp when Recovery is not null => new(RecoveryProtocol.Reroute) { After = Recovery },
        { } protocol => new(protocol) { After = Recovery },
    };

    internal bool IsTimingOnly => Healing?.RerouteTime is not null;

    /// <summary>The module with which the first one talks.</summary>
    internal int FarModule => (Modules / 2) + 1;

    /// <summary>Whether a cable is asked for more than its rate, even without a trailer or a tag.</summary>
    internal bool IsOverloaded =>
        (Math.Max(Wire.SmallestFrame, Payload.Bytes + Framing.EthernetHeader + Framing.Checksum) + Wire.Preamble + Wire.Gap) * 8
        / Period.TotalSeconds > Rate.BitsPerSecond - Math.Max(A.Load.BitsPerSecond, B.Load.BitsPerSecond);

    /// <summary>The user's name for the trial, or else its protocol's, with a warning if the model is timing only.</summary>
    internal string Caption =>
        (Name == Unnamed || Enum.GetValues<RedundancyProtocol>().Any(protocol => protocol.Label == Name) ? Protocol.Label : Name)
        + (IsTimingOnly ? " (timing only)" : "");

    /// <summary>The same traffic and faults under some protocols, or under all nine. Each trial is named after its protocol.</summary>
    public IReadOnlyList<RedundancyTrial> Under(params RedundancyProtocol[] protocols) =>
    [
        .. (Require.NotNull(protocols).Length > 0 ? protocols : Enum.GetValues<RedundancyProtocol>())
            .Select(protocol => this with { Protocol = Require.Defined(protocol), Name = protocol.Label }),
    ];

    /// <summary>Runs the first replication, and keeps the frames that arrive at a module: by default, the far one.</summary>
    public Capture Capture(int? module = null, CancellationToken cancellation = default)
    {
        Check();
        var traffic = new TrialTraffic(this, 0);
        var plan = traffic.Scenario.Plan;
        var recorder = new FrameRecorder(plan, 0, ModuleLayout.PortsInto(plan, module ?? FarModule, Modules), Time.Zero, to: null);
        recorder.OwnBytes = (route, frame) => traffic.BytesOf(recorder.Run.Datapath, route, frame);
        traffic.EndWithTrial(recorder.Run);
        return recorder.Record(cancellation);
    }

    internal override Scenario Network() => new TrialTraffic(this, 0).Scenario;

    internal override RunOutput Run(int replication, CancellationToken cancellation) =>
        JsonRuns.Measure(() => new TrialRun(this, replication).Run(cancellation));

    internal override IResultBuilder<RedundancyResult> NewResult() =>
        JsonRuns.Merge<RedundancyRun, RedundancyResult>((runs, totals) => new RedundancyResult(this, runs, totals));

    internal override Table Compare(IReadOnlyList<RedundancyResult> results) => RedundancyResult.Compare(results);

    private protected override IEnumerable<Problem> OwnProblems()
    {
        const int Fewest = TrialTraffic.SmallestPayload;
        if (Payload.Bytes is < Fewest or > UniPrpFrame.MostData)
            yield return new Problem($"{Name} has a payload of {Payload}. Give {Fewest} to {UniPrpFrame.MostData} B.");
        if (Window < 0)
            yield return new Problem($"{Name} has a window of {Window} frames. Give 0 or more.");
        foreach (var problem in Mrp.Problems())
            yield return problem;
        if (Recovery < Time.Zero)
            yield return new Problem($"{Name} has a recovery time of {Recovery}. Give 0 s or more.");
    }

    private protected override void NoteCorrections()
    {
        if (IsOverloaded || Flows.Count > 0)
            LateIsNotLost.Note();
        if (Protocol == RedundancyProtocol.Mrp)
            WholeMrp.Note();
        else if (Healing?.Protocol == RecoveryProtocol.Rstp)
            RealRstp.Note();
        else if (IsTimingOnly)
            Rerouted.Note();
    }

    private protected override double FrameHops() =>
        2.0 * (Modules + 4)
        * ((Duration / Period) + (Protocol == RedundancyProtocol.Mrp ? ModuleLayout.RunTime(this) / Mrp.TestInterval : 0));
}
