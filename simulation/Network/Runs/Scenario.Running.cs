using System.Collections.Immutable;
using SimSharp;

namespace TrainNetLab;

public sealed partial record Scenario
{
    /// <summary>A study runs its scenarios in turn, so the last few plans serve it without holding those of a thousand states.</summary>
    private static readonly List<Plan> RecentPlans = [];

    internal ImmutableArray<NodeProcess> Processes { get; private init; } = [];

    internal override bool IsPortable => Processes.IsEmpty;

    /// <summary>The scenario, checked and routed. Throws an <see cref="InputException"/> with everything that is wrong.</summary>
    internal Plan Plan
    {
        get
        {
            var review = new Review();
            return PlanWith(review) ?? throw new InputException(review.Problems);
        }
    }

    /// <summary>
    /// Adds a SimSharp process that starts at a node in each run. The scenario then runs in the caller's own process, several
    /// replications at a time, and is never cached.
    /// </summary>
    public Scenario WithProcess(string node, Func<NodeContext, IEnumerable<Event>> behaviour) =>
        this with { Processes = Processes.Add(new NodeProcess(node, behaviour)) };

    /// <summary>A copy for each unique state of the train's servers, named after it.</summary>
    public IReadOnlyList<Scenario> FailureStates() => Train is null
        ? throw new InputException($"Scenario {Name} has no train, and so no failure states. Give it one, such as Train.TwoWagon.")
        : [.. TrainStates.Of(Train).Select(state => this with { Name = state.Name, Train = Train with { Failed = state.Failed } })];

    /// <summary>The name, the duration and the size.</summary>
    public override string ToString() => $"{Name}: {Duration}, "
        + (Train is null ? "" : $"a train of {Train.Wagons} wagons, ")
        + $"{Nodes.Length} nodes, {Links.Length} links, {Flows.Length} flows";

    /// <summary>Everything that is wrong with the scenario.</summary>
    internal IReadOnlyList<Problem> Problems()
    {
        var review = new Review();
        PlanWith(review);
        return review.Problems;
    }

    internal override void Check() => _ = Plan;

    internal override RunOutput Run(int replication, CancellationToken cancellation) =>
        new ScenarioRun(Plan, replication).Run(cancellation);

    internal override IResultBuilder<ScenarioResult> NewResult() => new ResultBuilder(Plan);

    internal override Table Compare(IReadOnlyList<ScenarioResult> results) => ResultTables.Compare(results);

    private Plan? PlanWith(Review review)
    {
        lock (RecentPlans)
        {
            if (RecentPlans.Find(plan => ReferenceEquals(plan.Scenario, this)) is { } known)
                return known;
        }
        if (Planner.Make(this, review) is not { } made)
            return null;
        lock (RecentPlans)
        {
            RecentPlans.Insert(0, made);
            if (RecentPlans.Count > 24)
                RecentPlans.RemoveAt(RecentPlans.Count - 1);
        }
        return made;
    }
}
