using System.CommandLine;

namespace TrainNetLab.Host;

/// <summary><c>--samples</c>, and the option that chooses its flows.</summary>
internal sealed class SampleOptions
{
    private readonly Option<string> file = new("--samples")
    {
        Description = "Also write a row for each counted message and destination to this .csv or .parquet file.",
        HelpName = "FILE",
    };

    private readonly Option<string[]> flows = new("--samples-flow")
    {
        Description = "Write only the samples of this flow or control loop. May be repeated.",
        HelpName = "NAME",
    };

    public SampleOptions(Command command)
    {
        command.Add(file);
        command.Add(flows);
    }

    /// <summary>
    /// Writes the samples, if they are asked for, and returns the result of their runs. The store holds no samples, so it is not asked.
    /// </summary>
    public ScenarioResult? Write(ParseResult parsed, Scenario scenario, int replications, CancellationToken cancellation)
    {
        var chosen = parsed.GetValue(flows) is { Length: > 0 } named ? named : null;
        if (parsed.GetValue(file) is not { } path)
            return chosen is null ? null : throw new InputException($"{flows.Name} has no samples to narrow. Add {file.Name} FILE.");
        foreach (string warning in scenario.Plan.Warnings)
            Output.Warn(warning);
        var saved = scenario.SaveSamples(path, chosen, replications, cancellation);
        if (saved.Warning is { } missing)
            Output.Warn(missing);
        Console.Error.WriteLine($"Saved {saved.Rows:N0} samples.");
        return saved.Result;
    }
}
