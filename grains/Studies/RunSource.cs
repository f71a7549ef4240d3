using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace TrainNetLab.Grains;

/// <summary>Gets a plan's runs, several at once: from the store, or else from a core, after which they are stored.</summary>
internal sealed class RunSource(ResultStore store, Dispatcher dispatcher, LabMeters meters, long? runMemoryBytes)
{
    /// <summary>How far runs may get ahead of the one that is awaited, which bounds the results held in memory.</summary>
    private const int RunsAheadForEachCore = 4, RunsAheadAtLeast = 16, BytesAhead = 32_000_000;

    /// <summary>While one run is awaited, more are started this often if workers have joined.</summary>
    private static readonly TimeSpan BetweenTopUps = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<RunKey, Task> claims = new();

    /// <summary>Yields the runs in the plan's order, and counts each in the study as soon as it is done.</summary>
    public async IAsyncEnumerable<RunOutput> ReadAsync(
        StudyEntry study, StudyPlan plan, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (plan.UseCache)
            await store.OpenAsync();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, study.Ended);
        var job = new Job(study.Owner, stop.Token);
        using var waiting = plan.Batches
            .SelectMany(batch => Enumerable.Range(batch.First, batch.Count), (batch, replication) => (batch, replication))
            .Select((run, position) => new PlannedRun(study, job, position, run.batch, run.replication)).GetEnumerator();
        var started = new Queue<Task<RunOutput>>();
        int largest = BytesAhead;
        try
        {
            for (long read = 0; read < plan.Runs;)
            {
                for (int window = Window(largest); started.Count < window && waiting.MoveNext();)
                {
                    var run = waiting.Current;
                    started.Enqueue(plan.UseCache ? FindOrComputeAsync(run) : ComputeAsync(run, keep: false));
                }
                await ((Task)started.Peek()).WaitAsync(BetweenTopUps, stop.Token)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                cancellation.ThrowIfCancellationRequested();
                study.ThrowIfEnded();
                if (!started.Peek().IsCompleted)
                    continue;
                var output = await started.Dequeue();
                largest = Math.Max(read++ == 0 ? 1 : largest, output.Data.Length);
                yield return output;
            }
        }
        finally
        {
            await stop.CancelAsync();
            await ((Task)Task.WhenAll(started)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>How many runs to have in hand, given the largest so far. It is always enough to keep every core busy.</summary>
    private int Window(int largestBytes)
    {
        int cores = Math.Max(dispatcher.Cores, 1);
        return Math.Clamp(BytesAhead / largestBytes, cores + 1, RunsAheadAtLeast + (RunsAheadForEachCore * cores));
    }

    private async Task<RunOutput> FindOrComputeAsync(PlannedRun run)
    {
        // Of two studies that want the same run, one computes it and the other then finds it in the store.
        var claim = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        while (claims.GetOrAdd(run.Key, claim.Task) is var first && first != claim.Task)
            await first.WaitAsync(run.Job.Cancelled);
        try
        {
            run.Job.Cancelled.ThrowIfCancellationRequested();
            if (await store.FindAsync(run.Key) is not { } stored)
                return await ComputeAsync(run, keep: true);
            Count(run, wasCached: true);
            return stored;
        }
        finally
        {
            claims.TryRemove(run.Key, out _);
            claim.SetResult();
        }
    }

    private async Task<RunOutput> ComputeAsync(PlannedRun run, bool keep)
    {
        var order = new RunOrder(run.Batch.Hash, run.Batch.Kind, run.Batch.Json, run.Replication, run.Job.Owner, runMemoryBytes);
        var output = await dispatcher.RunAsync(run.Job, run.Position, order, run.Batch.Name);
        if (keep)
            await store.AddAsync(run.Key, output);
        Count(run, wasCached: false);
        return output;
    }

    private void Count(PlannedRun run, bool wasCached)
    {
        run.Study.CountRun(wasCached);
        meters.CountRun(wasCached ? "cached" : "computed");
    }

    private sealed record PlannedRun(StudyEntry Study, Job Job, long Position, PlannedBatch Batch, int Replication)
    {
        public RunKey Key => new(Batch.Hash, Replication);
    }
}
