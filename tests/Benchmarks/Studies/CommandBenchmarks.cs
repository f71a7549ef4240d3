using System.CommandLine;
using System.Diagnostics;
using TrainNetLab.Host;
using Command = System.CommandLine.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>How long a user waits for <c>run</c>, from the start of its process to its end, with an empty store.</summary>
internal static class CommandBenchmarks
{
    public static Command SmallRuns()
    {
        var replications = new Option<int>("--replications") { DefaultValueFactory = _ => 20_000 };
        var command = new Command("small-runs", "Time many replications of 10 ms against one run of the same frames.") { replications };
        command.SetAction(async (parsed, _) =>
        {
            using var folder = new TempFolder();
            int count = parsed.GetValue(replications);
            List<(string Name, double Many, double One)> rows = [];
            foreach (string file in (string[])[folder.Write("short.yaml", Workloads.ShortYaml), Fixture("tree-priority"),
                Fixture("train-wired")])
            {
                rows.Add((Path.GetFileName(file), await SecondsAsync(null, file, "--duration", "10ms", "--replications", $"{count}"),
                    await SecondsAsync(null, file, "--duration", $"{10L * count}ms")));
            }
            Output.Print(Table.Of($"Whole commands on {Environment.ProcessorCount} cores", rows,
                ("Scenario", row => row.Name),
                ($"{count:N0} × 10 ms (s)", row => row.Many),
                ("One run (s)", row => row.One),
                ("Ratio", row => row.Many / row.One)));
        });
        return command;
    }

    public static Command TinyRun()
    {
        var against = new Option<string>("--against") { Description = "Another build's trainnetlab.", Required = true };
        var command = new Command("tiny-run", "Time run on a tiny scenario, in turns with another build.") { against };
        command.SetAction(async (parsed, _) =>
        {
            using var folder = new TempFolder();
            string file = folder.Write("short.yaml", Workloads.ShortYaml);
            List<(double Own, double Other)> rounds = [];
            while (rounds.Count < 7)
                rounds.Add((await SecondsAsync(null, file), await SecondsAsync(parsed.GetValue(against), file)));
            Output.Print(Table.Of("The medians of 7 rounds", [rounds],
                ("This build (s)", all => all.Select(round => round.Own).Median()),
                ("The other (s)", all => all.Select(round => round.Other).Median()),
                ("Ratio", all => all.Select(round => round.Own / round.Other).Median())));
        });
        return command;
    }

    private static string Fixture(string name) => Repository.File($"tests/Network/Ethernet/ns-3/{name}.yaml");

    /// <summary>Times a command of this build, or of another's program.</summary>
    public static async Task<double> TimeAsync(string? program, TempFolder data, params string[] arguments)
    {
        var start = program is null
            ? Testing.Command.LabStart(data.Path, arguments)
            : new ProcessStartInfo(program, arguments) { Environment = { ["TRAINNETLAB_DATA"] = data.Path } };
        var clock = Stopwatch.StartNew();
        var run = await Testing.Command.Run(start);
        return run.ExitCode == 0 ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException(run.Error);
    }

    private static async Task<double> SecondsAsync(string? program, params string[] arguments)
    {
        using var data = new TempFolder();
        return await TimeAsync(program, data, ["run", .. arguments, "--json"]);
    }
}
