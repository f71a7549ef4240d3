using System.Runtime.CompilerServices;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

/// <summary>The kernel and the lab of one command.</summary>
internal sealed class HeadlessLab(CancellationToken stop, bool profiled = false) : IStudyRunner, IAsyncDisposable
{
    private readonly Task<EmbeddedLab> starting = Task.Run(() => EmbeddedLab.StartAsync(stop), stop);

    public KernelPool Kernels { get; } = new(reserves: 0, profiled: profiled);

    public IBatchStore? OwnRuns => starting.Result.Runner.OwnRuns;

    public KernelOptions OptionsFor(string notebookPath)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(notebookPath))!;
        return new KernelOptions(folder, folder, this);
    }

    public async IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (var run in (await starting).Runner.RunAsync(study, cancellation))
            yield return run;
    }

    public async ValueTask DisposeAsync()
    {
        await Kernels.DisposeAsync();
        await ((Task)starting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (starting.IsCompletedSuccessfully)
            await (await starting).DisposeAsync();
    }
}
