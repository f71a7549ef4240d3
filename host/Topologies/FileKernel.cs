namespace TrainNetLab.Host;

/// <summary>The kernel in which a user's scenario files are drawn and run. It holds no variables. Use it under the gate.</summary>
internal sealed class FileKernel(DeskKernels kernels)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private Task<KernelClient>? client;
    private DateTime lastUsed;

    public bool Exists => client is { IsCompleted: false } or { IsCompletedSuccessfully: true, Result.IsAlive: true };

    public Task<KernelClient> Use(Func<Task<KernelClient>> start)
    {
        lastUsed = DateTime.UtcNow;
        return Exists ? client! : client = start();
    }

    public void ReclaimIfIdle()
    {
        if (client is { IsCompletedSuccessfully: true, Result.IsAnswering: true })
            lastUsed = DateTime.UtcNow;
        if (DateTime.UtcNow - lastUsed > Patience)
            End("The editor's kernel was idle.");
    }

    public void End(string reason)
    {
        if (client is not null)
            kernels.Track(EndAsync(client, reason));
        client = null;
    }

    private static async Task EndAsync(Task<KernelClient> starting, string reason)
    {
        await NotebookKernel.KillAsync(starting, reason);
        if (starting.IsCompletedSuccessfully)
            await starting.Result.DisposeAsync();
    }
}
