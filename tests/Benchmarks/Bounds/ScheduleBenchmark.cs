using System.Diagnostics;
using TrainNetLab.Host;
using TrainNetLab.Tests;
using Cli = System.CommandLine.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>How long it takes to find and check a schedule on a meshed gigabit network.</summary>
internal static class ScheduleBenchmark
{
    private const int Seeds = 5;

    public static Cli Create()
    {
        var command = new Cli("schedule", "The time to find and check a schedule for streams on a grid of 16 gigabit switches.");
        command.SetAction((_, cancellation) =>
        {
            var goal = new ScheduleGoal(7) { ClockError = 500.Nanoseconds(), MostEntries = 256, Room = 0.1 };
            var rows = ((int[])[250, 500, 750]).Select(streams =>
                (Streams: streams, Runs: Enumerable.Range(1, Seeds).Select(seed => Measure(MeshedNetwork.Make(streams, seed))).ToList()));
            Output.Print(Table.Of($"Time to schedule {Seeds} random networks, planning and check included", rows,
                ("Streams", row => row.Streams),
                ("Found", row => row.Runs.Count(run => run.IsFound)),
                ("Median (s)", row => row.Runs.Select(run => run.Seconds).Median()),
                ("Longest (s)", row => row.Runs.Max(run => run.Seconds))));
            return Task.CompletedTask;

            (bool IsFound, double Seconds) Measure(Scenario scenario)
            {
                long started = Stopwatch.GetTimestamp();
                return (scenario.Schedule(goal, cancellation).IsFound, Stopwatch.GetElapsedTime(started).TotalSeconds);
            }
        });
        return command;
    }
}
