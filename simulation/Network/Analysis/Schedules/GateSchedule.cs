namespace TrainNetLab;

/// <summary>Offsets and gate lists that a check has confirmed; or the conflicts for which there are none.</summary>
public sealed class GateSchedule : IResult
{
    private const int MostConflicts = 50;

    private readonly Scenario original;

    internal GateSchedule(Scenario scenario, ScheduleGoal goal, IEnumerable<ScheduleConflict> conflicts) =>
        (original, Goal, Conflicts) = (scenario, goal, [.. conflicts.OrderByDescending(conflict => conflict.IsProven)]);

    internal GateSchedule(ScheduleDraft draft) : this(draft.Original, draft.Goal, []) => Draft = draft;

    /// <summary>What was asked for, with the clock error and the tick that were used.</summary>
    public ScheduleGoal Goal { get; }

    /// <summary>Whether there is a schedule.</summary>
    public bool IsFound => Draft is not null;

    /// <summary>The scenario with the offsets and gate lists in it.</summary>
    /// <exception cref="InputException">No schedule was found. The message holds the conflicts.</exception>
    public Scenario Scenario => Found.Scenario;

    /// <summary>Why there is no schedule, proven conflicts first; empty if there is one.</summary>
    public IReadOnlyList<ScheduleConflict> Conflicts { get; }

    /// <summary>Whether it is proven that no schedule exists on these paths.</summary>
    public bool IsProvenImpossible => Conflicts.Any(conflict => conflict.IsProven);

    /// <inheritdoc/>
    public string Fingerprint => (Draft is null ? Conflicts.SelectMany(conflict => conflict.Flows.Concat(conflict.Links)) : Draft.Flows
        .Select(one => one.Offset)
        .Concat(Draft.Lists.Values.SelectMany(list => list.Entries.Select(entry => entry.For.Picoseconds).Append(list.Offset)))
        .Select(time => FormattableString.Invariant($"{time} "))).Aggregate(new Fingerprinter(), (hash, text) => hash.Add(text)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables => Draft is null ? [ConflictTable()] : [FlowTable(Draft), PortTable(Draft)];

    internal ScheduleDraft? Draft { get; }

    internal ScheduleDraft Found => Draft
        ?? throw new InputException([new Problem(Verdict), .. Conflicts.Select(conflict => new Problem(conflict.ToString()))]);

    /// <summary>What the schedule changed besides offsets and gates, and what it does not answer for.</summary>
    internal IEnumerable<string> Warnings => Draft is null ? [] : WarningsOf(Draft);

    private string Verdict => IsProvenImpossible
        ? $"It is proven that priority {Goal.Priority} of {original.Name} has no schedule on these paths."
        : $"No schedule was found for priority {Goal.Priority} of {original.Name}. It is not proven that none exists.";

    /// <summary>The tables as plain text.</summary>
    public override string ToString() => string.Join("\n\n", Tables);

    private Table ConflictTable() => Table.Of($"Conflicts in {original.Name}", Conflicts.Take(MostConflicts).Index(),
        ("Conflict", row => row.Index + 1),
        ("Flows", row => ScheduleConflicts.Names(row.Item.Flows)),
        ("Links", row => ScheduleConflicts.Names(row.Item.Links)),
        ("Proven", row => row.Item.IsProven)) with
    {
        Notes =
        [
            Verdict, .. Conflicts.Take(MostConflicts).Select((conflict, index) => $"{index + 1}. {conflict.Reason}"),
            .. Conflicts.Count > MostConflicts ? [$"These are the first {MostConflicts} of {Conflicts.Count:N0}."] : Array.Empty<string>(),
        ],
    };

    private Table FlowTable(ScheduleDraft draft) => Table.Of($"Schedule of priority {Goal.Priority} in {original.Name}", draft.Flows,
        ("Flow", one => one.Flow.Name),
        ("Period (µs)", one => new Time(one.Flow.Period).TotalMicroseconds),
        ("Offset (µs)", one => new Time(one.Offset).TotalMicroseconds),
        ("Delay (µs)", one => new Time(one.Flow.Delay).TotalMicroseconds),
        ("Deadline (µs)", one => one.Flow.Route!.Flow.Deadline?.TotalMicroseconds)) with
    {
        ThreeDecimals = [2, 3],
        RoundsUp = true,
        Notes =
        [
            "Checked: no jitter, no late message and no full buffer, with the other traffic at its worst"
                + (Goal.ClockError > Time.Zero ? $", and every window is met while clocks differ by at most {Goal.ClockError}." : "."),
            .. Warnings.Select(warning => $"Warning: {warning}"),
        ],
    };

    private Table PortTable(ScheduleDraft draft) => Table.Of("Gate lists", draft.Lists,
        ("Port", list => original.Plan.Topology.Label(list.Key)),
        ("Cycle (µs)", list => new Time(list.Value.Cycle).TotalMicroseconds),
        ("Entries", list => list.Value.Entries.Length),
        ("Room for others (%)", list => list.Value.Room * 100),
        ("Longest gap (µs)", list => new Time(list.Value.Gaps.Count > 0 ? list.Value.Gaps[0] : 0).TotalMicroseconds));

    private IEnumerable<string> WarningsOf(ScheduleDraft draft)
    {
        var plan = original.Plan;
        (string Text, Func<int, bool> Applies)[] changes =
        [
            ("The earlier gate lists are replaced", port => plan.ConfigOf(port).Gates is not null),
            ($"Priority {Goal.Priority} loses its idle slope", port => plan.ConfigOf(port).IdleSlopes?.ContainsKey(Goal.Priority) == true),
            ($"Priority {Goal.Priority} becomes express", port => plan.ConfigOf(port).Express != Scenario.Plan.ConfigOf(port).Express),
            ($"Priority {Goal.Priority} gets a buffer of its own", port =>
                plan.ConfigOf(port).Buffers?.GetValueOrDefault(Goal.Priority) != Scenario.Plan.ConfigOf(port)
                    .Buffers?.GetValueOrDefault(Goal.Priority)),
        ];
        foreach (var (text, applies) in changes.Where(change => draft.Lists.Keys.Any(change.Applies)))
            yield return $"{text} at {ScheduleConflicts.Names(draft.Lists.Keys.Where(applies).Select(plan.Topology.Label))}.";
        if (!draft.IsAligned)
        {
            yield return "No schedule was found in which all copies of a multicast arrive together. Each destination has a steady delay of "
                + "its own, and a run's jitter, which is taken over all of them, shows the difference.";
        }
        if (!ReferenceEquals(ScheduleCheck.Undisturbed(original), original))
            yield return "The check leaves out the scenario's faults and lossy links.";
        if (Scheduler.MayStray(plan))
        {
            yield return "The schedule is for the intact network. After a recovery or a takeover, frames can miss their windows, and "
                + "then go by their priority. Run its failure states to see whether deadlines still hold.";
        }
        foreach (string warning in Scenario.Plan.Warnings)
            yield return warning;
    }
}
