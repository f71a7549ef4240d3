using System.Collections.Concurrent;
using System.CommandLine;
using TrainNetLab.Grains;
using Command = System.CommandLine.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>
/// A real worker that claims many cores. It makes a few real runs of each experiment, and then answers each order with a batch of
/// those, after the time that a core would have taken.
/// </summary>
internal sealed class PreparedWorker : IIsolatedRunner
{
    public const string Name = "prepared-worker";
    private const int RealRuns = 8;

    private readonly ConcurrentDictionary<string, Lazy<(Experiment Experiment, BatchOutput Real)>> experiments = [];
    private readonly ConcurrentDictionary<(string Hash, int Count), Lazy<byte[]>> batches = [];

    public static Command Create()
    {
        Argument<string> redis = new("REDIS"), certificate = new("CERTIFICATE");
        Argument<int> cores = new("CORES");
        var command = new Command(Name) { redis, certificate, cores };
        command.Hidden = true;
        command.SetAction((parsed, cancellation) => new ClusterWorker(new LabOptions
        {
            Cores = parsed.GetValue(cores),
            Cluster = new(parsed.GetRequiredValue(redis), certificateFile: parsed.GetValue(certificate)),
            Isolation = new PreparedWorker(),
        }).RunAsync(cancellation));
        return command;
    }

    public async Task<RunReply> RunAsync(RunOrder order, CancellationToken cancellation)
    {
        var (experiment, real) = experiments.GetOrAdd(order.Hash, _ => new(() => Prepare(order))).Value;
        double seconds = order.Count * real.Seconds / real.Count;
        var working = Task.Delay(TimeSpan.FromSeconds(seconds), cancellation);
        byte[] packed = batches.GetOrAdd((order.Hash, order.Count), _ => new(() =>
        {
            RunOutput[] runs = [.. Enumerable.Range(0, order.Count).Select(run => real.Runs[run % real.Count])];
            return BatchFormat.Pack(new BatchOutput(runs, runs.Length < BatchOutput.FewestToMerge ? null : experiment.Merge(runs))
            {
                Seconds = seconds,
            });
        })).Value;
        await working;
        return new RunReply(RunStatus.Done, packed);
    }

    /// <summary>The fastest of several tries, since the first also compiles the code, and others may share the machine.</summary>
    private static (Experiment, BatchOutput) Prepare(RunOrder order)
    {
        var experiment = Simulator.Unpack(order, LabCatalog.Default).Value;
        return (experiment, Enumerable.Range(0, 4)
            .Select(_ => BatchOutput.Make(experiment, 0, RealRuns, TimeSpan.MaxValue, CancellationToken.None)).MinBy(batch =>
            batch.Seconds)!);
    }
}
