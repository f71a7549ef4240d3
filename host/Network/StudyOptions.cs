using System.CommandLine;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

/// <summary>The options that <c>run</c> and <c>states</c> share, and the running of their study.</summary>
internal sealed class StudyOptions
{
    private readonly Option<string> duration = new("--duration") { Description = "How long sources emit, such as 10s.", HelpName = "T" };
    private readonly Option<long?> seed = new("--seed") { Description = "The seed of all random draws.", HelpName = "N" };
    private readonly Option<bool> noCache = new("--no-cache") { Description = "Neither read nor write the store of results." };
    private readonly Option<bool> json = CommandLine.JsonOption();
    private readonly Option<int> replications;

    public StudyOptions(Command command, int usualReplications)
    {
        replications = new("--replications")
        {
            Description = "How many independent runs to make. Two or more give 95% intervals.",
            HelpName = "N",
            DefaultValueFactory = _ => usualReplications,
        };
        foreach (var option in (Option[])[duration, seed, replications, noCache, json])
            command.Add(option);
    }

    public bool Json(ParseResult parsed) => parsed.GetValue(json);

    public int Replications(ParseResult parsed) => parsed.GetValue(replications);

    /// <summary>The scenario with the duration and the seed that the command line gives.</summary>
    public Scenario Apply(ParseResult parsed, Scenario scenario)
    {
        if (parsed.GetValue(seed) is { } given)
            scenario = scenario with { Seed = given };
        try
        {
            return parsed.GetValue(duration) is { } text ? WithDuration(scenario, Time.Parse(text)) : scenario;
        }
        catch (InputException e)
        {
            throw new InputException($"--duration: {e.Message}");
        }
    }

    public async Task<Study<ScenarioResult>> RunAsync(ParseResult parsed, IReadOnlyList<Scenario> scenarios, CancellationToken cancellation)
    {
        // Checked and warned of before the store opens, so that a typo or an overload is heard of at once.
        foreach (string warning in scenarios.SelectMany(scenario => scenario.Plan.Warnings).Distinct())
            Output.Warn(warning);
        int count = parsed.GetValue(replications);
        return await InLabAsync(parsed, context => Study.RunAsync(context, scenarios, count), cancellation);
    }

    /// <summary>States are many and short, so each is run once unless told.</summary>
    public Task<FailureStudy> RunAsync(ParseResult parsed, StateSpace states, CancellationToken cancellation)
    {
        int count = parsed.GetResult(replications) is { Implicit: false } ? parsed.GetValue(replications) : 1;
        return InLabAsync(parsed, context => states.RunAsync(context, count, null), cancellation);
    }

    private async Task<T> InLabAsync<T>(ParseResult parsed, Func<StudyContext, Task<T>> study,
        CancellationToken cancellation)
    {
        await using var lab = parsed.GetValue(noCache) ? null : await EmbeddedLab.StartAsync(cancellation);
        var context = lab is null ? StudyContext.Local : new StudyContext(lab.Runner);
        return await Output.WithProgressAsync(progress =>
            study(context with { UseCache = !parsed.GetValue(noCache), Progress = progress, Cancellation = cancellation }));
    }

    /// <summary>A fault that the new duration brings is the option's, and has no line in the file.</summary>
    private static Scenario WithDuration(Scenario scenario, Time duration)
    {
        var changed = scenario with { Duration = duration };
        return changed.Problems() is [var first, ..] && scenario.Problems() is [] ? throw new InputException(first.Message) : changed;
    }
}
