namespace TrainNetLab.Wayside;

/// <summary>
/// What came of the data that a safety connection carries one way; <see cref="Back"/> has the other. Counts are summed over
/// replications.
/// </summary>
public sealed class SafetyResult : ITracedResult
{
    private readonly IReadOnlyList<ConnectionOutcome> whole;
    private readonly Lazy<ProtocolTrace> trace;

    internal SafetyResult(Scenario scenario, SafetyConnection connection, IReadOnlyList<ConnectionOutcome> runs,
        SafetyResult? twin = null)
    {
        int way = twin is null ? 0 : 1;
        (Scenario, whole, Direction, Runs) = (scenario, runs, connection.Directions()[way],
            [.. runs.Select(run => run.Streams[way])]);
        Name = Direction.Name;
        trace = twin?.trace ?? new(() => Replay(scenario, connection));
        Back = twin is null && Direction.HasTwin ? new SafetyResult(scenario, connection, runs, this) : null;
    }

    /// <summary>The connection's name, with "back" for the data that flows back; or that of its trial.</summary>
    public string Name { get; private set; }

    /// <summary>What was run.</summary>
    public SafetyConnection Connection => Direction.Connection;

    /// <summary>What came of the data that flowed back; null if none does.</summary>
    public SafetyResult? Back { get; }

    /// <summary>How many messages the sending application handed over.</summary>
    public long Sent => Runs.Sum(run => run.Sent);

    /// <summary>How many more were due while no sending system acted.</summary>
    public long Unsent => Runs.Sum(run => run.Unsent);

    /// <summary>How many messages the receiving application was given.</summary>
    public long Accepted => Runs.Sum(run => run.Accepted);

    /// <summary>The share of the time, after starting up, for which the output was live.</summary>
    public Estimate Availability => new(Runs.Select(run => 100 * (run.Live / (run.Live + run.Safe))), "%");

    /// <summary>How often the output fell safe.</summary>
    public long Trips => Runs.Sum(run => run.Trips);

    /// <summary>How often it did so although both ends had been working.</summary>
    public long FalseTrips => Runs.Sum(run => run.FalseTrips);

    /// <summary>The false trips for each hour of live output.</summary>
    public MeasuredRate FalseTripRate =>
        MeasuredRate.Of($"false trips of {Name}", [.. Runs.Select(run => (run.FalseTrips, run.Live))]);

    /// <summary>The returns to live output for each hour spent safe after a false trip.</summary>
    public MeasuredRate RecoveryRate =>
        MeasuredRate.Of($"recoveries of {Name}", [.. Runs.Select(run => (run.Recoveries, run.FalselySafe))]);

    /// <summary>How often the application was misled, for each hour of live output.</summary>
    public MeasuredRate UndetectedRate =>
        MeasuredRate.Of($"undetected faults of {Name}", [.. Runs.Select(run => (run.Verdicts.Hazards, run.Live))]);

    /// <summary>The longest time for which the output was safe.</summary>
    public Time LongestSafe => Runs.Max(run => run.LongestSafe);

    /// <summary>The longest time without new data, which is a cycle in good health; null if none was ever accepted.</summary>
    public Time? LongestGap => Accepted == 0 ? null : Runs.SelectMany(run => new[] { run.LongestGap, run.SilentAtEnd }).Max();

    /// <summary>The greatest age that data reached while the output was live on it; null if none was ever accepted.</summary>
    public Time? OldestData => Accepted == 0 ? null : Runs.Max(run => run.OldestInUse);

    /// <summary>
    /// The bytes of all frames that left the connection's ends, for each message of either direction: with headers, copies and
    /// ACKs.
    /// </summary>
    public double BytesPerMessage =>
        (double)whole.Sum(run => run.Bytes) / whole.Sum(run => run.Streams.Sum(stream => stream.Sent));

    /// <summary>How often a standby system, or RSSP-2's other link, took over.</summary>
    public long SwitchOvers => whole.Sum(run => run.SwitchOvers);

    /// <summary>How often the receiver reported each error, in the order in which they first came.</summary>
    public IReadOnlyDictionary<string, long> Errors => new OrderedDictionary<string, long>(
        Runs.SelectMany(run => run.Errors).AggregateBy(error => error.Error, 0L, (sum, error) => sum + error.Count));

    /// <summary>What came of a trial's faults, for each threat.</summary>
    public IReadOnlyList<ThreatCount> Threats => Verdicts.Threats;

    /// <summary>How many faults went undetected, plus each use of wrong or late data that the network itself caused.</summary>
    public long Undetected => Verdicts.Hazards;

    /// <summary>
    /// The messages and changes of state of both directions. The first replication is run again for them, when first asked.
    /// </summary>
    public ProtocolTrace Trace => trace.Value with { Name = Name };

    /// <inheritdoc/>
    public string Fingerprint => new Fingerprinter().Add(JsonRuns.ToBytes(whole)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        SafetyTables.Summary($"{Name}: {Accepted:N0} of {Sent + Unsent:N0} messages accepted", [this]),
        .. BothWays.SelectMany(way => way.Verdicts.TablesIfAny(way.Name)),
    ];

    internal Scenario Scenario { get; }

    internal Direction Direction { get; }

    internal IReadOnlyList<StreamOutcome> Runs { get; }

    internal Verdicts Verdicts => Verdicts.Sum(Runs.Select(run => run.Verdicts));

    internal IReadOnlyList<SafetyResult> BothWays => Back is null ? [this] : [this, Back];

    /// <summary>Those of its network, where it stands for the whole result.</summary>
    internal IReadOnlyList<string> NetworkWarnings { get; private set; } = [];

    internal IEnumerable<string> Warnings => SafetyTables.Warnings(this).Union(NetworkWarnings);

    /// <summary>The result as plain tables.</summary>
    public override string ToString() => string.Join("\n\n", Tables);

    /// <summary>Makes it the whole result of a trial.</summary>
    internal SafetyResult StandFor(string trial, ScenarioResult network)
    {
        (Name, NetworkWarnings) = (trial, network.Warnings);
        Back?.Name = $"{trial} back";
        return this;
    }

    private static ProtocolTrace Replay(Scenario scenario, SafetyConnection connection)
    {
        var recorder = new TraceRecorder(isOn: true);
        var traced = connection with { Bench = connection.Bench() with { Trace = recorder, IsReplay = true } };
        (scenario with { Safety = scenario.Safety.Replace(connection, traced) }).Run(0, CancellationToken.None);
        return recorder.ToTrace(connection.Name, scenario.Duration);
    }
}
