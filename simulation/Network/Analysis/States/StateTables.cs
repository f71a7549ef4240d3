using static System.FormattableString;

namespace TrainNetLab;

/// <summary>The tables and warnings of a study of failure states.</summary>
internal static class StateTables
{
    private const int MostNamed = 12;

    public static Table Summary(FailureStudy study)
    {
        var (space, states) = (study.Space, study.States);
        List<(string Name, string Value)> rows =
        [
            ("States", Invariant(
                $"{space.Sets.Count:N0}, of which {states.Where(state => state.Fails == true).Sum(state => state.Count):N0} fail")),
            ("Minimal cut sets", Invariant($"{study.CutSets.Count:N0}")),
            ("Single points of failure", study.SinglePointsOfFailure is [_, ..] single ? Figures.List(single, MostNamed) : "none"),
        ];
        if (study.Unavailability is { } unavailability)
            rows.Add(("Unavailability", unavailability.ToString()));
        (int Count, string Why)[] skipped =
        [
            (space.Sets.Count - states.Count, "mirror another"),
            (states.Count(state => state.Class.CutOff is not null), "are disconnected"),
            (states.Count(state => state.Class.SameAs is not null), "equal one that was"),
        ];
        List<string> notes = [.. study.Warnings.Select(warning => $"Warning: {warning}")];
        notes.Add(study.HasOwnTest ? "A state fails if the given test of success says so."
            : "A state fails if a message with a deadline is late, lost or not sent.");
        notes.Add(Invariant($"{states.Count(state => state.Class.IsSimulated):N0} of the states were simulated, for ")
            + $"{study.Replications} {Figures.Noun(study.Replications, "replication")} of {space.Scenario.Duration} each"
            + string.Concat(skipped.Where(kind => kind.Count > 0).Select(kind => Invariant($"; {kind.Count:N0} {kind.Why}"))) + ".");
        if (study.Unavailability is var (low, high) && high > low)
            notes.Add("The unavailability's low end sums the failing states. Its high end adds all that were not run or not decided.");
        return Table.Of($"{study.Name}: {space.Extent}", rows, ("Measure", row => row.Name),
            ("Value", row => row.Value)) with
        { Notes = notes };
    }

    public static Table States(FailureStudy study) => Table.Of(Invariant($"{study.States.Count:N0} unique states"), study.States,
    [
        ("State", state => state.Name),
        ("Count", state => state.Count),
        .. If<FailureState>(study.Space.Sets.HasRates, ("Probability", state => state.Probability)),
        ("Verdict", state => state.Verdict),
        ("Missed by", state => Figures.List(state.MissedFlows, 3)),
        ("Not simulated", state => state.Skipped ?? ""),
    ]);

    public static Table CutSets(FailureStudy study) => Table.Of(
        Invariant($"{study.CutSets.Count:N0} minimal {Figures.Noun(study.CutSets.Count, "cut set")}"), study.CutSets,
        [
            ("Parts that are down", cut => cut.ToString()),
            ("Size", cut => cut.Parts.Count),
            .. If<CutSet>(study.Space.Sets.HasRates, ("Probability", cut => cut.Probability)),
        ]) with
    {
        Notes = study.Space.Sets.Count < Math.Pow(2, study.Space.Parts.Count)
            ? ["There may be more among the states that were not run."]
            : [],
    };

    public static Table Importance(FailureStudy study) => Table.Of("The importance of each part", study.Importance,
    [
        ("Part", part => part.Part),
        .. If<PartImportance>(study.Space.Sets.HasRates, ("Criticality", part => part.Criticality), ("Birnbaum", part => part.Birnbaum)),
        ("Structural", part => part.Structural),
        ("Cut sets", part => part.CutSets),
        ("Smallest cut set", part => part.SmallestCutSet),
    ]) with
    {
        Notes =
        [
            (study.Space.Sets.HasRates ? "Criticality is the share of the unavailability that would go if the part never failed. " : "")
            + "Structural is the share of the other parts' states in which its failure makes the network fail.",
        ],
    };

    public static Table Worst(StateSpace space, IReadOnlyList<WorstState> flows, bool withBounds) => Table.Of(
        "The worst state for each flow", flows.Zip(space.Rows, (flow, row) => (Flow: flow, row.Deadline)),
        [
            ("Flow", row => row.Flow.Flow),
            ("Deadline (µs)", row => row.Deadline?.TotalMicroseconds),
            ("Max (µs)", row => row.Flow.Delay?.TotalMicroseconds),
            ("In state", row => row.Flow.State),
            .. If<(WorstState Flow, Time? Deadline)>(withBounds,
                ("Bound (µs)", row => row.Flow.Bound?.TotalMicroseconds), ("Bound in state", row => row.Flow.BoundState)),
            ("States with misses", row => row.Flow.Misses),
        ]) with
    {
        ThreeDecimals = withBounds ? [2, 4] : [2],
        RoundsUp = true,
        Notes = ["Delays are those of the states that are not disconnected. A miss is a message that is late, lost or not sent."],
    };

    public static IEnumerable<string> Warnings(FailureStudy study)
    {
        var (space, intact) = (study.Space, study.States[0]);
        if (intact.Fails == true)
            yield return "The intact network fails, so its only minimal cut set is the empty one. Mend that first.";
        if (!study.HasOwnTest && space.Rows.All(row => row.Deadline is null))
            yield return "No flow has a deadline, so no state can fail. Give deadlines, or a test of success.";
        var undecided = study.States.Where(state => state.Fails is null).ToList();
        if (undecided is [var first, ..])
        {
            var silent = space.Rows.Where((row, i) => row.Deadline is not null && first.Run!.Flows[i].Due == 0).Select(row => row.Name);
            yield return Invariant($"{undecided.Sum(state => state.Count):N0} of the states are undecided, since no message of ")
                + $"{Figures.List([.. silent], MostNamed)} was due in the counted time. Lengthen the duration.";
        }
        if (!space.Sets.HasRates && space.Parts.Any(part => part.Rate is not null || part.Repair is not null))
        {
            yield return "There are no probabilities, since these parts lack a rate or a repair: "
                + $"{Figures.List([.. space.Parts.Where(part => part.Odds is null).Select(part => part.Name)], MostNamed)}.";
        }
        foreach (string warning in intact.Run!.Warnings)
            yield return warning;
        var others = study.States.Where(state => state.Class.IsSimulated)
            .SelectMany(state => state.Run!.Warnings.Except(intact.Run.Warnings), (state, warning) => (state.Name, warning));
        foreach (var warning in others.GroupBy(one => one.warning, one => one.Name))
            yield return $"In {Figures.List([.. warning], 2)}: {warning.Key}";
    }

    private static (string, Func<T, object?>)[] If<T>(bool shown, params (string, Func<T, object?>)[] columns) => shown ? columns : [];
}
