namespace TrainNetLab.Dependability;

/// <summary>A simulated measure of the train, averaged over its failure states by the time spent in each.</summary>
public sealed class Performability : IResult
{
    private readonly TrainDependability model;
    private readonly bool setsWagonsApart;
    private readonly List<(string State, double Share, Estimate Value)> states;

    internal Performability(TrainDependability model, IReadOnlyList<ScenarioResult> study, Func<ScenarioResult, Estimate> measure)
    {
        this.model = model;
        model.Check();
        // A result stands for its mirror states only if every scenario of the study treats those wagons alike.
        var own = WagonSymmetry.Of(model.Train);
        var scenarios = study.Select(OnOwnTrain).ToList();
        var symmetry = scenarios.Aggregate(own, (all, scenario) => all.RefinedBy(TrainStates.SymmetryOf(scenario).Kinds));
        setsWagonsApart = !symmetry.Kinds.SequenceEqual(own.Kinds);
        if (setsWagonsApart)
            TrainStates.RequireFew(model.Train, symmetry);
        var chain = new TrainChain(model, symmetry).Chain.Parts;
        double hours = model.Mission.TotalHours;
        double[] time = new Transient(chain.Jumps.Matrix, chain.Start(), hours, Accumulate: true).Solve().Values;
        states = [.. study.Zip(scenarios, (result, scenario) =>
            (State: TrainStates.Current(scenario.Train!, symmetry).Name, Value: measure(result)))
            .Select(row => (row.State, Share: chain.States.Find(row.State) is { } state ? time[state] / hours : 0, row.Value))
            .OrderByDescending(row => row.Share)];
        if (states.CountBy(row => row.State).FirstOrDefault(state => state.Value > 1).Key is { } twice)
            throw new InputException($"The study holds state {twice} more than once. Give one result for each state.");
        var known = states.FindAll(row => !double.IsNaN(row.Value.Mean));
        if (!known.Exists(row => row.Share > 0))
            throw new InputException("No state that the train can reach has a value of this measure. Run the model's FailureStates().");
        if (states.DistinctBy(row => (row.Value.Values.Count, row.Value.Unit)).Count() > 1)
            throw new InputException("The states differ in their replications or units. Run them as one study.");

        // States of one replication share their random draws, so the interval comes from each replication's own weighted mean.
        Mean = new Estimate(states[0].Value.Values.Select((_, replication) => Weighted(replication)), states[0].Value.Unit);
        var covered = known.Select(row => row.State).ToHashSet();
        LeftOut = Vectors.Sum([.. time.Where((_, state) => !covered.Contains(chain.States.Names[state]))]) / hours;
    }

    /// <summary>The weighted mean over the states that have a value, with the simulation's 95% interval.</summary>
    public Estimate Mean { get; }

    /// <summary>The share of the mission spent in states that were not simulated, or in which the measure has no value.</summary>
    public double LeftOut { get; }

    /// <inheritdoc/>
    public string Fingerprint => states.SelectMany(row => row.Value.Values.Prepend(row.Share)).Append(LeftOut)
        .Aggregate(new Fingerprinter(), (hash, value) => hash.Add(value)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        Table.Of(
            $"{model.Name}: performability over {model.Mission} is {Mean}",
            states,
            ("State", row => row.State),
            ("Share of the time", row => row.Share),
            (Mean.Unit.Length > 0 ? $"Measure ({Mean.Unit})" : "Measure", row => row.Value)) with
        {
            Notes = [.. Notes()],
        },
    ];

    /// <summary>The table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();

    private IEnumerable<string> Notes()
    {
        if (LeftOut > 0)
            yield return $"The mean leaves out {Figures.Text(LeftOut)} of the time, in states with no simulated value.";
        if (setsWagonsApart)
            yield return "The scenarios set wagons apart, so no result stands for its mirror state. FailureStatesOf(scenario) gives all.";
    }

    private double Weighted(int replication)
    {
        var known = states.FindAll(row => !double.IsNaN(row.Value.Values[replication]));
        return known.Sum(row => row.Share * row.Value.Values[replication]) / known.Sum(row => row.Share);
    }

    /// <summary>A result's scenario with this model's train, after the same failures.</summary>
    private Scenario OnOwnTrain(ScenarioResult result)
    {
        var own = model.Train;
        // The name that this model's train then has must be the result's, or their wagons are unlike.
        return result.Scenario.Train is { } train && (train.Supervisor, train.Wagons) == (own.Supervisor, own.Wagons)
            && result.Scenario with { Train = own with { Failed = train.Failed } } is var scenario
            && TrainStates.Current(scenario.Train, WagonSymmetry.Of(scenario)).Name == result.Train!.State
            ? scenario
            : throw new InputException(
                $"{result.Name} is not a state of this model's train ({model.Name}). Run the model's own FailureStates().");
    }
}
