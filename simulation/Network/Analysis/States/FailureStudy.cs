namespace TrainNetLab;

/// <summary>Where a network breaks: which failure states miss a deadline, and how likely they are.</summary>
public sealed class FailureStudy : IResult
{
    private readonly WeightedDelays[]? delays;

    internal FailureStudy(StateSpace space, IReadOnlyList<FailureState> states, WeightedDelays[]? delays, int replications, string runs)
    {
        (Space, this.delays, Replications, Verdicts) = (space, delays, replications, new StateVerdicts(space, states));
        States = new(states, state => state.Name, _ => StateTables.States(this));
        CutSets = new(Verdicts.CutSets(), cut => cut.ToString(), _ => StateTables.CutSets(this));
        Importance = new(Verdicts.Importance(), part => part.Part, _ => StateTables.Importance(this));
        Fingerprint = states.Aggregate(new Fingerprinter().Add(runs),
            (hash, state) => hash.Add(state.Count).Add(state.Probability ?? double.NaN).Add(state.Verdict)).ToString();
    }

    /// <summary>The scenario's name.</summary>
    public string Name => Space.Scenario.Name;

    /// <summary>The unique states, those with the fewest parts down first.</summary>
    public Listing<FailureState> States { get; }

    /// <summary>The minimal cut sets among the states that were run: all of them, not one for each symmetry.</summary>
    public Listing<CutSet> CutSets { get; }

    /// <summary>The parts whose failure alone makes the network fail.</summary>
    public IReadOnlyList<string> SinglePointsOfFailure => [.. CutSets.Where(cut => cut.Parts.Count == 1).Select(cut => cut.Parts[0])];

    /// <summary>How much the network depends on each part, the most important first.</summary>
    public Listing<PartImportance> Importance { get; }

    /// <summary>The long-run share of time in which the network fails; null unless every part has a rate and a repair.</summary>
    public Unavailability? Unavailability => Verdicts.Unavailability;

    /// <summary>What a reader of the numbers alone would not know.</summary>
    public IReadOnlyList<string> Warnings => field ??= PlanWarnings.Capped([.. StateTables.Warnings(this)]);

    /// <inheritdoc/>
    public string Fingerprint { get; }

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        StateTables.Summary(this), .. CutSets.Tables, .. Importance.Tables,
        StateTables.Worst(Space, WorstState.AllOf(Space, States, null), withBounds: false), .. States.Tables,
    ];

    internal StateSpace Space { get; }

    internal StateVerdicts Verdicts { get; }

    internal int Replications { get; }

    internal bool HasOwnTest => States[0].Run!.Succeeds is not null;

    /// <summary>The state with this name, such as <c>study["c1 + s2"]</c>, or the one that stands for it.</summary>
    public FailureState this[string name] =>
        States.FirstOrDefault(state => state.Class.Members.Exists(member => Space.NameOf(member.Set) == name)) ?? States[name];

    /// <summary>A flow's delays over all states, weighted by their probabilities.</summary>
    public WeightedDelays Delays(string flow) => delays?[Space.RowNamed(flow)]
        ?? throw new InputException($"The states of {Name} have no probabilities. Give every part a rate and a repair.");

    /// <summary>The worst state for each flow, simulated and by bound. It computes the bounds of every state that was simulated.</summary>
    public Listing<WorstState> WorstStates(CancellationToken cancellation = default)
    {
        Dictionary<StateClass, Time?[]> bounds;
        try
        {
            bounds = States.Where(state => state.Class.IsSimulated).AsParallel().WithCancellation(cancellation)
                .Select(state => (state.Class, BoundsOf(state))).ToList().ToDictionary();
        }
        catch (AggregateException e) when (e.InnerException is InputException refusal)
        {
            throw new InputException(refusal.Problems);
        }
        var worst = WorstState.AllOf(Space, States, (state, row) => bounds[state.Class.SameAs ?? state.Class][row]);
        return new(worst, flow => flow.Flow, all => StateTables.Worst(Space, all, withBounds: true));

        Time?[] BoundsOf(FailureState state)
        {
            var flows = state.Scenario.Bounds(cancellation).Flows.ToDictionary(flow => flow.Name, flow => flow.Delay);
            return [.. Space.Rows.Select(row => flows.GetValueOrDefault(row.Name))];
        }
    }

    /// <summary>The tables as plain text.</summary>
    public override string ToString() => string.Join("\n\n", Tables);
}
