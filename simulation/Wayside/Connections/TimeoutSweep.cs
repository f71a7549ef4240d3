namespace TrainNetLab.Wayside;

/// <summary>
/// What a connection's time-out buys and costs: a short one falls safe soon after a failure, and often without one.
/// </summary>
public sealed class TimeoutSweep : IResult
{
    private const int MostTimeouts = 100;

    private readonly SafetyTrial trial;
    private readonly Study<SafetyResult> study;

    private TimeoutSweep(SafetyTrial trial, IReadOnlyList<Time> timeouts, Study<SafetyResult> study) =>
        (this.trial, this.study, Points) = (trial, study,
            [.. timeouts.Select((timeout, i) => new TimeoutPoint(timeout, study[i], study[timeouts.Count + i]))]);

    /// <summary>The trial's name.</summary>
    public string Name => trial.Name;

    /// <summary>A point for each time-out, the shortest first.</summary>
    public IReadOnlyList<TimeoutPoint> Points { get; }

    /// <inheritdoc/>
    public string Fingerprint => study.Fingerprint;

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        Table.Of(
            $"{Name}: false trips against the time to fall safe",
            Points,
            ("Time-out (ms)", point => point.Timeout.TotalMilliseconds),
            ("Time to fall safe (ms)", point => point.TimeToFallSafe?.TotalMilliseconds),
            ("False trips", point => point.Result.FalseTrips),
            ("False trips (/h)", point => Known(point.FalseTripRate.PerHour)),
            ("95% from (/h)", point => Known(point.FalseTripRate.Low)),
            ("95% to (/h)", point => Known(point.FalseTripRate.High)),
            ("Output live (%)", point => point.Result.Availability),
            ("Undetected", point => point.Result.Undetected)) with
        {
            Notes =
            [
                "The time to fall safe is the longest seen from the sending of some data until the output no longer rests on it.",
                .. Points.Any(point => point.TimeToFallSafe is null)
                    ? ["Warning: where it is blank, the output was not live when its sender failed, or never fell safe. "
                        + "Add replications."]
                    : Array.Empty<string>(),
                .. Points.Any(point => point.Result.FalseTrips > 0)
                    ? Array.Empty<string>()
                    : ["Warning: no time-out gave a false trip, so only their upper limits are known. "
                        + "Add load, losses, faults or time."],
                .. TableNotes.Warnings(Points, point => $"{point.Timeout}", point => point.Result.Warnings),
                .. SafetyTables.Notes(trial.OnBench()),
            ],
        },
    ];

    /// <summary>The point of one of the time-outs.</summary>
    public TimeoutPoint this[Time timeout] => Points.FirstOrDefault(point => point.Timeout == timeout)
        ?? throw new InputException(
            $"The sweep has no time-out of {timeout}. Use one of: {string.Join(", ", Points.Select(p => p.Timeout))}.");

    /// <summary>Runs a trial at each time-out on this machine's cores, without a lab or a cache.</summary>
    public static Task<TimeoutSweep> RunAsync(
        SafetyTrial trial, IEnumerable<Time> timeouts, int replications = 1, CancellationToken cancellation = default) =>
        RunAsync(StudyContext.Local with { Cancellation = cancellation }, trial, timeouts, replications);

    /// <summary>The table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();

    internal static async Task<TimeoutSweep> RunAsync(StudyContext context, SafetyTrial trial, IEnumerable<Time> timeouts,
        int replications)
    {
        Experiment.Given(trial).Check();
        Time[] sorted = [.. Require.NotNull(timeouts).Take(MostTimeouts + 1).Distinct().Order()];
        if (sorted.Length is 0 or > MostTimeouts)
            throw new InputException($"Give 1 to {MostTimeouts} time-outs to try, such as [600.Milliseconds(), 1.2.Seconds()].");
        SafetyTrial[] trials =
            [.. sorted.Select(timeout =>
                trial with { Name = $"{trial.Name} at {timeout}", Connection = trial.Connection with { Timeout = timeout } })];
        Array.ForEach(trials, one => one.Check());
        var study = await Study.RunAsync(context, trials.Concat(trials.Select(WithFailingSender)), replications)
            .ConfigureAwait(false);
        return new TimeoutSweep(trial, sorted, study);
    }

    private static double? Known(double value) => double.IsNaN(value) ? null : value;

    /// <summary>
    /// A short run on the same network, in which the sender and its standby fail once the connection has settled.
    /// </summary>
    private static SafetyTrial WithFailingSender(SafetyTrial trial)
    {
        var (connection, network) = (trial.Connection, trial.Network);
        var failure = network.Warmup + (connection.Cycle * 10.5) + connection.ActualTimeout();
        return trial with
        {
            Name = $"{trial.Name}, failing",
            Network = network with
            {
                Duration = failure + (connection.ActualTimeout() * 3),
                Faults = [.. network.Faults, .. connection.Directions()[0].Senders.Select(node => Outage.Of(node, failure))],
            },
        };
    }
}

/// <summary>One time-out of a <see cref="TimeoutSweep"/>.</summary>
public sealed class TimeoutPoint
{
    internal TimeoutPoint(Time timeout, SafetyResult result, SafetyResult failing)
    {
        (Timeout, Result) = (timeout, result);
        bool hasFallen = failing.Trips > failing.FalseTrips || result.Trips > 0;
        TimeToFallSafe = hasFallen && !failing.Runs.Any(run => run.EndsLive)
            ? new[] { result.OldestData, failing.OldestData }.Max()
            : null;
    }

    /// <summary>The time-out.</summary>
    public Time Timeout { get; }

    /// <summary>The connection's result with this time-out.</summary>
    public SafetyResult Result { get; }

    /// <summary>
    /// The longest time seen from the sending of some data until the output no longer rested on it; null if it never fell safe.
    /// </summary>
    public Time? TimeToFallSafe { get; }

    /// <inheritdoc cref="SafetyResult.FalseTripRate"/>
    public MeasuredRate FalseTripRate => Result.FalseTripRate;

    /// <inheritdoc cref="SafetyResult.RecoveryRate"/>
    public MeasuredRate RecoveryRate => Result.RecoveryRate;
}
