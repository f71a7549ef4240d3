using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>One unique state of the train's servers.</summary>
/// <param name="Name">The live servers, such as KiEjS.</param>
/// <param name="Failed">Failures that lead to it, in their order.</param>
/// <param name="Count">How many states it stands for.</param>
internal sealed record TrainState(string Name, ImmutableArray<string> Failed, double Count);

/// <summary>Finds a train's unique states. Two states are one if swapping like wagons turns one into the other.</summary>
internal static class TrainStates
{
    public const int Most = 1_000;

    private const string Letters = "ijklmnopqrstuvwxyz";

    private static readonly Correction Mirrors = new(1,
        "Mirror states now count as one only if the whole scenario treats their wagons alike.");

    /// <summary>Every state that failures of controllers and entertainment servers can reach, the best entertained first.</summary>
    public static IReadOnlyList<TrainState> Of(Scenario scenario)
    {
        var (review, train) = (new Review(), scenario.Train!);
        if (!NullRules.Check(review, scenario) || !TrainRules.Check(review, train))
            throw new InputException(review.Problems);
        var symmetry = SymmetryOf(scenario);
        var kinds = symmetry.Kinds;
        RequireFew(train, symmetry);
        return [.. Explore(train, state => Signature(state, kinds))
            .Select(failed => (Train: train with { Failed = failed }, State: new Failover(train with { Failed = failed })))
            .OrderByDescending(found => Enumerable.Range(0, train.Wagons).Count(wagon => found.State.IsLive(Failover.E(wagon))))
            .ThenBy(found => found.Train.Failed.Length)
            .ThenByDescending(found => Signature(found.State, kinds), StringComparer.Ordinal)
            .Select(found => Describe(found.Train, found.State, symmetry))];
    }

    public static void RequireFew(Train train, WagonSymmetry symmetry)
    {
        var alike = symmetry.Kinds.CountBy(kind => kind).Select(like => like.Value);
        double count = train.Supervisor == Supervisor.Active
            ? alike.Aggregate(1.0, (all, n) => all * (n + 1) * (n + 2) * (n + 3) / 6)
            : symmetry.Kinds.Chunk(2).Aggregate(1.0, (all, pair) => all * (pair is [var one, var other] ? one == other ? 11 : 18 : 4));
        if (count > Most)
        {
            throw new InputException($"A train of these {train.Wagons} wagons has more than {Most:N0} unique states. "
                + "Give it fewer wagons, treat more of them alike, or run chosen states with Failed.");
        }
    }

    /// <summary>The state that a train is in.</summary>
    public static TrainState Current(Train train, WagonSymmetry symmetry) => Describe(train, new Failover(train), symmetry);

    /// <summary>The symmetry of a scenario's wagons, which may be less than that of its train alone.</summary>
    public static WagonSymmetry SymmetryOf(Scenario scenario)
    {
        var symmetry = WagonSymmetry.Of(scenario);
        if (!symmetry.Kinds.SequenceEqual(WagonSymmetry.Of(scenario.Train!).Kinds))
            Mirrors.Note();
        return symmetry;
    }

    /// <summary>
    /// For a study of states whose scenarios set like wagons apart: what the letters mean, and whether mirror states are missing.
    /// </summary>
    public static IEnumerable<string> NotesOn(IReadOnlyList<Scenario> study)
    {
        var states = study.Select(scenario => (
            scenario.Name,
            Own: Current(scenario.Train!, WagonSymmetry.Of(scenario)),
            OfTrain: Current(scenario.Train!, WagonSymmetry.Of(scenario.Train!)))).ToList();
        if (!states.TrueForAll(state => state.Name == state.Own.Name || state.Name == state.OfTrain.Name)
            || states.TrueForAll(state => state.Own.Count == state.OfTrain.Count))
        {
            yield break;
        }
        yield return "The scenario sets some wagons apart, so their mirror states count separately."
            + (WagonSymmetry.Of(study[0].Train!).HoldTheSame ? " In a state's name, i is wagon 1, j is wagon 2, and so on." : "");
        double missing = states.GroupBy(state => state.OfTrain.Name)
            .Sum(mirrors => mirrors.First().OfTrain.Count - mirrors.DistinctBy(state => state.Own.Name).Sum(state => state.Own.Count));
        if (missing > 0)
        {
            yield return FormattableString.Invariant(
                $"Warning: {missing:N0} of the mirror states are missing here, and may give other results. ")
                + "Make the additions to the scenario first, and then call its FailureStates().";
        }
    }

    /// <summary>Tries every order of failures, and follows each signature once. The last wagon fails first, so that i is wagon 1.</summary>
    private static IEnumerable<ImmutableArray<string>> Explore(Train train, Func<Failover, string> signature)
    {
        HashSet<string> seen = [];
        var queue = new Queue<ImmutableArray<string>>([[]]);
        while (queue.TryDequeue(out var failed))
        {
            var state = new Failover(train with { Failed = failed });
            if (!seen.Add(signature(state)))
                continue;
            yield return failed;
            foreach (int server in Enumerable.Range(0, state.S).Reverse().Where(state.IsLive).OrderBy(server => server % 2))
                queue.Enqueue(failed.Add(state.NameOf(server)));
        }
    }

    private static TrainState Describe(Train train, Failover state, WagonSymmetry symmetry)
    {
        var (wagons, kinds) = (Enumerable.Range(0, train.Wagons).ToList(), symmetry.Kinds);
        bool lettered = symmetry.HoldTheSame && train.Wagons <= Letters.Length;
        bool isPassive = train.Supervisor == Supervisor.Passive;
        var order = lettered && (symmetry.AllAlike || isPassive)
            ? [.. wagons.OrderBy(wagon => kinds[wagon]).ThenByDescending(wagon => Condition(state, wagon), StringComparer.Ordinal)]
            : wagons;
        string name = Live('K', Failover.K) + Live('E', Failover.E) + (state.IsLive(state.S) ? "S" : "");
        foreach (int[] pair in Enumerable.Range(0, state.S).Chunk(4).Where(pair => isPassive && pair.Length == 4))
        {
            if (Array.FindAll(pair, state.IsLive) is [var last] && last % 2 == 1)
                name += state.DriverOf(last / 2) == last ? "-own" : "-other";
        }
        // The ways to deal the wagons' conditions among like wagons: a multinomial coefficient for each kind.
        double count = 1;
        foreach (var like in wagons.GroupBy(wagon => kinds[wagon]))
        {
            int dealt = 0;
            foreach (int nth in like.CountBy(wagon => Condition(state, wagon)).SelectMany(same => Enumerable.Range(1, same.Value)))
                count = count * ++dealt / nth;
        }
        return new TrainState(name.Length == 0 ? "none" : name, train.Failed, count);

        string Live(char letter, Func<int, int> server) => string.Concat(order.Index().Where(wagon => state.IsLive(server(wagon.Item)))
            .Select(wagon => lettered ? $"{letter}{Letters[wagon.Index]}" : $"{letter}{wagon.Item + 1}"));
    }

    private static string Signature(Failover state, IReadOnlyList<int> kinds) =>
        string.Join(' ', kinds.Select((kind, wagon) => $"{Condition(state, wagon)}/{kind}").OrderDescending(StringComparer.Ordinal));

    /// <summary>Which of a wagon's servers live, and how early a choice drives it.</summary>
    private static string Condition(Failover state, int wagon) =>
        $"{(state.IsLive(Failover.K(wagon)) ? 1 : 0)}{(state.IsLive(Failover.E(wagon)) ? 1 : 0)}"
        + (state.DriverOf(wagon) is { } driver ? 9 - Array.IndexOf(state.Choices(wagon), driver) : 0);
}
