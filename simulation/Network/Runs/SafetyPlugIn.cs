namespace TrainNetLab;

/// <summary>
/// A scenario's safety connections, as one of its parts. Their settings are data of this library, so that YAML, the schema and
/// the store
/// know them. Their protocols are in the wayside library, which refers to this one, and so is found by name.
/// </summary>
internal sealed class SafetyPlugIn(int connections) : IScenarioPart
{
    private const string Library = "TrainNetLab.Wayside";

    private static readonly Lazy<ISafetyProtocols?> Protocols = new(() =>
        Type.GetType($"{Library}.SafetyProtocols, {Library}") is { } type
            ? (ISafetyProtocols?)Activator.CreateInstance(type)
            : null);

    public string Summary => $"{connections} safety {Figures.Noun(connections, "connection")}";

    /// <summary>The part, if the scenario needs it.</summary>
    public static SafetyPlugIn? Of(Scenario scenario) => scenario.Safety is { IsDefault: false, IsEmpty: true }
        ? null
        : new(scenario.Safety.IsDefault ? 0 : scenario.Safety.Length);

    public IPlannedPart? AddTo(NetworkLayout layout, Scenario scenario, Review review)
    {
        review.Of(scenario, "the scenario").Require(Protocols.Value is not null, nameof(scenario.Safety),
            $"has safety connections, whose protocols this program lacks. Add the package {Library} to it.");
        return Protocols.Value?.AddTo(layout, scenario, review);
    }
}

/// <summary>What the wayside library does for <see cref="SafetyPlugIn"/>.</summary>
internal interface ISafetyProtocols
{
    /// <inheritdoc cref="IScenarioPart.AddTo"/>
    IPlannedPart? AddTo(NetworkLayout layout, Scenario scenario, Review review);
}
