using System.Collections;

namespace TrainNetLab;

/// <summary>
/// A scenario's failure states. Run it as a whole for cut sets and probabilities. As a list, it holds a scenario for each unique state.
/// </summary>
public sealed partial class StateSpace : IReadOnlyList<Scenario>
{
    /// <summary>The most states, and the most states times flows, of each of which a study keeps about a hundred bytes.</summary>
    internal const int MostStates = 100_000, MostCells = 4_000_000;

    private List<StateClass>? merged;

    internal StateSpace(Scenario scenario, int? upTo, double? downTo, bool simulateAll)
    {
        var failures = scenario.Failures ?? new();
        if ((upTo, downTo) is not (null, null))
            failures = failures with { UpTo = upTo, DownTo = downTo };
        (Scenario, SimulatesAll) = (scenario with { Failures = failures }, simulateAll);
        var plan = Scenario.Plan;
        var servers = scenario.Parts.OfType<IFallibleLayout>().SelectMany(layout => layout.Servers)
            .Concat(plan.Scenario.Services.SelectMany(service => service.Servers))
            .Concat(scenario.Safety.SelectMany(connection => connection.DuplicatedNodes));
        Parts = failures.Parts.IsEmpty
            ? FailureRules.Usual(plan.Topology, failures, servers)
            : FailureRules.Check(new Review(), plan.Topology, failures);
        Rows = [.. plan.Series.Where(series => series.Kind is SeriesKind.Messages or SeriesKind.Loop)];
        if (Parts.Count is 0 or > FailureRules.MostParts)
        {
            throw new InputException(FormattableString.Invariant($"Scenario {scenario.Name} has {Parts.Count:N0} parts that can fail. ")
                + $"List 1 to {FailureRules.MostParts:N0} under \"failures\", as in \"parts: [{{ node: a }}, {{ link: [a, b] }}]\".");
        }
        if (failures.DownTo is not null && Parts.FirstOrDefault(part => part.Odds is null) is { } unrated)
            throw new InputException($"Down-to needs probabilities, and {unrated.Name} has no rate and repair. Give those, or use up-to.");
        UpTo = failures.UpTo ?? (failures.DownTo is null ? 2 : Parts.Count);
        Sets = new StateSets(Parts, UpTo, failures.DownTo, Math.Min(MostStates, MostCells / Math.Max(1, Rows.Count)));
    }

    /// <summary>The intact scenario.</summary>
    public Scenario Scenario { get; }

    /// <summary>How many unique states there are.</summary>
    public int Count => Classes().Count;

    internal IReadOnlyList<StatePart> Parts { get; }

    /// <summary>The rows of each state's results.</summary>
    internal IReadOnlyList<Series> Rows { get; }

    internal StateSets Sets { get; }

    internal int UpTo { get; }

    internal bool SimulatesAll { get; }

    /// <summary>What is covered, such as "12 parts, up to 2 at once".</summary>
    internal string Extent => FormattableString.Invariant($"{Parts.Count:N0} {Figures.Noun(Parts.Count, "part")}")
        + (UpTo < Parts.Count ? $", up to {UpTo} at once" : "")
        + (Scenario.Failures!.DownTo is { } least ? FormattableString.Invariant($", down to a probability of {least:0.###e0}") : "");

    /// <summary>A unique state, as a scenario that is named after the parts that are down.</summary>
    public Scenario this[int index] => ScenarioOf(Classes()[index].Set);

    /// <inheritdoc/>
    public IEnumerator<Scenario> GetEnumerator() => Classes().Select(state => ScenarioOf(state.Set)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>How many states there are, and of what.</summary>
    public override string ToString() => FormattableString.Invariant($"{Scenario.Name}: {Sets.Count:N0} failure states of {Extent}");

    /// <summary>A test of the user's own can tell any states apart, so with one, none is merged or skipped.</summary>
    internal List<StateClass> Classes(bool hasOwnTest = false, CancellationToken cancellation = default) => SimulatesAll || hasOwnTest
        ? [.. Enumerable.Range(0, Sets.Count).Select(set => new StateClass([new(set, null)]))]
        : merged ??= StateClass.AllOf(this, cancellation);

    internal IReadOnlyList<string> NamesOf(int set) => [.. Sets[set].Select(part => Parts[part].Name)];

    internal string NameOf(int set) => set == 0 ? "intact" : string.Join(" + ", NamesOf(set));

    internal IEnumerable<Outage> OutagesOf(int set) => Sets[set].SelectMany(part => Parts[part].Outages);

    internal Scenario ScenarioOf(int set)
    {
        var state = Scenario with { Name = NameOf(set), Failures = null };
        return state.Parts.OfType<IFallibleLayout>().FirstOrDefault() is { } layout
            ? layout.Settle(state, [.. OutagesOf(set)])
            : state with { Faults = [.. state.Faults, .. OutagesOf(set)] };
    }

    internal int RowNamed(string flow) => Rows.Index().Where(row => row.Item.Name == flow).Select(row => (int?)row.Index).FirstOrDefault()
        ?? throw new InputException($"{Scenario.Name} has no flow \"{flow}\". {Spelling.Suggest(flow, Rows.Select(row => row.Name))}");
}

public sealed partial record Scenario
{
    /// <summary>
    /// The states in which some of the parts in <see cref="Failures"/> are down. With neither limit, those of <see cref="Failures"/> hold.
    /// </summary>
    /// <param name="upTo">How many parts are down at once, at most.</param>
    /// <param name="downTo">The probability below which a state is left out.</param>
    /// <param name="simulateAll">Whether to simulate even states that are disconnected, or that mirror or equal another.</param>
    public StateSpace FailureStates(int? upTo = null, double? downTo = null, bool simulateAll = false) =>
        new(this, upTo, downTo, simulateAll);
}
