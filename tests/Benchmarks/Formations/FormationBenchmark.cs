using System.Diagnostics;
using TrainNetLab.Host;
using Cli = System.CommandLine.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>Four consists of eight cars, with a thousand devices, against real time on one thread.</summary>
internal static class FormationBenchmark
{
    private static readonly Time Duration = 60.Seconds();

    private static readonly Formation Train = new()
    {
        Consists = 4,
        Cars = 8,
        Brakes = new() { PerCar = 4 },
        Traction = new() { PerCar = 2 },
        Doors = new() { PerCar = 8 },
        AirConditioning = new() { PerCar = 2 },
        PassengerInformation = new() { PerCar = 6 },
        Cameras = new() { PerCar = 4 },
    };

    public static Cli Create()
    {
        var command = new Cli("formation", "How much faster than real time a train of 1,000 devices runs.");
        command.SetAction(_ => Run());
        return command;
    }

    private static void Run()
    {
        (string Name, Scenario Scenario)[] works =
        [
            ("MRP rings", Train.ToScenario(Duration)),
            ("MRP rings, a cut, a dead backbone node and a coupling",
                (Train with { Changes = [new(20.Seconds()) { Couple = 4 }] }).ToScenario(Duration) with
                {
                    Faults = [Outage.OfLink("C2.sw3", "C2.sw4", 5.Seconds()), Outage.Of("C1.etbn1", 10.Seconds())],
                }),
            ("two planes under PRP", (Train with { Network = ConsistNetwork.Planes }).ToScenario(Duration)),
        ];
        var runs = Array.ConvertAll(works, work => (work.Name, work.Scenario, Measured: Measure(work.Scenario)));
        Output.Print(Table.Of($"4 consists of 8 cars, for {Duration}", runs,
            ("Network", run => run.Name),
            ("Devices", run => run.Scenario.Plan.Topology.Nodes.Count(node => node is not Switch)),
            ("Frame-hops", run => run.Measured.FrameHops),
            ("Wall (s)", run => run.Measured.Wall),
            ("CPU (s)", run => run.Measured.Cpu),
            ("Times real time", run => Duration.TotalSeconds / run.Measured.Cpu)) with
        {
            Notes = ["The times include planning, compilation and the result. The last column goes by the CPU time of all threads."],
        });
    }

    private static (long FrameHops, double Wall, double Cpu) Measure(Scenario scenario)
    {
        var (started, used) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        var builder = scenario.NewResult();
        builder.Add(scenario.Run(0, CancellationToken.None).Data);
        long hops = builder.Build(new RunTotals(1, "", 0)).FrameHops;
        return (hops, Stopwatch.GetElapsedTime(started).TotalSeconds, (Environment.CpuUsage.TotalTime - used).TotalSeconds);
    }
}
