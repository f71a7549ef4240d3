using System.Diagnostics;

namespace TrainNetLab.Host;

/// <summary>Where a kernel works, and what runs its studies.</summary>
/// <param name="Workspace">All that a sandboxed kernel can see of the users' files.</param>
/// <param name="Folder">The notebook's folder, in the workspace.</param>
/// <param name="Runner">What runs its studies.</param>
internal sealed record KernelOptions(string Workspace, string Folder, IStudyRunner Runner)
{
    public bool UseCache { get; init; } = true;

    /// <summary>The notebook's path in the workspace, as it is when a study begins.</summary>
    public Func<string>? Notebook { get; init; }
}

/// <summary>
/// Starts kernels, and keeps some warm in reserve. A sandbox is bound to its workspace at birth, so a hosted lab has reserves
/// for the latest users; a personal lab's one reserve serves any folder.
/// </summary>
internal sealed class KernelPool(Sandbox? sandbox = null, int reserves = 1, bool profiled = false) : IAsyncDisposable
{
    /// <summary>The next reserve leaves the cores to the notebook's first cells: it waits until they pause, but not for ever.</summary>
    private static readonly TimeSpan RefillDelay = TimeSpan.FromSeconds(2), LongestRefillDelay = TimeSpan.FromSeconds(30);

    private readonly OrderedDictionary<string, Reserve> waiting = [];
    private readonly List<(string Workspace, KernelClient Kernel)> taken = [];
    private bool disposed;

    /// <summary>The process of each kernel that a notebook has, with its workspace.</summary>
    public List<(string Workspace, int Process)> Processes()
    {
        lock (taken)
            return taken.ConvertAll(each => (each.Workspace, each.Kernel.ProcessId));
    }

    /// <summary>Starts a reserve in the background, unless there is one.</summary>
    public void Warm(string workspace) => _ = WarmAsync(workspace);

    /// <summary>Completes when the workspace's reserve is warm.</summary>
    public Task WarmAsync(string workspace)
    {
        lock (waiting)
        {
            if (disposed || reserves == 0)
                return Task.CompletedTask;
            if (!waiting.Remove(Key(workspace), out var reserve) || reserve.IsDead)
                reserve = new Reserve(LaunchAsync(workspace));
            waiting.Add(Key(workspace), reserve);
            if (waiting.Count > reserves)
            {
                _ = waiting.GetAt(0).Value.DiscardAsync();
                waiting.RemoveAt(0);
            }
            return reserve.Warmed;
        }
    }

    /// <summary>A kernel in which no notebook has run. The caller disposes of it.</summary>
    public async Task<KernelClient> StartAsync(KernelOptions options, CancellationToken cancellation)
    {
        string folder = sandbox is null ? options.Folder : Sandbox.Inside(options.Workspace, options.Folder);
        Reserve? reserve;
        lock (waiting)
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            waiting.Remove(Key(options.Workspace), out reserve);
        }
        var kernel = (reserve is null ? null : await reserve.TakeAsync()) ?? await LaunchAsync(options.Workspace);
        try
        {
            await kernel.OpenAsync(options, folder, cancellation);
        }
        catch
        {
            await kernel.DisposeAsync();
            throw;
        }
        _ = TrackAsync(options.Workspace, kernel);
        _ = RefillAsync(options.Workspace, kernel);
        return kernel;
    }

    public async ValueTask DisposeAsync()
    {
        Task[] discards;
        lock (waiting)
        {
            disposed = true;
            discards = [.. waiting.Values.Select(reserve => reserve.DiscardAsync())];
            waiting.Clear();
        }
        await Task.WhenAll(discards);
    }

    private string Key(string workspace) => sandbox is null ? "" : Path.GetFullPath(workspace);

    private Task<KernelClient> LaunchAsync(string workspace) =>
        Task.Run(async () => new KernelClient(await KernelProcess.StartAsync(sandbox, workspace, profiled)));

    private async Task TrackAsync(string workspace, KernelClient kernel)
    {
        lock (taken)
            taken.Add((workspace, kernel));
        await kernel.Exited;
        lock (taken)
            taken.Remove((workspace, kernel));
    }

    private async Task RefillAsync(string workspace, KernelClient taker)
    {
        long started = Stopwatch.GetTimestamp();
        do
            await Task.Delay(RefillDelay);
        while (taker.IsRunningACell && Stopwatch.GetElapsedTime(started) < LongestRefillDelay);
        Warm(workspace);
    }
}
