using System.Diagnostics;
using System.IO.Pipes;
using TrainNetLab.Grains;
using TrainNetLab.Grains.Tests;
using TrainNetLab.Host;
using Command = System.CommandLine.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>What each run costs a lab whose workers do all the simulation, and so how many of their cores it can keep busy.</summary>
internal static class DispatchBenchmark
{
    public static Command Create()
    {
        var command = new Command("dispatch", "Measure what a lab spends on dispatching, storing and merging a run. Needs redis-server.");
        command.SetAction(async (_, cancellation) =>
        {
            using var cluster = await TestCluster.StartAsync();
            await using var lab = await cluster.StartLabAsync(cancellation);
            await cluster.StartWorker().SaysAsync("Joined the lab");
            var costs = new List<Cost>();
            foreach (var (scenario, runs) in new[] { (Workloads.Short, 3_000), (Workloads.States[0], 150) })
            {
                // The first pass compiles the code.
                await MeasureAsync(lab, scenario with { Seed = 2 }, runs, cancellation);
                costs.Add(await MeasureAsync(lab, scenario, runs, cancellation));
            }
            Output.Print(Table.Of(
                "The cost of a run to a lab with one worker, over TLS on loopback", costs,
                ("Scenario", cost => cost.Name),
                ("Result (kB)", cost => cost.Bytes / 1e3),
                ("Engine (ms)", cost => cost.Engine * 1e3),
                ("Dispatch and store, processor (ms)", cost => cost.Dispatch * 1e3),
                ("Store alone (ms)", cost => cost.Store * 1e3),
                ("Pipe to a kernel and merge (ms)", cost => cost.Merge * 1e3),
                ("Runs a second, at most", cost => Math.Round(cost.RunsASecond)),
                ("Cores kept busy", cost => cost.RunsASecond * cost.Engine)) with
            {
                Notes = [$"The limit is the slowest of the store, the merge, and all the work on {Environment.ProcessorCount} cores."],
            });
        });
        return command;
    }

    private static async Task<Cost> MeasureAsync(EmbeddedLab lab, Scenario scenario, int count, CancellationToken cancellation)
    {
        var request = new StudyRequest(scenario.Name, [new RunBatch(scenario, 0, count)]);
        var before = Environment.CpuUsage.TotalTime;
        var runs = await lab.Runner.RunAsync(request, cancellation).ToListAsync(cancellation);
        var dispatch = Environment.CpuUsage.TotalTime - before;
        return new Cost(
            scenario.Name, runs.Average(run => run.Data.Length), runs.Average(run => run.WallSeconds), dispatch.TotalSeconds / count,
            (await StoreAsync(runs)).TotalSeconds / count, (await MergeAsync(scenario, runs)).TotalSeconds / count);
    }

    /// <summary>Looks for each run in an empty store and then adds it, as a study does.</summary>
    private static async Task<TimeSpan> StoreAsync(List<RunOutput> runs)
    {
        using var data = new TempFolder();
        using var file = new StoreFile(data.Path, Console.Error.WriteLine, TimeProvider.System);
        var store = new ResultStore(file);
        await store.OpenAsync();
        var clock = Stopwatch.StartNew();
        foreach (var (replication, run) in runs.Index())
        {
            var key = new RunKey(new string('0', 64), replication);
            await store.FindAsync(key);
            await store.AddAsync(key, run);
        }
        return clock.Elapsed;
    }

    /// <summary>Sends finished runs through the two ends of a kernel's pipe, and merges them at the far one.</summary>
    private static async Task<TimeSpan> MergeAsync(Scenario scenario, List<RunOutput> runs)
    {
        using AnonymousPipeServerStream toKernel = new(PipeDirection.Out), toHost = new(PipeDirection.Out);
        using var hostEnd = KernelPipe.Connect(toKernel, new AnonymousPipeClientStream(PipeDirection.In, toHost.ClientSafePipeHandle));
        using var kernelEnd = KernelPipe.Connect(toHost, new AnonymousPipeClientStream(PipeDirection.In, toKernel.ClientSafePipeHandle));
        var relay = new StudyRelay(hostEnd) { Options = new KernelOptions(Workspace: "", Folder: "", new Replay(runs)) };
        var runner = new PipeRunner(kernelEnd);
        hostEnd.AddLocalRpcMethod(nameof(relay.RunStudyAsync), relay.RunStudyAsync);
        kernelEnd.AddLocalRpcMethod(nameof(runner.DeliverAsync), runner.DeliverAsync);
        hostEnd.StartListening();
        kernelEnd.StartListening();
        var clock = Stopwatch.StartNew();
        await Study.RunAsync(new StudyContext(runner), [scenario], runs.Count);
        return clock.Elapsed;
    }

    private sealed class Replay(List<RunOutput> runs) : IStudyRunner
    {
        public IAsyncEnumerable<RunOutput> RunAsync(StudyRequest study, CancellationToken cancellation) => runs.ToAsyncEnumerable();
    }

    /// <summary>Seconds for each run. The store takes one run at a time, and so does a study's merge.</summary>
    private sealed record Cost(string Name, double Bytes, double Engine, double Dispatch, double Store, double Merge)
    {
        public double RunsASecond => 1 / Math.Max(Math.Max(Store, Merge), (Dispatch + Merge) / Environment.ProcessorCount);
    }
}
