using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Consecutive replications of one of a study's experiments.</summary>
/// <param name="Experiment">The experiment's place in the request.</param>
/// <param name="Position">How many of the request's runs come before these.</param>
/// <param name="First">The first replication.</param>
/// <param name="Count">How many there are.</param>
internal readonly record struct RunSpan(int Experiment, long Position, int First, int Count)
{
    public RunSpan Skip(int runs) => new(Experiment, Position + runs, First + runs, Count - runs);
}

/// <summary>Work on the first runs of a span. It may come to fewer than its count, or to none; the rest are asked for again.</summary>
internal sealed record StartedBatch(int Count, Task<BatchOutput?> Output);

/// <summary>Starts on a span. If its runs must be computed, the batch has the size and the time that are given, at most.</summary>
internal delegate Task<StartedBatch> BatchStarter(RunSpan span, int size, TimeSpan time, CancellationToken stop);

/// <summary>
/// Cuts a request into batches, keeps enough of them in hand for every core, and yields them in order. The size of a batch follows
/// the pace of those before it, and has no bearing on any result.
/// </summary>
/// <param name="cores">How many cores are at work now.</param>
/// <param name="start">Starts a batch.</param>
/// <param name="singleRuns">Whether each run is a batch of its own.</param>
internal sealed class BatchWindow(Func<int> cores, BatchStarter start, bool singleRuns = false)
{
    /// <summary>How far batches may get ahead of the one that is awaited, which bounds the results held in memory.</summary>
    private const int AheadForEachCore = 4, AheadAtLeast = 16, BytesAhead = 32_000_000;

    private const int MostRunsInABatch = 4_096;

    /// <summary>While one batch is awaited, more are started this often if workers have joined, or a batch has ended early.</summary>
    private static readonly TimeSpan BetweenTopUps = TimeSpan.FromMilliseconds(100);

    private readonly LinkedList<Entry> entries = [];
    private long waitingRuns, largestBytes;
    private (double Seconds, double Bytes)? eachRun;

    public async IAsyncEnumerable<BatchOutput> ReadAsync(
        IEnumerable<(int First, int Count)> request, [EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var (experiment, (first, count)) in request.Index().Where(span => span.Item.Count > 0))
        {
            entries.AddLast(new Entry(new RunSpan(experiment, waitingRuns, first, count)));
            waitingRuns += count;
        }
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            while (entries.First is { } head)
            {
                cancellation.ThrowIfCancellationRequested();
                await TopUpAsync(stop.Token).ConfigureAwait(false);
                if (!head.Value.IsSettled && !head.Value.Output!.IsFaulted && !head.Value.Output.IsCanceled)
                {
                    await ((Task)head.Value.Output).WaitAsync(BetweenTopUps, stop.Token)
                        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                    continue;
                }
                entries.RemoveFirst();
                if (await head.Value.Output!.ConfigureAwait(false) is { } output)
                    yield return output;
            }
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await Task.WhenAll(entries.Select(entry => entry.Output).OfType<Task>())
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>A batch lasts longer on more cores, so that a lab gets some 200 a second, and a small one still shows progress.</summary>
    private static double SecondsOfABatch(int cores) => Math.Clamp(cores / 200.0, 0.1, 1);

    private async Task TopUpAsync(CancellationToken stop)
    {
        int working = Math.Max(cores(), 1);
        long room = Math.Clamp(
            largestBytes == 0 ? 0 : BytesAhead / largestBytes, 2 * working, AheadAtLeast + (AheadForEachCore * working));
        for (var node = entries.First; node is not null && room-- > 0; node = node.Next)
        {
            var entry = node.Value;
            if (entry.Output is null)
            {
                var time = TimeSpan.FromSeconds(2 * SecondsOfABatch(working));
                var started = await start(entry.Span, Math.Min(entry.Span.Count, NextSize(working)), time, stop).ConfigureAwait(false);
                (entry.Output, waitingRuns) = (started.Output, waitingRuns - entry.Span.Count);
                Shorten(node, started.Count);
            }
            if (entry is { IsSettled: false, Output.IsCompletedSuccessfully: true })
            {
                var output = await entry.Output.ConfigureAwait(false);
                entry.IsSettled = true;
                Shorten(node, output?.Count ?? 0);
                if (output is { Seconds: > 0 })
                    eachRun = (output.Seconds / output.Count, (double)output.Bytes / output.Count);
                largestBytes = Math.Max(largestBytes, output?.Bytes ?? 0);
            }
        }
    }

    /// <summary>Batches shrink towards the end, to an eighth of their time, so that all cores finish together.</summary>
    private int NextSize(int working)
    {
        if (singleRuns || eachRun is not var (seconds, bytes))
            return 1;
        double inTime = SecondsOfABatch(working) / seconds;
        double size = Math.Min(Math.Clamp(waitingRuns / (2.0 * working), inTime / 8, inTime), BatchOutput.MostBytes / 2 / bytes);
        return (int)Math.Clamp(size, 1, MostRunsInABatch);
    }

    /// <summary>Leaves an entry so many runs, and lets the rest wait after it.</summary>
    private void Shorten(LinkedListNode<Entry> node, int count)
    {
        var rest = node.Value.Span.Skip(count);
        node.Value.Span = node.Value.Span with { Count = count };
        waitingRuns += rest.Count;
        if (rest.Count > 0)
            entries.AddAfter(node, new Entry(rest));
    }

    private sealed class Entry(RunSpan span)
    {
        public RunSpan Span { get; set; } = span;

        /// <summary>Null while its runs wait.</summary>
        public Task<BatchOutput?>? Output { get; set; }

        /// <summary>Whether it is done, and any runs that it left out are waiting again.</summary>
        public bool IsSettled { get; set; }
    }
}
