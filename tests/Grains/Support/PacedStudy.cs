namespace TrainNetLab.Grains.Tests;

/// <summary>A study that is read a few runs at a time. It stays close to its reader, so a fault always finds it unfinished.</summary>
internal sealed class PacedStudy : IAsyncDisposable
{
    private readonly StudyRequest request;
    private readonly IAsyncEnumerator<BatchOutput> runs;
    private readonly List<byte[]> read = [];

    public PacedStudy(EmbeddedLab lab, Experiment experiment, int replications)
    {
        request = new StudyRequest("paced", [new RunBatch(experiment, 0, replications)]);
        runs = lab.Runner.RunAsync(request, TestLab.Cancellation).GetAsyncEnumerator(TestLab.Cancellation);
    }

    public int Read => read.Count;

    public async Task ReadUntilAsync(Func<bool> condition)
    {
        while (!condition())
            Assert.True(await NextAsync(), "The study ended too soon.");
    }

    /// <summary>Reads to the end, and checks that every run came once, in its place, with the bytes that one thread gives.</summary>
    public async Task FinishAsync()
    {
        await ReadUntilAsync(() => read.Count == request.Runs);
        Assert.False(await NextAsync());
        var alone = await new LocalRunner(1).RunAsync(request, TestLab.Cancellation).SelectMany(batch => batch.Runs)
            .Select(run => run.Data).ToListAsync();
        Assert.Equal(alone, read);
        Assert.Equal(read.Count, read.DistinctBy(Convert.ToHexString).Count());
    }

    public ValueTask DisposeAsync() => runs.DisposeAsync();

    private async Task<bool> NextAsync()
    {
        bool more = await runs.MoveNextAsync().AsTask().WaitAsync(Daemon.Patience);
        if (more)
            read.AddRange(runs.Current.Runs.Select(run => run.Data));
        return more;
    }
}
