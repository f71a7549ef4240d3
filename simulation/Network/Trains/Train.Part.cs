namespace TrainNetLab;

public sealed partial record Train : IScenarioPart
{
    string IScenarioPart.Summary => $"a train of {Wagons} wagons";

    /// <summary>A scenario that holds this train alone, named after its state. It lasts one second unless a duration is given.</summary>
    public Scenario ToScenario(Time? duration = null)
    {
        string name = TrainRules.Check(new Review(), this) ? TrainStates.Current(this, WagonSymmetry.Of(this)).Name : "train";
        return new Scenario(name) { Train = this, Duration = duration ?? 1.Seconds() };
    }

    /// <summary>A scenario for each unique state that failures of controllers and entertainment servers can reach.</summary>
    public IReadOnlyList<Scenario> FailureStates(Time? duration = null) => ToScenario(duration).FailureStates();

    IPlannedPart? IScenarioPart.AddTo(NetworkLayout layout, Scenario scenario, Review review) =>
        TrainRules.Check(review, this) && PassengerLoad.Check(review, this, scenario.Duration) ? TrainBuilder.Build(this, layout) : null;

    IEnumerable<string> IScenarioPart.NotesOn(IReadOnlyList<Scenario> study) => TrainStates.NotesOn(study);
}
