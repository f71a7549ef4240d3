using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using StreamJsonRpc;
using TrainNetLab.Grains;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>The kernel's end of a study: asks the host to run it, and takes the runs as they come.</summary>
internal sealed class PipeRunner(JsonRpc host) : IListingRunner
{
    private const int BatchesAhead = 4;

    private readonly ConcurrentDictionary<int, ChannelWriter<BatchOutput>> studies = [];
    private int lastId;

    public IBatchStore OwnRuns { get; } = new PipeStore(host);

    public Task<T> ListAsync<T>(StudyContext context, Func<StudyContext, Task<T>> study) =>
        new ListedStudy(host, this, Interlocked.Increment(ref lastId)).FollowAsync(context, study);

    public IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, CancellationToken cancellation) =>
        RunAsync(study, row: null, cancellation);

    public async IAsyncEnumerable<BatchOutput> RunAsync(
        StudyRequest study, StudyReport? row, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var packed = new PackedStudy(Interlocked.Increment(ref lastId), study.Title,
            [.. study.Batches.Select(b => new PackedBatch(ExperimentCatalog.Pack(b.Experiment), b.First, b.Count))], row)
        {
            UseCache = study.UseCache,
        };
        packed.CheckSize();

        var runs = Channel.CreateBounded<BatchOutput>(BatchesAhead);
        studies[packed.Id] = runs.Writer;
        using var leave = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var ended = AskAsync(packed, runs.Writer, leave.Token);
        try
        {
            await foreach (var run in runs.Reader.ReadAllAsync(cancellation))
                yield return run;
            if (await ended is { } failure)
                throw failure.ToException();
        }
        finally
        {
            studies.TryRemove(packed.Id, out _);
            await leave.CancelAsync();
            // The host must be done with these runs before it hears that their study has ended.
            await ((Task)ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public async Task DeliverAsync(int study, RawBytes batch, CancellationToken cancellation)
    {
        if (studies.TryGetValue(study, out var runs))
            await runs.WriteAsync(BatchFormat.Read(batch.Bytes), cancellation);
    }

    private async Task<StudyFailure?> AskAsync(PackedStudy study, ChannelWriter<BatchOutput> runs, CancellationToken cancellation)
    {
        try
        {
            return await host.InvokeWithCancellationAsync<StudyFailure?>(nameof(StudyRelay.RunStudyAsync), [study], cancellation);
        }
        finally
        {
            runs.Complete();
        }
    }
}
