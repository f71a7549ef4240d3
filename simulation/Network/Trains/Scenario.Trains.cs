namespace TrainNetLab;

public sealed partial record Scenario
{
    /// <summary>A train, which adds its nodes, links and traffic. The scenario's own may refer to them.</summary>
    public Train? Train { get; init; }

    internal partial IReadOnlyList<IScenarioPart> Parts =>
        [.. new IScenarioPart?[] { Train, ServicePart.Of(this), TrdpPart.Of(this), Formation, SafetyPlugIn.Of(this) }
            .OfType<IScenarioPart>()];

    internal partial Scenario? Expand(Review review) => IsExpanded ? this
        : (Formation is null ? this : Formation.AddTo(this, review)) is { } formed ? TelegramFlows.AddTo(formed, review)
        : null;

    /// <summary>
    /// A copy for each unique state of the train's servers, named after it. Mirror states count as one only if the whole scenario treats
    /// their wagons alike. Without a train, these are the states of <see cref="Failures"/>; give <c>upTo</c> to run them for cut sets.
    /// </summary>
    public IReadOnlyList<Scenario> FailureStates() => Train is null
        ? FailureStates(upTo: null)
        : [.. TrainStates.Of(this).Select(state => this with { Name = state.Name, Train = Train with { Failed = state.Failed } })];
}

public sealed partial class ScenarioResult
{
    /// <summary>What is particular to a train; null if the scenario has none.</summary>
    public TrainResult? Train => Sections.OfType<TrainResult>().FirstOrDefault();
}

public static partial class WorstCase
{
    /// <summary>The bounds of a train in its present state.</summary>
    public static ScenarioBounds Bounds(this Train train, CancellationToken cancellation = default) =>
        train.ToScenario().Bounds(cancellation);
}
