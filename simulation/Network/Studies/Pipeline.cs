using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace TrainNetLab;

internal static class Pipeline
{
    /// <summary>Works on the next few items side by side while the reader is busy with one, and yields them in their order.</summary>
    public static async IAsyncEnumerable<TOut> SelectInParallel<TIn, TOut>(
        this IAsyncEnumerable<TIn> source, Func<TIn, TOut> work, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var ahead = Channel.CreateBounded<Task<TOut>>(Math.Min(Environment.ProcessorCount, 16));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var feeding = FeedAsync();
        try
        {
            await foreach (var item in ahead.Reader.ReadAllAsync(cancellation).ConfigureAwait(false))
                yield return await item.ConfigureAwait(false);
            await feeding.ConfigureAwait(false);
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await feeding.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        async Task FeedAsync()
        {
            try
            {
                await foreach (var item in source.WithCancellation(stop.Token).ConfigureAwait(false))
                    await ahead.Writer.WriteAsync(Task.Run(() => work(item)), stop.Token).ConfigureAwait(false);
            }
            finally
            {
                ahead.Writer.Complete();
            }
        }
    }
}
