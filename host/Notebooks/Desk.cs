namespace TrainNetLab.Host;

/// <summary>All that one user has in the lab: a workspace, the notebooks open from it, and their kernels.</summary>
internal sealed class Desk : IAsyncDisposable
{
    private CancellationTokenSource signedOut = new();

    public Desk(string owner, WorkspaceFiles workspace, UserLimits limits, KernelPool pool, IStudyRunner runner)
    {
        (Owner, Workspace, Limits) = (owner, workspace, limits);
        Trash = new Trash(workspace);
        workspace.Claiming += Trash.TakeStrayHistories;
        History = new NotebookHistory(workspace);
        Opened = new OpenNotebooks(this);
        Kernels = new DeskKernels(this, pool, runner);
    }

    /// <summary>Raised with the old and the new path when a file or a folder is renamed or moved.</summary>
    public event Action<WorkspacePath, WorkspacePath>? Moved;

    public string Owner { get; }

    public WorkspaceFiles Workspace { get; }

    public UserLimits Limits { get; }

    public Trash Trash { get; }

    public NotebookHistory History { get; }

    public DeskKernels Kernels { get; }

    public OpenNotebooks Opened { get; }

    public IEnumerable<OpenNotebook> Notebooks => Opened.All;

    /// <summary>Cancelled when the user's sockets must close, and sign in again.</summary>
    public CancellationToken SignedOut => signedOut.Token;

    /// <summary>Binds a route's parameter to the caller's own desk. No route can name another's.</summary>
    public static ValueTask<Desk?> BindAsync(HttpContext context) => new(context.RequestServices.GetRequiredService<Desks>()[context.User]);

    public IAsyncEnumerable<FrozenJson> Watch(WorkspacePath path, CancellationToken cancellation)
    {
        RefuseIfNoNotebook(path);
        lock (Workspace.Gate)
            return Opened.Open(path).Audience.Join(cancellation);
    }

    /// <summary>Does something with an open notebook, under the gate.</summary>
    public T With<T>(string notebookId, Func<OpenNotebook, T> action)
    {
        lock (Workspace.Gate)
        {
            return action(Notebooks.FirstOrDefault(notebook => notebook.Id == notebookId)
                ?? throw RefusalException.NotFound("This notebook is no longer open. Reload the page."));
        }
    }

    public void With(string notebookId, Action<OpenNotebook> action) => With(notebookId, notebook =>
    {
        action(notebook);
        return true;
    });

    /// <summary>A private copy of a notebook as it now stands.</summary>
    public NotebookDocument Copy(WorkspacePath path)
    {
        RefuseIfNoNotebook(path);
        lock (Workspace.Gate)
        {
            Flush(path);
            if (Opened.At(path) is { } open)
                return open.Document.Clone().Settled();
        }
        return NotebookDocument.Parse(Workspace.Read(path), path.Text).Settled();
    }

    /// <summary>The bytes of an open notebook that its file lacks, because it cannot be saved; otherwise null.</summary>
    public byte[]? Unsaved(WorkspacePath path)
    {
        lock (Workspace.Gate)
        {
            Flush(path);
            return Opened.At(path) is { HasUnsavedWork: true } open ? open.Document.ToBytes() : null;
        }
    }

    public List<Entry> List(WorkspacePath folder)
    {
        HashSet<string> running;
        lock (Workspace.Gate)
            running = [.. Notebooks.Where(notebook => notebook.Kernel.HasVariables).Select(notebook => notebook.Path.Text)];
        return Workspace.List(folder).ConvertAll(entry => entry with { Running = running.Contains(entry.Path) });
    }

    public Entry Rename(WorkspacePath from, WorkspacePath to)
    {
        lock (Workspace.Gate)
        {
            var entry = Workspace.Get(from);
            if (from == to)
                return entry;
            if (entry.Kind == Entry.Notebook)
                RefuseIfNoNotebook(to);
            entry = Workspace.Move(from, to);
            foreach (var notebook in Under(from))
            {
                if (notebook.Path == from && from.Parent != to.Parent && !notebook.Kernel.IsNone)
                    notebook.Announce("The notebook has moved. Its cells read files from the old folder until you restart the kernel.");
                notebook.Renamed(to.Join(notebook.Path.RelativeTo(from)));
            }
            History.Move(from, to);
            Moved?.Invoke(from, to);
            return entry;
        }
    }

    public Entry Duplicate(WorkspacePath path)
    {
        lock (Workspace.Gate)
        {
            Flush(path);
            Workspace.Get(path);
            return Workspace.Copy(path, Workspace.FreeName(path));
        }
    }

    public TrashItem Delete(WorkspacePath path)
    {
        lock (Workspace.Gate)
        {
            Flush(path);
            var item = Trash.Put(path);
            Under(path).ForEach(notebook => notebook.Close($"\"{notebook.Path}\" was moved to the trash."));
            return item;
        }
    }

    /// <summary>Writes over a file. What it held goes into a notebook's history, or else into the trash.</summary>
    public Entry Replace(WorkspacePath path, ReadOnlySpan<byte> content)
    {
        lock (Workspace.Gate)
        {
            Flush(path);
            if (Workspace.Find(path) is { Kind: Entry.Notebook, Size: <= NotebookFile.LargestBytes })
                History.Keep(path, Workspace.Read(path));
            else if (Workspace.Find(path) is { Kind: not Entry.Folder })
                return Trash.Replace(path, content);
            else
                Workspace.RefuseIfTaken(path);
            var entry = Workspace.Write(path, content);
            Flush(path);
            return entry;
        }
    }

    public void Tend(Action<Exception> report)
    {
        lock (Workspace.Gate)
        {
            Opened.Tend(report);
            Kernels.Files.ReclaimIfIdle();
        }
    }

    public void CloseSockets() => _ = Interlocked.Exchange(ref signedOut, new()).CancelAsync();

    public void EndKernels(string reason)
    {
        lock (Workspace.Gate)
        {
            Under(WorkspacePath.Root).ForEach(notebook => notebook.Queue.Restart(reason));
            Kernels.Files.End(reason);
        }
    }

    public async ValueTask DisposeAsync()
    {
        lock (Workspace.Gate)
            Under(WorkspacePath.Root).ForEach(notebook => notebook.Queue.Interrupt());
        EndKernels("The lab was shut down.");
        await Kernels.WhenQuiet().WaitAsync(TimeSpan.FromSeconds(10)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (Workspace.Gate)
            Flush(WorkspacePath.Root);
        signedOut.Dispose();
    }

    private static void RefuseIfNoNotebook(WorkspacePath path)
    {
        if (path.Extension != NotebookDocument.Extension)
            throw RefusalException.BadInput($"A notebook's name ends in {NotebookDocument.Extension}, and \"{path}\" does not.");
    }

    private void Flush(WorkspacePath path) => Under(path).ForEach(notebook => notebook.Sync());

    private List<OpenNotebook> Under(WorkspacePath path) => [.. Notebooks.Where(notebook => path.Holds(notebook.Path))];
}
