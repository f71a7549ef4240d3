namespace TrainNetLab.Dependability;

/// <summary>The Markov chain of a study of failure states, in which each part fails and is repaired by itself.</summary>
public static class StateChains
{
    private const string Works = "works", Fails = "fails", MayFail = "may-fail", NotRun = "(not run)";

    /// <summary>The chain's state for all those that the study does not cover.</summary>
    private const int Beyond = -1;

    /// <summary>
    /// A state for each set of parts that the study covers, and one for all others. Its labels are <c>works</c>, <c>fails</c> and
    /// <c>may-fail</c>, which adds what was not run or not decided. A part without a repair stays down.
    /// </summary>
    public static MarkovChain Chain(this FailureStudy study)
    {
        var (space, sets) = (study.Space, study.Space.Sets);
        if (space.Parts.FirstOrDefault(part => part.Rate is null) is { } unrated)
            throw new InputException($"A chain needs rates, and {unrated.Name} has none. Give it one, such as \"rate: 1e-5 /h\".");
        return MarkovChain.Generate(0, set => set == Beyond ? Returns() : Jumps(set), set => set == Beyond ? NotRun : space.NameOf(set))
            .Named(study.Name)
            .WithLabel(Works, set => Verdict(set) == false)
            .WithLabel(Fails, set => Verdict(set) == true)
            .WithLabel(MayFail, set => Verdict(set) != false);

        bool? Verdict(int set) => set == Beyond ? null : study.Verdicts.Fails(set);

        IEnumerable<(int To, Rate Rate)> Jumps(int set)
        {
            double leaving = 0;
            foreach (var (index, part) in space.Parts.Index())
            {
                if (sets[set].Contains(index))
                    yield return (sets.Without(set, index), new Rate(1 / part.Repair?.Hours ?? 0).Named($"{part.Name} repair"));
                else if (sets.With(set, index) is { } next)
                    yield return (next, new Rate(part.Rate!.Value.PerHour).Named($"{part.Name} failure"));
                else
                    leaving += part.Rate!.Value.PerHour;
            }
            yield return (Beyond, new Rate(leaving));
        }

        // As much flows back to each state as leaves it, so the long-run share of every state stays exact.
        IEnumerable<(int, Rate)> Returns() => sets.NotCovered is not > 0 ? [] : Enumerable.Range(0, sets.Count).Select(set =>
            (set, Jumps(set).Last().Rate.EventsPerHour * sets.Probability(set) / sets.NotCovered is >= 1e-100 and var rate
                ? new Rate(rate)
                : Rate.Zero));
    }

    /// <summary>The mean time to the network's first failure, and the chance that it has none within a mission.</summary>
    public static Findings Reliability(this FailureStudy study, Duration mission)
    {
        var chain = study.Chain();
        (string Name, string Label)[] readings = chain.States.Contains(NotRun) || study.States.Any(state => state.Fails is null)
            ? [("At worst", MayFail), ("By the states that were run", Fails)]
            : [("All states", Fails)];
        var rows = readings.Select(row => (row.Name, Mean: chain.MeanTimeTo(row.Label), Loss: chain.Reach(row.Label, mission))).ToList();
        var table = Table.Of($"{study.Name}: reliability over {mission}", rows,
            ("Reading", row => row.Name),
            ("Mean time to failure (h)", row => row.Mean.Value),
            ("Reliability", row => row.Loss.Complement),
            ("Fails within the mission", row => row.Loss.Value));
        return new Findings(table with
        {
            Notes =
            [
                .. study.Warnings.Select(warning => $"Warning: {warning}"),
                "The network starts intact. A takeover or a recovery counts as no failure, however long its gap.",
                .. rows.Skip(1).Select(_ =>
                    "At worst, every state that was not run or not decided fails. In the other reading, none does."),
            ],
        });
    }
}
