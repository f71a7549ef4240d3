namespace TrainNetLab.Wayside;

/// <summary>Reads a scenario's safety connections off it, and off its result.</summary>
public static class SafetyConnections
{
    /// <summary>What came of each of the scenario's safety connections.</summary>
    public static SafetyResults Connections(this ScenarioResult result) =>
        Require.NotNull(result).Sections.OfType<SafetyResults>().FirstOrDefault() ?? new([]);

    /// <summary>What came of the safety connection with this name.</summary>
    public static SafetyResult Connection(this ScenarioResult result, string name) =>
        result.Connections()[result.Scenario.Safety.IndexOf(Named(result.Scenario, name))];

    /// <summary>
    /// One of the scenario's safety connections on that network, to run under faults, in a campaign or at other time-outs.
    /// </summary>
    public static SafetyTrial Trial(this Scenario scenario, string name) =>
        new() { Name = name, Network = scenario, Connection = Named(Require.NotNull(scenario), name) };

    private static SafetyConnection Named(Scenario scenario, string name) =>
        scenario.Safety.FirstOrDefault(connection => connection.Name == name) ?? throw new InputException(
            $"{scenario.Name} has no safety connection \"{name}\". " + (scenario.Safety.IsEmpty
                ? "List one under \"safety\"."
                : Spelling.Suggest(name ?? "", scenario.Safety.Select(connection => connection.Name))));
}
