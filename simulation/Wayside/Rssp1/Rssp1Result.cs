namespace TrainNetLab.Wayside;

/// <summary>What came of an <see cref="Rssp1Connection"/>. Counts are summed over the replications.</summary>
public sealed class Rssp1Result : ITracedResult
{
    private static readonly Correction AgeInUse =
        new(1, "RSSP-1's oldest data is the greatest age of data in use, not its age at delivery.");

    private readonly Rssp1Connection connection;
    private readonly IReadOnlyList<Rssp1Outcome> runs;
    private readonly Verdicts verdicts;

    internal Rssp1Result(Rssp1Connection connection, IReadOnlyList<Rssp1Outcome> runs, RunTotals totals)
    {
        (this.connection, this.runs, Fingerprint) = (connection, runs, totals.Fingerprint);
        verdicts = Verdicts.Sum(runs.Select(run => run.Verdicts));
        Availability = new Estimate(
            runs.Select(run => OutputMeter.Availability([run.Output], connection.Settings.Cycle, connection.Duration)), "%");
        Errors = new OrderedDictionary<string, long>(runs.SelectMany(run => run.Errors)
            .AggregateBy(error => error.Error, 0L, (sum, error) => sum + error.Count));
        var network = connection.Wired().NewResult();
        foreach (var run in runs)
            network.Add(run.Network);
        Network = network.Build(totals);
        if (Accepted > 0)
            AgeInUse.Note();
    }

    /// <summary>The connection's name.</summary>
    public string Name => connection.Name;

    /// <summary>The share of the time after the first three cycles for which the receiver's output was live.</summary>
    public Estimate Availability { get; }

    /// <summary>How many RSD frames were sent.</summary>
    public long Sent => runs.Sum(run => run.Counts.Sent);

    /// <summary>How many RSD frames were due while the sender was down.</summary>
    public long Unsent => runs.Sum(run => run.Failures.Unsent);

    /// <summary>How many frames gave the application data.</summary>
    public long Accepted => runs.Sum(run => run.Counts.Accepted);

    /// <summary>How many SSE frames the receiver sent, the one with which each run starts included.</summary>
    public long Requests => runs.Sum(run => run.Counts.Requests);

    /// <summary>How many SSR frames the sender answered with.</summary>
    public long Answers => runs.Sum(run => run.Counts.Answers);

    /// <summary>How often the receiver fell out of step.</summary>
    public long Resynchronisations => runs.Sum(run => run.Counts.Resynchronisations);

    /// <summary>The greatest age that any data reached while the application was using it; zero if it was given none.</summary>
    public Time OldestData => runs.Max(run => run.OldestInUse ?? run.Counts.UsualOldestInUse(connection.Settings.Cycle));

    /// <summary>The greatest age of any data when the application was given it; zero if it was given none.</summary>
    public Time OldestAtDelivery => runs.Max(run => run.Counts.OldestAtDelivery);

    /// <summary>How often the receiver reported each error, in the order in which they first came.</summary>
    public IReadOnlyDictionary<string, long> Errors { get; }

    /// <summary>What came of the injected faults, for each of the six threats.</summary>
    public IReadOnlyList<ThreatCount> Threats => verdicts.Threats;

    /// <summary>How many faults went undetected, plus each use of wrong or late data that the network itself caused.</summary>
    public long Undetected => verdicts.Hazards;

    /// <summary>The network's own result: the protocol's two flows, and any others.</summary>
    public ScenarioResult Network { get; }

    /// <inheritdoc/>
    public ProtocolTrace Trace => runs[0].Trace with { Name = Name };

    /// <inheritdoc/>
    public string Fingerprint { get; }

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
        [Summary($"{Name}: {Accepted:N0} of {Sent + Unsent:N0} messages accepted", [this]), .. verdicts.TablesIfAny(Name)];

    /// <summary>The result as plain tables.</summary>
    public override string ToString() => string.Join("\n\n", Tables);

    internal static Table Summary(string title, IReadOnlyList<Rssp1Result> results) => Table.Of(
        title,
        results,
        ("Connection", result => result.Name),
        ("First error", result => result.Errors.Keys.FirstOrDefault()),
        ("Resynchronisations", result => result.Resynchronisations),
        ("SSE", result => result.Requests),
        ("SSR", result => result.Answers),
        ("Output live (%)", result => result.Availability),
        ("Oldest data (ms)", result => result.Accepted == 0 ? null : result.OldestData.TotalMilliseconds),
        ("Undetected", result => result.Undetected)) with
    {
        Notes =
        [
            .. TableNotes.Warnings(results, result => result.Name, result => result.Warnings()),
            .. results.SelectMany(result => result.connection.NetworkNotes()).Distinct(),
        ],
    };

    private IEnumerable<string> Warnings()
    {
        if (runs.Count(run => run.Counts.Accepted == 0) is > 0 and var idle)
        {
            yield return "The receiver accepted no data" + (idle < runs.Count ? $" in {idle} of {runs.Count} replications" : "")
                + ", so that it was not misled says nothing of its checks.";
        }
        if (runs.Any(run => run.Failures.OfSender > 0))
            yield return $"The sending node, {connection.From}, was down: {Unsent:N0} messages were due and not sent.";
        if (runs.Any(run => run.Failures.OfReceiver > 0))
            yield return $"The receiving node, {connection.To}, was down. It has no live output until it is back in step.";
        IEnumerable<string> others =
        [
            .. Fault.Warnings(connection.Faults, connection.Duration, verdicts),
            .. verdicts.Injected == 0 ? [] : Fault.WarningsOn(connection.Network),
            .. Network.Warnings,
        ];
        foreach (string warning in others)
            yield return warning;
    }
}
