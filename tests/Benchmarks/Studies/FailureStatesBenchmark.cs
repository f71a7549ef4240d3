using System.CommandLine;
using System.Diagnostics;
using TrainNetLab.Grains;
using TrainNetLab.Host;
using Command = System.CommandLine.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>The time and memory of 100 parts, two at a time, on a network of 200 flows.</summary>
internal static class FailureStatesBenchmark
{
    public static Command Create()
    {
        var grains = new Option<bool>("--grains") { Description = "Run on grains, as a notebook does." };
        var simulateAll = new Option<bool>("--simulate-all") { Description = "Skip no state." };
        var save = new Option<string>("--save") { Description = "Also write the scenario to this file." };
        var command = new Command("states", "Time the 5,051 failure states of a mesh of 40 switches and 60 links.") { grains, simulateAll,
            save };
        command.SetAction(async (parsed, cancellation) =>
        {
            var mesh = Workloads.Mesh();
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
}
