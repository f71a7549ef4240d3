using System.CommandLine;
using System.Diagnostics;
using TrainNetLab.Grains;
using TrainNetLab.Host;
using Command = System.CommandLine.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>How near a study on grains comes to its engine time shared among the cores.</summary>
internal static class StatesBenchmark
{
    public static Command Create()
    {
        var rounds = new Option<int>("--rounds") { DefaultValueFactory = _ => 3 };
        var replications = new Option<int>("--replications") { DefaultValueFactory = _ => 33 };
        var command = new Command("study", "Time all 21 failure states on grains, against their engine time.") { rounds, replications };
        command.SetAction(async (parsed, cancellation) =>
        {
            var measured = new List<Round>();
            while (measured.Count < Math.Max(1, parsed.GetValue(rounds)))
                measured.Add(await MeasureAsync(parsed.GetValue(replications), cancellation));
            double median = measured.Select(round => round.Ratio).Median();
            Output.Print(Table.Of(
                $"21 states × {parsed.GetValue(replications)} replications on {Environment.ProcessorCount} cores", measured,
                ("Study (s)", round => round.Seconds),
                ("Engine (s)", round => round.EngineSeconds),
                ("Study over engine ÷ cores", round => round.Ratio),
                ("Repeat from the store (s)", round => round.RepeatSeconds),
                ("Store (MB)", round => round.StoreBytes / 1e6)) with
            {
                Notes = [$"Median ratio {median:0.00}. Each round has a new silo and an empty store; the first also compiles the code."],
            });
        });
        return command;
    }

    private static async Task<Round> MeasureAsync(int replications, CancellationToken cancellation)
    {
        using var data = new TempFolder();
        double seconds, engineSeconds, repeatSeconds;
        await using (var lab = await EmbeddedLab.StartAsync(new LabOptions { DataFolder = data.Path }, cancellation))
        {
            (seconds, engineSeconds) = await TimeAsync(lab.Runner);
            (repeatSeconds, _) = await TimeAsync(lab.Runner);
        }
        long stored = new DirectoryInfo(data.Path).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
        return new Round(seconds, engineSeconds, repeatSeconds, stored);

        async Task<(double Seconds, double Engine)> TimeAsync(IStudyRunner runner)
        {
            var clock = Stopwatch.StartNew();
            var study = await Study.RunAsync(new StudyContext(runner) { Cancellation = cancellation }, Workloads.States, replications);
            _ = study.Tables;
            return (clock.Elapsed.TotalSeconds, study.Sum(result => result.WallSeconds));
        }
    }

    private sealed record Round(double Seconds, double EngineSeconds, double RepeatSeconds, long StoreBytes)
    {
        public double Ratio => Seconds / (EngineSeconds / Environment.ProcessorCount);
    }
}
