using System.Diagnostics.CodeAnalysis;

namespace TrainNetLab;

/// <summary>Names a batch: the hash of its experiment and of the engine's version, and its replications.</summary>
internal readonly record struct BatchKey(string Experiment, int First, int Count)
{
    public int End => First + Count;
}

/// <summary>Keeps finished batches. It only saves time, so one that fails finds nothing and keeps nothing.</summary>
internal interface IBatchStore
{
    /// <summary>The batch that holds a replication, or else the next after it.</summary>
    Task<BatchKey?> NextAsync(string experiment, int replication);

    /// <summary>Null if it has gone, or is damaged.</summary>
    Task<BatchOutput?> FindAsync(BatchKey key);

    Task<bool> AddAsync(BatchKey key, BatchOutput batch);
}

/// <summary>Makes so many runs from the start of a span, or fewer, and says whether they may be kept.</summary>
internal delegate Task<(BatchOutput Batch, bool MayBeKept)> BatchComputer(int count);

/// <summary>
/// Finds runs in a store, however they were cut into batches, and has the others computed and kept. Of two studies that want the same
/// runs, one computes them and the other then finds them.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore's wait handle is never used.")]
internal sealed class BatchCache(IBatchStore store)
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly List<(BatchKey Key, Task Released)> claims = [];

    /// <summary>
    /// Starts on a span's first runs. Once they are found or kept, it tells how many there are, and whether they were found.
    /// </summary>
    public async Task<StartedBatch> StartAsync(
        string experiment, RunSpan span, int size, BatchComputer compute, Action<int, bool>? done, CancellationToken stop)
    {
        await turn.WaitAsync(stop).ConfigureAwait(false);
        try
        {
            // Claims are read first: one that is released after this is in the store already.
            var (claimed, released) = NextClaim(experiment, span.First);
            var stored = await store.NextAsync(experiment, span.First).ConfigureAwait(false);
            if (stored is { } key && key.First <= span.First)
            {
                int count = Math.Min(key.End - span.First, span.Count);
                return new StartedBatch(count, Task.Run(async () => await FindAsync(key, count).ConfigureAwait(false), stop));
            }
            if (claimed?.First <= span.First)
                return new StartedBatch(Math.Min(claimed.Value.End - span.First, span.Count), WaitAsync(released));

            size = Math.Min(size, Math.Min(stored?.First ?? int.MaxValue, claimed?.First ?? int.MaxValue) - span.First);
            return new StartedBatch(size, ClaimAsync(new BatchKey(experiment, span.First, size)));
        }
        finally
        {
            turn.Release();
        }

        async Task<BatchOutput?> FindAsync(BatchKey key, int count)
        {
            if (await store.FindAsync(key).ConfigureAwait(false) is not { } whole)
                return await ComputeAsync(count).ConfigureAwait(false);
            done?.Invoke(count, true);
            return whole.Slice(span.First - key.First, count);
        }

        async Task<BatchOutput?> WaitAsync(Task released)
        {
            await released.WaitAsync(stop).ConfigureAwait(false);
            return null;
        }

        async Task<BatchOutput?> ClaimAsync(BatchKey key)
        {
            var claim = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            lock (claims)
                claims.Add((key, claim.Task));
            try
            {
                return await ComputeAsync(key.Count).ConfigureAwait(false);
            }
            finally
            {
                lock (claims)
                    claims.Remove((key, claim.Task));
                claim.SetResult();
            }
        }

        async Task<BatchOutput> ComputeAsync(int count)
        {
            var (batch, mayBeKept) = await compute(count).ConfigureAwait(false);
            if (mayBeKept)
                await store.AddAsync(new BatchKey(experiment, span.First, batch.Count), batch).ConfigureAwait(false);
            done?.Invoke(batch.Count, false);
            return batch;
        }
    }

    private (BatchKey? Key, Task Released) NextClaim(string experiment, int replication)
    {
        lock (claims)
        {
            return claims.Where(claim => claim.Key.End > replication && claim.Key.Experiment == experiment)
                .Select(claim => (Key: (BatchKey?)claim.Key, claim.Released))
                .DefaultIfEmpty((Key: null, Released: Task.CompletedTask)).MinBy(claim => claim.Key?.First ?? 0);
        }
    }
}
