namespace TrainNetLab.Wayside;

/// <summary>
/// A duplex logic controller that orders its duplex field controllers to show proceed, over two independent sets of PONs.
/// A channel is named as in <c>FC3 PON1 A down</c>, and a fault is on any of those words: <c>.On("A")</c>, <c>.On("FC3 up")</c>.
/// </summary>
public sealed record LcFcSystem() : Experiment<LcFcResult>("LC/FC")
{
    private const int LeastPayload = LcFcFrame.Overhead + LcFcDevice.LeastData, MostWatched = 4;
    private const double MostDeliveries = 1e9;

    private static readonly Correction OrdersInOutages =
        new(1, "An outage of an LC/FC path also stops the maintenance terminal's orders.");

    /// <summary>How many field controllers there are, up to 320. Each 32 share a PON on each path.</summary>
    public int Devices { get; init; } = Pon.Ways;

    /// <summary>How long the logic controller sends.</summary>
    public Time Duration { get; init; } = 10.Seconds();

    /// <summary>The cycle, the time-out and the checks.</summary>
    public LcFcSettings Settings { get; init; } = new();

    /// <summary>The optical networks' rates and time slots.</summary>
    public Pon Pon { get; init; } = new();

    /// <summary>The size of a command or feedback, as UDP data. The paper's capacities and frame counts imply about 200 bytes.</summary>
    public Size Payload { get; init; } = 200.Bytes();

    /// <summary>Each field controller's clock is fast or slow by a random amount up to this, in parts per million.</summary>
    public double DriftPpm { get; init; } = 100;

    /// <summary>The traffic that the monitoring segment offers to each path, up to 1 Gbps: full frames at random times.</summary>
    public BitRate Monitoring { get; init; }

    /// <summary>The most that a gateway lets into the control segment; null for no cap. The paper gives no figure.</summary>
    public BitRate? MonitoringCap { get; init; } = 10.Mbps();

    /// <summary>The buffer of each port of the switches and gateways.</summary>
    public Size Buffer { get; init; } = 256.Kilobytes();

    /// <summary>What the channels do to frames.</summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>When field controllers are in maintenance mode.</summary>
    public IReadOnlyList<Maintenance> Maintenance { get; init; } = [];

    /// <summary>The field controllers in the trace. By default, the first that each fault or maintenance strikes, or else FC1.</summary>
    public IReadOnlyList<int> Watch { get; init; } = [];

    internal IEnumerable<int> Numbers => Enumerable.Range(1, Devices);

    internal IEnumerable<int> Watched => Watch.Count > 0 ? Watch : WorthWatching.Take(MostWatched).DefaultIfEmpty(1);

    /// <summary>Those that the trace would follow, if it had room.</summary>
    internal IEnumerable<int> Unwatched => Watch.Count > 0 ? [] : WorthWatching.Skip(MostWatched);

    private IEnumerable<int> WorthWatching => Faults
        .Select(fault => Numbers.First(device => LcFcNetwork.ChannelsOf(device).Any(fault.Strikes)))
        .Concat(Maintenance.Select(work => work.Device)).Distinct();

    /// <summary>Runs the first replication, and gives the first few thousand frames of the watched devices as they arrived.</summary>
    public Capture Capture(CancellationToken cancellation = default)
    {
        Check();
        return TraceCapture.Of(new LcFcRun(this, 0).Run(cancellation).Trace);
    }

    internal override void Check()
    {
        Require.Complete(this);
        List<Problem> problems = [.. Problems()];
        if (problems.Count == 0 && (Duration <= Settings.Cycle * OutputMeter.StartUpCycles || Duration > Longest))
        {
            problems.Add(new Problem(
                $"{Name} lasts {Duration}. Give more than {OutputMeter.StartUpCycles} cycles, "
                + $"and with {Devices} devices at most {Longest}."));
        }
        Require.None(problems);
        LcFcNetwork.Of(this).Check();
        if (Maintenance.Any(MeetsOutage))
            OrdersInOutages.Note();
    }

    internal IEnumerable<Problem> Problems()
    {
        if (Devices is < 1 or > LogicController.MostDevices)
            return [new Problem($"{Name} has {Devices} field controllers. Give 1 to {LogicController.MostDevices}.")];
        List<Problem> problems =
        [
            .. Settings.Problems(),
            .. DriftingClock.Problems(nameof(DriftPpm), DriftPpm),
            .. Fault.Problems(Faults, [.. Numbers.SelectMany(LcFcNetwork.ChannelsOf)]),
            .. Watch.Concat(Maintenance.Select(work => work.Device)).Where(device => device < 1 || device > Devices)
                .Select(device => new Problem($"{Name} has no field controller {device} to watch or maintain. Give 1 to {Devices}.")),
            .. Maintenance.Where(work => work.Start < Time.Zero || work.End <= work.Start).Select(work => new Problem(
                $"The maintenance of FC{work.Device} is from {work.Start} to {work.End}. Start at 0 s or later, and end after that.")),
        ];
        if (Payload.Bytes is < LeastPayload or > LcFcFrame.LargestData + LcFcFrame.Overhead)
            problems.Add(new Problem($"{Name} has a Payload of {Payload}. Give {LeastPayload} to 1,472 bytes."));
        else
            problems.AddRange(Pon.Problems(Payload));
        if (Monitoring.BitsPerSecond < 0 || Monitoring.BitsPerSecond > LcFcNetwork.MonitoringLink.BitsPerSecond)
            problems.Add(new Problem($"{Name} has Monitoring of {Monitoring}. Give 0 to {LcFcNetwork.MonitoringLink}."));
        if (MonitoringCap?.BitsPerSecond < 1_000)
            problems.Add(new Problem($"{Name} has a MonitoringCap of {MonitoringCap}. Give 1 kbps or more, or null for no cap."));
        return problems;
    }

    internal IEnumerable<string> Warnings(Verdicts verdicts) => Fault.Warnings(Faults, Duration, verdicts).Concat(Maintenance
        .Where(work => work.Start >= Duration)
        .Select(work => $"The maintenance of FC{work.Device} starts at {work.Start}, when the run has ended. Lengthen the duration."));

    internal override RunOutput Run(int replication, CancellationToken cancellation) =>
        JsonRuns.Measure(() => new LcFcRun(this, replication).Run(cancellation));

    internal override IResultBuilder<LcFcResult> NewResult() =>
        JsonRuns.Merge<LcFcOutcome, LcFcResult>((runs, totals) => new LcFcResult(this, runs, totals));

    internal override Table Compare(IReadOnlyList<LcFcResult> results) => LcFcResult.Summary("LC/FC systems", results);

    private bool MeetsOutage(Maintenance work) => LcFcNetwork.Paths.Any(path =>
        Faults.Any(fault => fault.Severs(LcFcNetwork.Channel(work.Device, path, "down"), work.Start, work.End)));

    /// <summary>When faults strike every command, each reaches every FC, and a cycle's work grows with the square of the devices.</summary>
    private Time Longest => Campaign.AtMostAMonth(Settings.Cycle, (long)(MostDeliveries / (2 * Devices * (Devices + 100))));
}
