using System.Runtime.CompilerServices;

namespace TrainNetLab.Grains.Tests;

/// <summary>A real silo with two cores and a store of its own, which also runs <see cref="Dice"/>.</summary>
public sealed class TestLab : IAsyncLifetime
{
    public const int MostQueuedRuns = 5_000;

    private readonly TempFolder data = new();

    internal static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    internal EmbeddedLab Lab { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Lab = await EmbeddedLab.StartAsync(Options(data.Path), Cancellation);

    public async ValueTask DisposeAsync()
    {
        await Lab.DisposeAsync();
        data.Dispose();
    }

    internal static LabOptions Options(string folder) => new()
    {
        DataFolder = folder,
        Cores = 2,
        SingleRuns = true,
        MostQueuedRuns = MostQueuedRuns,
        Catalog = new ExperimentCatalog(typeof(Experiment).Assembly, typeof(Dice).Assembly),
    };

    internal static async Task<TResult> RunAsync<TResult>(
        IStudyRunner runner, Experiment<TResult> experiment, int replications, bool useCache = true, CancellationToken? stop = null)
        where TResult : IResult =>
        (await Study.RunAsync(new(runner) { UseCache = useCache, Cancellation = stop ?? Cancellation }, [experiment], replications)
            .WaitAsync(Daemon.Patience))[0];

    /// <summary>Waits for something to become true.</summary>
    internal static Task Until(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "") =>
        Until(() => Task.FromResult(condition()), text);

    internal static async Task Until(Func<Task<bool>> condition, string text = "the condition")
    {
        var deadline = DateTime.UtcNow + Daemon.Patience;
        while (!await condition())
        {
            Assert.True(DateTime.UtcNow < deadline, $"Gave up waiting for {text}.");
            await Task.Delay(10, Cancellation);
        }
    }
}
