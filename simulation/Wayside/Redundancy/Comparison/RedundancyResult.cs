namespace TrainNetLab.Wayside;

/// <summary>How well a protocol carried a trial's messages. Counts are summed over both directions and all replications.</summary>
public sealed class RedundancyResult : IResult
{
    private readonly IReadOnlyList<RedundancyRun> runs;

    internal RedundancyResult(RedundancyTrial trial, IReadOnlyList<RedundancyRun> runs, RunTotals totals) =>
        (Trial, this.runs, Fingerprint) = (trial, runs, totals.Fingerprint);

    /// <summary>What was run.</summary>
    public RedundancyTrial Trial { get; }

    /// <summary>The trial's name.</summary>
    public string Name => Trial.Name;

    /// <summary>How many messages were sent.</summary>
    public long Sent => runs.Sum(run => run.Sent);

    /// <summary>How many never reached the receiving application.</summary>
    public long Lost => runs.Sum(run => run.Lost);

    /// <summary>How often that application was given a message again.</summary>
    public long Duplicates => runs.Sum(run => run.Duplicates);

    /// <summary>The share of messages that were lost, in per cent.</summary>
    public Estimate Loss => new(runs.Select(run => 100.0 * run.Lost / run.Sent), "%");

    /// <summary>Each replication's longest run of lost messages, times their period.</summary>
    public Estimate Outage => new(runs.Select(run => run.Outage.TotalMilliseconds), "ms");

    /// <summary>The longest outage in any replication.</summary>
    public Time LongestOutage => runs.Max(run => run.Outage);

    /// <summary>The mean delay of the messages that arrived, to a nanosecond.</summary>
    public Estimate MeanDelay => new(runs.Select(run => Math.Round(run.DelaySumUs / (run.Sent - run.Lost), 3)), "µs");

    /// <summary>The longest delay in any replication; null if nothing arrived.</summary>
    public Time? LongestDelay => Lost == Sent ? null : runs.Max(run => run.LongestDelay);

    /// <summary>What the protocol offers to all cables between modules together, its test and supervision frames included.</summary>
    public Estimate Bandwidth => new(runs.Select(run => run.CableBytes * 8 / 1e6 / Trial.Duration.TotalSeconds), "Mbps");

    /// <inheritdoc/>
    public string Fingerprint { get; }

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables => [Compare([this])];

    /// <summary>The first replication's runs of lost messages: at most the 500 longest, in order of time.</summary>
    internal IReadOnlyList<LostSpan> LostSpans => runs[0].Spans;

    /// <summary>The result as a plain table.</summary>
    public override string ToString() => Tables[0].ToString();

    internal static Table Compare(IReadOnlyList<RedundancyResult> results)
    {
        var table = Table.Of(
            "Delivery under each redundancy protocol",
            results,
            ("Protocol", r => r.Trial.Caption),
            ("Sent", r => r.Sent),
            ("Lost", r => r.Lost),
            ("Duplicates", r => r.Duplicates),
            ("Longest outage (ms)", r => r.LongestOutage.TotalMilliseconds),
            ("Mean delay (µs)", r => r.MeanDelay),
            ("Max delay (µs)", r => r.LongestDelay?.TotalMicroseconds),
            ("Bandwidth (Mbps)", r => r.Bandwidth.Mean));
        List<string> notes = ["Bandwidth is summed over all cables between modules, with test and supervision frames."];
        if (results.Any(r => r.Trial.A.LosesFrames || r.Trial.B.LosesFrames))
            notes.Add("Bandwidth is what the modules offer: a frame that a cut or lossy cable does not carry still counts.");
        if (results.Any(r => r.Trial.IsTimingOnly))
            notes.Add("A timing-only model's outage is an input, not a finding, and its bandwidth leaves out the protocol's own frames.");
        else if (results.Any(r => r.Trial.Recovery is not null))
            notes.Add("Recovery was not used: it sets only the timing-only models.");
        if (results.Any(r => r.Trial is { Healing: not null, IsTimingOnly: false, A: { Cuts.Count: > 0, Silent: false } }))
            notes.Add("Both ends of a cut cable know at once, and bridges take no time to act. Silent cuts take MRP and RSTP longer.");
        notes.AddRange(results.Where(r => r.Trial.Healing?.Protocol == RecoveryProtocol.Rstp)
            .SelectMany(r => r.Trial.Network().Plan.Recovery!.Notes).Distinct());
        notes.AddRange(TableNotes.Warnings(results, r => r.Trial.Caption, r => r.Warnings()));
        return table with { Notes = notes };
    }

    private IEnumerable<string> Warnings()
    {
        if (Lost == Sent)
            yield return "No message arrived.";
        else if (LostSpans.Any(span => span.Until >= Trial.Duration && span.Until - span.From == runs[0].Outage))
            yield return "The outage had not ended when the run did, so it is no recovery time. Lengthen the duration.";
        if (Trial.IsOverloaded)
            yield return "The messages and the load exceed a cable's rate, so queues grow until the end. Send less.";
        if (Trial.IsTimingOnly && Trial.A.Loss > 0)
            yield return "A timing-only model switches over only at a cut, however many frames its cable loses.";
        foreach (string warning in Trial.Warnings())
            yield return warning;
    }
}
