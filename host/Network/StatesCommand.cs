using System.CommandLine;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab states</c>: the failure states of a scenario, or every unique state of the train's servers.</summary>
internal sealed class StatesCommand
{
    private readonly Argument<string?> file =
        new("FILE") { Description = "The scenario, as YAML. Without one, the train.", Arity = ArgumentArity.ZeroOrOne };

    private readonly Option<int?> upTo = new("--up-to") { Description = "With a file: how many parts are down at once.", HelpName = "N" };

    private readonly Option<double?> downTo =
        new("--down-to") { Description = "With a file: the probability below which a state is not run.", HelpName = "P" };

    private readonly Option<bool> simulateAll =
        new("--simulate-all") { Description = "With a file: simulate even states that are disconnected, or like another." };

    private readonly Option<string> supervisor = Choice("--supervisor", "The train's failover design.", "active", "passive");

    private readonly Option<string> phases =
        Choice("--phases", "Whether the train's control loops draw their own instants, or all sample together.", "random", "aligned");

    private readonly Option<int> wagons =
        new("--wagons") { Description = "How many wagons.", HelpName = "N", DefaultValueFactory = _ => 2 };

    public static Command Create() => new StatesCommand().Build();

    private Command Build()
    {
        var command = new Command("states", "Run the failure states of a scenario, once each unless told; or those of the train, for 1 s.")
        {
            file, upTo, downTo, simulateAll, supervisor, wagons, phases,
        };
        var options = new StudyOptions(command, usualReplications: 33);
        command.SetAction(async (parsed, cancellation) =>
        {
            await (parsed.GetValue(file) is { } path
                ? OfFile(parsed, options, path, cancellation)
                : OfTrain(parsed, options, cancellation));
            return CommandLine.Success;
        });
        return command;
    }

    private async Task OfFile(ParseResult parsed, StudyOptions options, string path, CancellationToken cancellation)
    {
        Refuse(parsed, [supervisor, wagons, phases], "is for the train without a file. Drop it, and set it under \"train\" in the file.");
        if (parsed.GetValue(upTo) < 0 || parsed.GetValue(downTo) is not (null or (> 0 and <= 1)))
            throw new InputException("--up-to takes 0 or more, and --down-to a probability above 0, such as 1e-9.");
        var states = options.Apply(parsed, Scenario.Load(path))
            .FailureStates(parsed.GetValue(upTo), parsed.GetValue(downTo), parsed.GetValue(simulateAll));
        var study = await options.RunAsync(parsed, states, cancellation);
        if (!options.Json(parsed))
        {
            Output.Print(study);
            return;
        }
        foreach (string warning in study.Warnings)
            Output.Warn(warning);
        Output.Json(StateReport.Of(study));
    }

    private async Task OfTrain(ParseResult parsed, StudyOptions options, CancellationToken cancellation)
    {
        Refuse(parsed, [upTo, downTo, simulateAll], "needs a scenario. Give a file; for the train, one that holds \"train: {}\".");
        var train = Train.TwoWagon with
        {
            Supervisor = Enum.Parse<Supervisor>(parsed.GetRequiredValue(supervisor), ignoreCase: true),
            Phases = Enum.Parse<Phases>(parsed.GetRequiredValue(phases), ignoreCase: true),
            Wagons = parsed.GetValue(wagons),
        };
        var study = await options.RunAsync(parsed, options.Apply(parsed, train.ToScenario()).FailureStates(), cancellation);
        if (options.Json(parsed))
            Output.Json(new { States = study.Select(Report), study.Fingerprint });
        else
            Output.Print(study);
    }

    private static void Refuse(ParseResult parsed, Option[] misplaced, string why)
    {
        if (Array.Find(misplaced, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            throw new InputException($"{given.Name} {why}");
    }

    private static Option<string> Choice(string name, string description, params string[] values) =>
        new Option<string>(name) { Description = description, DefaultValueFactory = _ => values[0] }.AcceptOnlyFromAmong(values);

    private static object Report(ScenarioResult result) => new
    {
        result.Name,
        result.Train!.Count,
        result.MeetsDeadlines,
        result.Train.EntertainedWagons,
        result.Train.ControlDropped,
        result.Train.IntermediateSwitchMbps,
        Groups = result.Train.Groups.Select(group => new
        {
            group.Name,
            MaxDelayUs = group.Delay is null ? null : new { group.MaxDelay.Mean, group.MaxDelay.HalfWidth },
        }),
    };
}
