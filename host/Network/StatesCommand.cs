using System.CommandLine;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab states</c>: every unique failure state of the train.</summary>
internal static class StatesCommand
{
    public static Command Create()
    {
        var supervisor = Choice("--supervisor", "The failover design.", "active", "passive");
        var phases = Choice("--phases", "Whether control loops draw their own instants, or all sample together.", "random", "aligned");
        var wagons = new Option<int>("--wagons") { Description = "How many wagons.", HelpName = "N", DefaultValueFactory = _ => 2 };
        var command =
            new Command("states", "Run every unique failure state of the train, for 1 s unless told.") { supervisor, wagons, phases };
        var options = new StudyOptions(command, usualReplications: 33);
        command.SetAction(async (parsed, cancellation) =>
        {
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
            return CommandLine.Success;
        });
        return command;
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
