using System.Diagnostics.Metrics;

namespace TrainNetLab.Grains;

/// <summary>Makes a process's batches: each on a thread of its own, or in another process if it has a limit on memory.</summary>
internal sealed class Simulator : IDisposable
{
    /// <summary>The latest experiments are kept, within both limits, so that each is sent and unpacked once.</summary>
    private const int ExperimentsKept = 64, CharactersKept = 16_000_000;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, (string Json, Lazy<Experiment> Unpacked)> experiments = [];
    private readonly HashSet<Task> running = [];
    private readonly CancellationTokenSource closed = new();
    private readonly ExperimentCatalog catalog;
    private readonly IIsolatedRunner? isolation;
    private readonly Counter<double>? engineTime;

    public Simulator(int cores, ExperimentCatalog catalog, IIsolatedRunner? isolation, Meter? meter)
    {
        (Cores, this.catalog, this.isolation) = (cores, catalog, isolation);
        engineTime = meter?.CreateCounter<double>("trainnetlab.engine.time", "s", "Time that this silo spent simulating.");
        meter?.CreateObservableGauge("trainnetlab.runs.active", () => running.Count, description: "Runs in hand in this silo.");
    }

    public int Cores { get; }

    public string EngineVersion => catalog.EngineVersion;

    public bool IsLeaving { get; private set; }

    /// <summary>An order's experiment, which is unpacked and checked when it is first used.</summary>
    public static Lazy<Experiment> Unpack(RunOrder order, ExperimentCatalog catalog) => new(() =>
    {
        var experiment = catalog.Unpack(new PackedExperiment(order.Kind, order.Json!));
        experiment.Check();
        return experiment;
    });

    /// <summary>Makes a batch on the calling thread.</summary>
    public static RunReply Run(Lazy<Experiment> experiment, RunOrder order, CancellationToken cancellation)
    {
        try
        {
            var batch = BatchOutput.Make(experiment.Value, order.First, order.Count, order.Time, cancellation);
            return new RunReply(RunStatus.Done, BatchFormat.Pack(batch), batch.Runs.Sum(run => run.WallSeconds));
        }
        catch (InputException e)
        {
            return new RunReply(RunStatus.BadInput, Message: e.Message);
        }
        catch (Exception e)
        {
            return new RunReply(RunStatus.Failed, Message: $"{e.GetType().Name}: {e.Message}");
        }
    }

    /// <summary>Makes a batch. A caller in this process may give the experiment itself, which then need not be unpacked.</summary>
    public async Task<RunReply> RunAsync(RunOrder order, Experiment? given, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, closed.Token);
        Task<RunReply> run;
        lock (gate)
        {
            if (IsLeaving)
                return new RunReply(RunStatus.HandedBack);
            if ((given is null ? Recall(order) : (order.Json!, new(given))) is not var (json, experiment))
                return new RunReply(RunStatus.NeedsExperiment);
            running.Add(run = Start(order with { Json = json }, experiment, stop.Token));
        }
        await ((Task)run).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
            running.Remove(run);
        // A run that was cut short must never be stored as whole.
        var reply = stop.IsCancellationRequested ? new RunReply(RunStatus.HandedBack) : await run;
        engineTime?.Add(reply.WallSeconds);
        return reply;
    }

    /// <summary>Takes no more runs, lets those in hand go on for a while, and then hands them back.</summary>
    public async Task DrainAsync(TimeSpan grace)
    {
        Task inHand;
        lock (gate)
            (IsLeaving, inHand) = (true, Task.WhenAll(running));
        await Task.WhenAny(inHand.WaitAsync(grace));
        await closed.CancelAsync();
        await Task.WhenAny(inHand.WaitAsync(TimeSpan.FromSeconds(2)));
    }

    public void Dispose() => closed.Cancel();

    private Task<RunReply> Start(RunOrder order, Lazy<Experiment> experiment, CancellationToken stop) =>
        order.MemoryBytes is not null && isolation is not null
            ? Task.Run(() => isolation.RunAsync(order, stop), stop)
            : Task.Factory.StartNew(
                () =>
                {
                    Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
                    return Run(experiment, order, stop);
                },
                stop, TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
                TaskScheduler.Default);

    private (string Json, Lazy<Experiment> Unpacked)? Recall(RunOrder order)
    {
        if (!experiments.Remove(order.Hash, out var experiment))
        {
            if (order.Json is null)
                return null;
            experiment = (order.Json, Unpack(order, catalog));
            while (experiments.Count >= ExperimentsKept || experiments.Values.Sum(kept => kept.Json.Length) > CharactersKept)
                experiments.RemoveAt(0);
        }
        experiments.Add(order.Hash, experiment);
        return experiment;
    }
}
