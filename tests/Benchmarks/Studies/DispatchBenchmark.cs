using System.CommandLine;
using System.Diagnostics;
using System.IO.Pipes;
using TrainNetLab.Grains;
using TrainNetLab.Grains.Tests;
using TrainNetLab.Host;
using Command = System.CommandLine.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>How many of its workers' cores a lab keeps busy, from a kernel's request to the merged result.</summary>
internal static class DispatchBenchmark
{
    public static Command Create()
    {
        var cores = new Option<int>("--cores") { Description = "How many the worker claims.", DefaultValueFactory = _ => 320 };
        var runs = new Option<int>("--runs") { Description = "Of the train.", DefaultValueFactory = _ => 100_000 };
        var command = new Command("dispatch",
            "Feed a lab with prepared results, and count the cores that it keeps busy. Needs redis-server.")
        {
            cores, runs,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            using var cluster = await TestCluster.StartAsync();
            // A limit on memory sends the worker's orders to its isolated runner. The store is small, so that it must also evict.
            await using var lab = await EmbeddedLab.StartAsync(
                cluster.Options with { RunMemoryBytes = long.MaxValue, StoreLimitBytes = 500_000_000 }, cancellation);
            using var worker = new Daemon(new ProcessStartInfo(
                "dotnet",
                [typeof(PreparedWorker).Assembly.Location, PreparedWorker.Name, cluster.Redis.Address, cluster.Certificate,
                    $"{parsed.GetValue(cores)}"]));
            await worker.SaysAsync("Joined the lab");

            var (train, states) = (Workloads.States[0], Workloads.Mesh().FailureStates(upTo: 2, simulateAll: true));
            int count = parsed.GetValue(runs);
            Load[] loads =
            [
                await MeasureAsync(lab, $"{count:N0} one-second runs of the train", count,
                    context => Study.RunAsync(context, [train], context.UseCache ? count : count / 20)),
                await MeasureAsync(lab, $"{states.Count:N0} failure states of a mesh", states.Count,
                    context => states.RunAsync(context, 1, null)),
            ];
            Output.Print(Table.Of(
                $"A lab of no cores, and a worker that claims {parsed.GetValue(cores)}, over TLS on loopback", loads,
                ("Study", load => load.Name),
                ("A run on a core (ms)", load => load.BusySeconds / load.Runs * 1e3),
                ("Lab and kernel, for each run (ms)", load => load.ProcessorSeconds / load.Runs * 1e3),
                ("Study (s)", load => load.Seconds),
                ("Runs a second", load => Math.Round(load.Runs / load.Seconds)),
                ("Cores kept busy", load => Math.Round(load.BusySeconds / load.Seconds)),
                ("At most, worked out", load => Math.Round(Environment.ProcessorCount * load.BusySeconds / load.ProcessorSeconds))) with
            {
                Notes =
                [
                    $"Over the whole study. The lab, its kernel's end and the worker share {Environment.ProcessorCount} real cores. "
                    + "The last column is what the lab's and the kernel's processor time would allow if they had those to themselves.",
                ],
            });
        });
        return command;
    }

    /// <summary>Does a study through the two ends of a kernel's pipe. A first pass, without the store, compiles and prepares.</summary>
    private static async Task<Load> MeasureAsync(EmbeddedLab lab, string name, int runs, Func<StudyContext, Task> study)
    {
        using AnonymousPipeServerStream toKernel = new(PipeDirection.Out), toHost = new(PipeDirection.Out);
        using var hostEnd = KernelPipe.Connect(toKernel, new AnonymousPipeClientStream(PipeDirection.In, toHost.ClientSafePipeHandle));
        using var kernelEnd = KernelPipe.Connect(toHost, new AnonymousPipeClientStream(PipeDirection.In, toKernel.ClientSafePipeHandle));
        var relay = new StudyRelay(hostEnd) { Options = new KernelOptions(Workspace: "", Folder: "", lab.Runner) };
        var runner = new PipeRunner(kernelEnd);
        hostEnd.AddLocalRpcMethod(nameof(relay.RunStudyAsync), relay.RunStudyAsync);
        kernelEnd.AddLocalRpcMethod(nameof(runner.DeliverAsync), runner.DeliverAsync);
        hostEnd.StartListening();
        kernelEnd.StartListening();

        await study(new StudyContext(runner) { UseCache = false });
        var (metered, before, clock) = (new MeteredRunner(runner), Environment.CpuUsage.TotalTime, Stopwatch.StartNew());
        await study(new StudyContext(metered));
        return new Load(name, runs, clock.Elapsed.TotalSeconds, metered.BusySeconds,
            (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }

    private sealed record Load(string Name, int Runs, double Seconds, double BusySeconds, double ProcessorSeconds);
}
