using System.CommandLine;
using System.Diagnostics;
using TrainNetLab.Host;
using Cli = System.CommandLine.Command;
using Command = TrainNetLab.Testing.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>One run in a fresh process, with a user's earliest-deadline-first on its busiest ports.</summary>
internal static class DisciplineRun
{
    public static Cli Create()
    {
        var file = new Argument<string>("FILE");
        var duration = new Argument<string>("DURATION");
        var ports = new Argument<int>("PORTS");
        var command = new Cli("discipline", "Times one run in this process.") { file, duration, ports };
        command.Hidden = true;
        command.SetAction(parsed =>
            Run(Scenario.Load(parsed.GetRequiredValue(file)), Time.Parse(parsed.GetRequiredValue(duration)), parsed.GetValue(ports)));
        return command;
    }

    public static async Task<(long, double)> Of(string path, string duration, int ports)
    {
        var run = await Command.Run("dotnet", typeof(DisciplineRun).Assembly.Location, "engine", "discipline", path, duration, $"{ports}");
        return (run.Json.GetProperty("frameHops").GetInt64(), run.Json.GetProperty("wallSeconds").GetDouble());
    }

    private static void Run(Scenario scenario, Time duration, int ports)
    {
        var plan = scenario.Plan;
        var busiest = plan.Routes
            .SelectMany(route => route.Hops.Select(hop => (hop.Port, Rate: 1 / route.Flow.Period!.Value.TotalSeconds)))
            .GroupBy(hop => hop.Port).OrderByDescending(port => port.Sum(hop => hop.Rate))
            .Take(ports).Select(port => plan.Topology.Ports[port.Key]);
        var chosen = busiest.Aggregate(scenario with { Duration = duration }, (so, port) =>
            so.WithDiscipline(() => new EarliestDeadlineFirst(), plan.Topology.Nodes[port.From].Name, plan.Topology.Nodes[port.To].Name));
        var run = new ScenarioRun(chosen.Plan, 0);
        long started = Stopwatch.GetTimestamp();
        run.Run(CancellationToken.None);
        Output.Json(new { run.Datapath.FrameHops, WallSeconds = Stopwatch.GetElapsedTime(started).TotalSeconds });
    }

    private sealed class EarliestDeadlineFirst : QueueDiscipline
    {
        private readonly PriorityQueue<QueuedFrame, (long Due, long Number)> waiting = new();

        public override bool Enqueue(QueuedFrame frame)
        {
            waiting.Enqueue(frame, (frame.Deadline?.Picoseconds ?? long.MaxValue, frame.Number));
            return true;
        }

        public override QueuedFrame? Dequeue(Time now) => waiting.Dequeue();
    }
}
