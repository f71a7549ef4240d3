namespace TrainNetLab.Host;

/// <summary>Starts one user's kernels, and keeps their number within the limit.</summary>
internal sealed class DeskKernels(Desk desk, KernelPool pool, IStudyRunner runner)
{
    private readonly List<Task> work = [];
    private int verifying;

    public FileKernel Files => field ??= new(this);

    public void Warm() => pool.Warm(desk.Workspace.Root);

    /// <summary>Call under the gate.</summary>
    public Task<KernelClient> Start(OpenNotebook notebook) => Start(Options(() => notebook.Path));

    /// <summary>Call under the gate.</summary>
    public Task<KernelClient> ForFiles() => Files.Use(() => Start(new KernelOptions(desk.Workspace.Root, desk.Workspace.Root, runner)));

    /// <summary>At the limit, ends an idle kernel that has no variables or no tab; refuses if there is none. Call under the gate.</summary>
    public void MakeRoom()
    {
        var holders = desk.Notebooks.Where(notebook => !notebook.Kernel.IsNone).ToList();
        int most = desk.Limits.Kernels;
        if (holders.Count + verifying + (Files.Exists ? 1 : 0) >= most)
            Files.End($"The editor's kernel was ended to make room for another, as you may have {most} at once.");
        if (holders.Count + verifying < most)
            return;
        var spare = holders.Where(notebook => notebook.Queue.IsIdle && (!notebook.Kernel.HasVariables || notebook.Audience.IsEmpty))
            .MinBy(notebook => (notebook.Kernel.HasVariables, notebook.Kernel.LastUsed));
        if (spare is null)
        {
            var users = holders.Select(notebook => $"\"{notebook.Path}\"").Concat(Enumerable.Repeat("Verify", verifying));
            throw RefusalException.TooMany(
                $"You are at your limit on kernels, which is {most}: in use by {string.Join(", ", users)}. Stop one and close its tab.");
        }
        spare.Kernel.Lose($"The kernel was ended to make room for another, as you may have {most} at once.");
    }

    public async Task<Verdict> VerifyAsync(WorkspacePath path, CancellationToken cancellation)
    {
        var notebook = desk.Copy(path);
        lock (desk.Workspace.Gate)
        {
            MakeRoom();
            verifying++;
        }
        try
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, desk.SignedOut);
            return await NotebookVerifier.VerifyAsync(notebook.Json, pool, Options(() => path), null, either.Token);
        }
        finally
        {
            lock (desk.Workspace.Gate)
                verifying--;
        }
    }

    /// <summary>Notes work that goes on in the background, so that shutting down can wait for it. Call under the gate.</summary>
    public void Track(Task task)
    {
        work.RemoveAll(earlier => earlier.IsCompleted);
        work.Add(task);
    }

    public Task WhenQuiet()
    {
        lock (desk.Workspace.Gate)
            return Task.WhenAll(work);
    }

    private Task<KernelClient> Start(KernelOptions options)
    {
        MakeRoom();
        return Task.Run(() => pool.StartAsync(options, CancellationToken.None));
    }

    private KernelOptions Options(Func<WorkspacePath> notebook) =>
        new(desk.Workspace.Root, Path.GetFullPath(Path.Combine(desk.Workspace.Root, notebook().Parent.Text)), runner)
        {
            Notebook = () => notebook().Text,
        };
}
