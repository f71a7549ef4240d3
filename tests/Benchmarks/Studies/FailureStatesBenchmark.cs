using System.CommandLine;
using System.Diagnostics;
using TrainNetLab.Grains;
using TrainNetLab.Host;
using Command = System.CommandLine.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>The time and memory of 100 parts, two at a time, on a network of 200 flows.</summary>
internal static class FailureStatesBenchmark
{
    private const int Switches = 40, Flows = 200;

    public static Command Create()
    {
        var grains = new Option<bool>("--grains") { Description = "Run on grains, as a notebook does." };
        var simulateAll = new Option<bool>("--simulate-all") { Description = "Skip no state." };
        var save = new Option<string>("--save") { Description = "Also write the scenario to this file." };
        var command = new Command("states", "Time the 5,051 failure states of a mesh of 40 switches and 60 links.") { grains, simulateAll,
            save };
        command.SetAction(async (parsed, cancellation) =>
        {
            var mesh = Mesh();
            if (parsed.GetValue(save) is { } file)
                await File.WriteAllTextAsync(file, mesh.ToYaml(), cancellation);
            using var data = new TempFolder();
            var clock = Stopwatch.StartNew();
            await using var lab = parsed.GetValue(grains)
                ? await EmbeddedLab.StartAsync(new LabOptions { DataFolder = data.Path }, cancellation)
                : null;
            var context = (lab is null ? StudyContext.Local : new StudyContext(lab.Runner)) with { Cancellation = cancellation };
            var study = await mesh.FailureStates(upTo: 2, simulateAll: parsed.GetValue(simulateAll)).RunAsync(context, 1, null);
            Output.Print(study.Tables[0]);
            using var process = Process.GetCurrentProcess();
            Output.Print(Table.Of($"On {Environment.ProcessorCount} cores", [process],
                ("Elapsed (s)", _ => clock.Elapsed.TotalSeconds),
                ("Processor (s)", own => own.TotalProcessorTime.TotalSeconds),
                ("Peak memory (MB)", own => own.PeakWorkingSet64 / 1e6)));
        });
        return command;
    }

    /// <summary>
    /// A ring with links across it, which reroutes. Each station is on two switches, so that few states are disconnected.
    /// </summary>
    private static Scenario Mesh()
    {
        var places = Enumerable.Range(0, Switches);
        return new Scenario("mesh")
        {
            Duration = 50.Milliseconds(),
            Nodes = [.. places.Select(n => new Switch($"s{n}")), .. places.Select(n => new Node($"a{n}"))],
            Links =
            [
                .. places.Select(n => Cable($"s{n}", n + 1)), .. places.Take(Switches / 2).Select(n => Cable($"s{n}", n + (Switches / 2))),
                .. places.Select(n => Cable($"a{n}", n)), .. places.Select(n => Cable($"a{n}", n + 1)),
            ],
            Recovery = [new(RecoveryProtocol.Reroute) { After = 50.Milliseconds() }],
            Flows =
            [
                .. Enumerable.Range(0, Flows).Select(n => new Flow($"f{n}", $"a{n % Switches}", $"a{(n + 2 + (n / Switches)) % Switches}")
                {
                    Frame = 200.Bytes(),
                    Period = 1.Milliseconds(),
                    RandomOffset = true,
                    Deadline = 1.Milliseconds(),
                }),
            ],
            Failures = new() { Rate = new FailureRate(1e-6), Repair = 24.Hours() },
        };

        static Link Cable(string from, int to) => new(from, $"s{to % Switches}", 1.Gbps());
    }
}
