namespace TrainNetLab.Wayside;

/// <summary>What came of an <see cref="LcFcSystem"/>. Counts are summed over the replications.</summary>
public sealed class LcFcResult : ITracedResult
{
    private static readonly Correction LateStart =
        new(1, "An LC/FC path that has not come up within three cycles counts as flagged, and its fault as detected.");

    private readonly LcFcSystem system;
    private readonly Verdicts verdicts;
    private readonly IReadOnlyList<string> warnings;

    internal LcFcResult(LcFcSystem system, IReadOnlyList<LcFcOutcome> runs, RunTotals totals)
    {
        (this.system, Trace, Fingerprint) = (system, runs[0].Trace with { Name = system.Name }, totals.Fingerprint);
        verdicts = Verdicts.Sum(runs.Select(run => run.Verdicts));
        warnings = [.. DeviceWarnings(runs), .. system.Warnings(verdicts)];
        if (runs.Any(run => run.Devices.Any(device => device.StartedLate)))
            LateStart.Note();
        Availability = new Estimate(
            runs.Select(run => OutputMeter.Availability([.. run.Devices.Select(d => d.Stops)], system.Settings.Cycle, system.Duration)),
            "%");
        MaxCommandDelay = Longest(device => device.LongestDown);
        MaxFeedbackDelay = Longest(device => device.LongestUp);
        Monitoring = new Estimate(runs.Select(run => run.MonitoringMbps), "Mbps");
        Signals =
        [
            .. system.Numbers.Select(id => (Id: id, Runs: runs.Select(run => run.Devices[id - 1]))).Select(fc => new SignalResult(
                fc.Id, fc.Runs.Sum(d => (long)d.Stops.Count), fc.Runs.Max(d => d.Stops.Longest), fc.Runs.Sum(d => d.Flags))),
        ];

        Estimate Longest(Func<DeviceOutcome, Time> delay) => new(runs.Select(run => Milliseconds(run.Devices.Max(delay))), "ms");
    }

    /// <summary>The system's name.</summary>
    public string Name => system.Name;

    /// <summary>The share of the time after the first three cycles for which the average signal was not at stop.</summary>
    public Estimate Availability { get; }

    /// <summary>Each replication's longest time from the LC's cycle to a command's arrival, over the frames that no fault struck.</summary>
    public Estimate MaxCommandDelay { get; }

    /// <summary>Each replication's longest time from a feedback's making to its arrival, the wait for its time slot included.</summary>
    public Estimate MaxFeedbackDelay { get; }

    /// <summary>The monitoring traffic that a fibre of path A carried.</summary>
    public Estimate Monitoring { get; }

    /// <summary>A record for each signal, in the order of the field controllers.</summary>
    public IReadOnlyList<SignalResult> Signals { get; }

    /// <summary>What came of the injected faults, for each of the six threats. A fault counts once for each device and direction.</summary>
    public IReadOnlyList<ThreatCount> Threats => verdicts.Threats;

    /// <summary>How many faults went undetected, plus each use of wrong or late data that the network itself caused.</summary>
    public long Undetected => verdicts.Hazards;

    /// <inheritdoc/>
    public ProtocolTrace Trace { get; }

    /// <inheritdoc/>
    public string Fingerprint { get; }

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
        [Summary($"{Name}: {Signals.Count} {Figures.Noun(Signals.Count, "signal")}", [this]), .. verdicts.TablesIfAny(Name)];

    /// <summary>The result as plain tables.</summary>
    public override string ToString() => string.Join("\n\n", Tables);

    /// <summary>A run in which no frame arrived has no longest delay.</summary>
    internal static double Milliseconds(Time longest) => longest > Time.Zero ? longest.TotalMilliseconds : double.NaN;

    internal static Table Summary(string title, IReadOnlyList<LcFcResult> results) => Table.Of(
        title,
        results,
        [
            ("System", result => result.Name),
            ("Flags set", result => result.Signals.Sum(signal => signal.Flags)),
            ("Signals stopped", result => result.Signals.Count(signal => signal.Stops > 0)),
            ("Longest stop (s)", result => result.Signals.Max(signal => signal.LongestStop).TotalSeconds),
            ("Not at stop (%)", result => result.Availability),
            ("Max down (ms)", result => result.MaxCommandDelay),
            ("Max up (ms)", result => result.MaxFeedbackDelay),
            .. results.Any(result => result.Monitoring.Mean > 0)
                ? new (string, Func<LcFcResult, object?>)[] { ("Monitoring (Mbps)", result => result.Monitoring) }
                : [],
            ("Undetected", result => result.Undetected),
        ]) with
    {
        Notes =
        [
            .. TableNotes.Warnings(results, result => result.Name, result => result.warnings),
            .. results.SelectMany(result => result.Remarks()).Distinct(),
        ],
    };

    private static string List(IEnumerable<int> devices) => TableNotes.List(devices.Select(id => $"FC{id}"));

    private IEnumerable<string> DeviceWarnings(IReadOnlyList<LcFcOutcome> runs)
    {
        var counted = system.Duration - (system.Settings.Cycle * OutputMeter.StartUpCycles);
        if (Where(device => device.Stops.Total == counted) is [_, ..] stopped)
            yield return $"These signals never left stop{(runs.Count > 1 ? " in some replication" : "")}: {List(stopped)}.";
        if (Where(device => device.StartedLate) is [_, ..] late)
            yield return $"A path was not up after {OutputMeter.StartUpCycles} cycles, and counts as flagged, for {List(late)}.";

        List<int> Where(Func<DeviceOutcome, bool> holds) =>
            [.. system.Numbers.Where(id => runs.Any(run => holds(run.Devices[id - 1])))];
    }

    private IEnumerable<string> Remarks()
    {
        if (system.Unwatched.Any())
            yield return $"The trace follows {List(system.Watched)}, and not {List(system.Unwatched)}. Choose others with Watch.";
        if (system.Faults.Count > 0 && Monitoring.Mean > 0)
            yield return "Faults, outages included, do not strike the monitoring traffic.";
    }
}
