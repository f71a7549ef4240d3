namespace TrainNetLab;

/// <summary>Boils each state's result down as it comes. The whole results of thousands of states would not fit in memory.</summary>
internal sealed class StateCollector
{
    private readonly StateSpace space;
    private readonly List<StateClass> classes;
    private readonly Func<ScenarioResult, bool>? succeeds;
    private readonly ILookup<StateClass, StateMember> standsFor;
    private readonly Dictionary<StateClass, StateRun> runs = [];
    private readonly WeightedDelays[]? delays;
    private readonly Fingerprinter fingerprint = new();

    public StateCollector(StateSpace space, Func<ScenarioResult, bool>? succeeds, CancellationToken cancellation)
    {
        (this.space, this.succeeds, classes) = (space, succeeds, space.Classes(succeeds is not null, cancellation));
        ToSimulate = classes.FindAll(state => state.IsSimulated);
        standsFor = classes.SelectMany(state => state.Members, (state, member) => (state, member))
            .ToLookup(one => one.state.SameAs ?? one.state, one => one.member);
        if (space.Sets.NotCovered is not { } notCovered)
            return;
        delays = [.. space.Rows.Select(row => new WeightedDelays(row, notCovered))];
        foreach (var state in classes.Where(state => state.CutOff is not null))
        {
            var lost = state.CutOff!.Where(cut => cut.IsWhole).Select(cut => cut.Row).ToHashSet();
            Weigh(state, (flow, row, probability) => flow.AddSkipped(lost.Contains(row), probability));
        }
    }

    public List<StateClass> ToSimulate { get; }

    /// <summary>Adds a state. The user's own test of success, if there is one, needs its whole result.</summary>
    public void Add(StateClass state, StateDigest digest, ScenarioResult? result = null)
    {
        fingerprint.Add(digest.Fingerprint);
        runs[state] = digest.Run with { Succeeds = succeeds?.Invoke(result!) };
        if (delays is not null)
            Weigh(state, (flow, row, probability) => flow.Add(digest.Run.Flows[row], digest.Delays[row], probability));
    }

    public FailureStudy Build(int replications) => new(space,
        classes.ConvertAll(state => new FailureState(space, state, runs.GetValueOrDefault(state.SameAs ?? state))),
        delays, replications, fingerprint.ToString());

    private void Weigh(StateClass state, Action<WeightedDelays, int, double> add)
    {
        foreach (var member in standsFor[state])
        {
            for (int row = 0; row < delays!.Length; row++)
                add(delays[member.RowOf(row)], row, space.Sets.Probability(member.Set)!.Value);
        }
    }
}
