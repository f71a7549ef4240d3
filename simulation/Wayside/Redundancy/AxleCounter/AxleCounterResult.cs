namespace TrainNetLab.Wayside;

/// <summary>What an axle counter's sections read, what its diagnostic module gathered, and what came of any injected faults.</summary>
public sealed class AxleCounterResult : ITracedResult
{
    private static readonly Correction LateStart =
        new(1, "An axle counter's section that is still disturbed a time-out after the start counts a disturbance.");

    private static readonly Correction TrainsTogether =
        new(1, "The time for which a section read clear under a train runs on from one train to the next, "
            + "if they share the section.");

    private readonly AxleCounter counter;
    private readonly Verdicts verdicts;
    private readonly Table diagnosis;
    private readonly List<int> neverInContact;

    internal AxleCounterResult(AxleCounter counter, IReadOnlyList<AxleOutcome> runs, RunTotals totals)
    {
        (this.counter, Fingerprint) = (counter, totals.Fingerprint);
        diagnosis = new Diagnosis(counter, runs[0].Diagnostics).ToTable(runs.Count);
        Trace = runs[0].Trace with { Name = counter.Name };
        verdicts = Verdicts.Sum(runs.Select(run => run.Verdicts));
        List<SectionResult> all = [.. runs.SelectMany(run => run.Sections)];
        neverInContact = [.. all.Where(record => record.Disturbed == counter.Duration).Select(record => record.Section).Order()];
        Sections =
        [
            .. all.GroupBy(record => record.Section).Select(records => new SectionResult(
                records.Key,
                Mean(records.Select(record => record.Clear)),
                Mean(records.Select(record => record.Occupied)),
                Mean(records.Select(record => record.Disturbed)),
                records.Sum(record => record.Disturbances),
                records.Max(record => record.LongestFalseClear))),
        ];
        if (all.Any(record => record.StartedLate))
            LateStart.Note();
        if (Sections.Any(section => counter.TrainsInside(section.Section).Count < counter.Trains.Count))
            TrainsTogether.Note();

        static Time Mean(IEnumerable<Time> times) => new((long)times.Average(time => (double)time.Picoseconds));
    }

    /// <summary>The experiment's name.</summary>
    public string Name => counter.Name;

    /// <summary>What each section read.</summary>
    public IReadOnlyList<SectionResult> Sections { get; }

    /// <summary>What came of the experiment's <see cref="AxleCounter.Faults"/>, for each threat.</summary>
    public IReadOnlyList<ThreatCount> Threats => verdicts.Threats;

    /// <summary>How many faults went undetected, plus each use of wrong or late data that the network itself caused.</summary>
    public long Undetected => verdicts.Hazards;

    /// <inheritdoc/>
    public ProtocolTrace Trace { get; }

    /// <inheritdoc/>
    public string Fingerprint { get; }

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables => [SectionTable(), diagnosis, .. verdicts.TablesIfAny(Name)];

    /// <summary>The result as plain tables.</summary>
    public override string ToString() => string.Join("\n\n", Tables);

    internal static Table Summary(IReadOnlyList<AxleCounterResult> results) => Table.Of(
        "Axle counters",
        results,
        ("Counter", result => result.Name),
        ("Disturbances", result => result.Sections.Sum(section => section.Disturbances)),
        ("Disturbed (s)", result => result.Sections.Sum(section => section.Disturbed.TotalSeconds)),
        ("Longest clear under a train (ms)", result => result.Sections.Max(result.FalseClearMilliseconds)),
        ("Undetected", result => result.Undetected)) with
    {
        Notes = [.. TableNotes.Warnings(results, result => result.Name, result => result.Warnings())],
    };

    private List<string> Warnings()
    {
        List<string> warnings = [.. counter.Warnings(), .. Fault.Warnings(counter.Faults, counter.Duration, verdicts)];
        if (verdicts.Injected > 0)
            warnings.AddRange(Fault.WarningsOn(ModuleLayout.Of(counter)));
        if (TableNotes.List(neverInContact.Select(section => $"{section}")) is not "" and var sections)
            warnings.Add($"These sections read disturbed from start to end: {sections}.");
        foreach (var (index, train) in counter.Trains.Index().Where(train => train.Item.Start >= counter.Duration))
            warnings.Add($"Train {index + 1} starts at {train.Start}, when the run has ended. Lengthen the duration.");
        return warnings;
    }

    private Table SectionTable() => Table.Of(
        $"{Name}: what each section read",
        Sections,
        ("Section", s => s.Section),
        ("Clear (s)", s => s.Clear.TotalSeconds),
        ("Occupied (s)", s => s.Occupied.TotalSeconds),
        ("Disturbed (s)", s => s.Disturbed.TotalSeconds),
        ("Disturbances", s => s.Disturbances),
        ("Longest clear under a train (ms)", s => FalseClearMilliseconds(s))) with
    {
        Notes =
        [
            $"A section may read clear under a train for the time-out and a period: {counter.Timeout + counter.Period}.",
            .. Warnings().Select(warning => $"Warning: {warning}"),
        ],
    };

    /// <summary>A section that no train reached was not put to this test.</summary>
    private double? FalseClearMilliseconds(SectionResult section) =>
        counter.TrainsInside(section.Section).Any(train => train.From < counter.Duration)
            ? section.LongestFalseClear.TotalMilliseconds
            : null;
}
