namespace TrainNetLab.Host;

/// <summary>
/// The notebooks that one user has in memory, kept within a number and a size. Call under the workspace's gate.
/// </summary>
internal sealed class OpenNotebooks(Desk desk)
{
    private const int Most = 100;
    private const int TicksOfGrace = 30;

    /// <summary>Each notebook, and for how many ticks it has lain unused.</summary>
    private readonly Dictionary<OpenNotebook, int> unusedTicks = [];
    private readonly Dictionary<WorkspacePath, string> notices = [];

    public IEnumerable<OpenNotebook> All => unusedTicks.Keys.Where(notebook => !notebook.IsClosed);

    public OpenNotebook? At(WorkspacePath path) => All.FirstOrDefault(notebook => notebook.Path == path);

    public OpenNotebook Open(WorkspacePath path)
    {
        if (At(path) is { } open)
        {
            open.Sync();
            if (!open.IsUnused || open.SaveState == SaveState.Saved)
                return open;
            // The file has gone or been damaged since the last tab left, and opening it afresh says so.
            open.Close("");
        }
        if (unusedTicks.Count >= Most)
            throw RefusalException.TooMany($"You have {Most} notebooks open. Close some tabs.");
        // A file that is missing or too large by itself is refused by the reading.
        if (desk.Workspace.Find(path) is { Size: <= NotebookFile.LargestBytes and var size })
            MakeRoom(size);
        var notebook = new OpenNotebook(desk, path) { Notice = notices.GetValueOrDefault(path) };
        notices.Remove(path);
        unusedTicks[notebook] = 0;
        return notebook;
    }

    /// <summary>
    /// Closes idle notebooks that no tab shows, those with no variables first, until there is room; or else refuses.
    /// </summary>
    public void MakeRoom(long bytes, OpenNotebook? inUse = null)
    {
        long limit = desk.Limits.OpenBytes, excess = All.Sum(notebook => notebook.Size) + bytes - limit;
        if (excess <= 0)
            return;
        var spare = All.Where(notebook => notebook != inUse && notebook.IsUnattended).ToList();
        if (spare.Sum(notebook => notebook.Size) < excess)
        {
            var largest = All.Except(spare).OrderByDescending(notebook => notebook.Size).Take(3)
                .Select(notebook => $"\"{notebook.Path}\" ({notebook.Size / 1e6:0.#} MB)");
            throw RefusalException.TooLarge($"The notebooks that you have open may take {new Size(limit)} together. "
                + $"Close a tab, or clear some outputs. The largest: {string.Join(", ", largest)}.");
        }
        foreach (var notebook in spare.OrderBy(notebook => (notebook.Kernel.HasVariables, -notebook.Size)))
        {
            notebook.Kernel.Lose($"The notebook was closed to keep those that are open within {new Size(limit)}.");
            LetGo(notebook);
            if ((excess -= notebook.Size) <= 0)
                return;
        }
    }

    /// <summary>Saves, notices edits on disk, reclaims idle kernels, and lets go of notebooks that have lain unused.</summary>
    public void Tend(Action<Exception> report)
    {
        foreach (var notebook in unusedTicks.Keys.ToList())
        {
            try
            {
                if (!notebook.IsClosed && !notebook.IsUnused)
                    notebook.Tend();
            }
            catch (Exception e)
            {
                report(e);
            }
            unusedTicks[notebook] = notebook.IsUnused ? unusedTicks[notebook] + 1 : 0;
            if (notebook.IsClosed || unusedTicks[notebook] >= TicksOfGrace)
                LetGo(notebook);
        }
    }

    private void LetGo(OpenNotebook notebook)
    {
        if (notebook.Notice is not null)
            notices[notebook.Path] = notebook.Notice;
        unusedTicks.Remove(notebook);
    }
}
