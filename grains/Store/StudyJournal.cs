namespace TrainNetLab.Grains;

/// <summary>
/// Keeps a workspace's list of studies in the store, with the plans of those that are unfinished, both as JSON. A lab holds a
/// lock on a file of its own for as long as it lives, which is how the next one tells that it is gone.
/// </summary>
internal sealed class StudyJournal(StoreFile file, string workspace) : IDisposable
{
    private readonly string lab = Guid.NewGuid().ToString("N");
    private FileStream? labLock;
    private volatile bool closed;

    /// <summary>Saves a study's row as it stands when the store's turn comes, so that no older row can follow it.</summary>
    public Task SaveRowAsync(string id, Func<string> status) => WriteAsync(() => SaveRow(id, status()));

    public Task RemoveRowAsync(string id) => WriteAsync(() => file.Execute("DELETE FROM study_rows WHERE id = $1", id));

    public Task SavePlanAsync(string id, string plan) => WriteAsync(() =>
    {
        labLock ??= Lock(lab);
        file.Execute("INSERT INTO studies VALUES ($1, $2, 0, $3) ON CONFLICT (id) DO UPDATE SET plan = $3", id, lab, plan);
    });

    public Task RemovePlanAsync(string id) => WriteAsync(() => file.Execute("DELETE FROM studies WHERE id = $1", id));

    /// <summary>The rows, from the one that was saved first.</summary>
    public async Task<List<string>> RowsAsync() =>
        await file.ReadAsync(() => Texts("SELECT status FROM study_rows WHERE workspace = $1 ORDER BY rowid", workspace)) ?? [];

    /// <summary>Takes over the workspace's plans from labs that are gone, with how many crashes each has seen.</summary>
    public async Task<List<(string Id, string Plan, long Crashes)>> AdoptAsync()
    {
        const string Adopt = """
            UPDATE studies SET lab = $1, resumptions = resumptions + 1
            WHERE lab = $2 AND id NOT IN (SELECT id FROM study_rows WHERE workspace <> $3)
            """;
        var plans = new List<(string, string, long)>();
        await WriteAsync(() =>
        {
            labLock ??= Lock(lab);
            foreach (string gone in Texts("SELECT DISTINCT lab FROM studies WHERE lab <> $1", lab).Where(IsGone))
                file.Execute(Adopt, lab, gone, workspace);
            using var row = file.Command("SELECT id, plan, resumptions FROM studies WHERE lab = $1", lab).ExecuteReader();
            while (row.Read())
                plans.Add(($"{row.GetValue(0)}", $"{row.GetValue(1)}", row.GetValue(2) as long? ?? 0));
        });
        return plans;
    }

    /// <summary>Saves the running studies' rows and ignores later changes, so that the next lab resumes them.</summary>
    public Task CloseAsync(IEnumerable<(string Id, string Status)> running)
    {
        if (closed)
            return Task.CompletedTask;
        closed = true;
        return file.WriteAsync(() =>
        {
            foreach (var (id, status) in running)
                SaveRow(id, status);
            // Adoption adds one, and a lab that stops in good order has not crashed.
            file.Execute("UPDATE studies SET resumptions = -1 WHERE lab = $1", lab);
        });
    }

    public void Dispose() => labLock?.Dispose();

    private Task WriteAsync(Action write) => closed ? Task.CompletedTask : file.WriteAsync(write);

    private void SaveRow(string id, string status) =>
        file.Execute("REPLACE INTO study_rows VALUES ($1, $2, $3)", id, workspace, status);

    private List<string> Texts(string sql, string value)
    {
        using var row = file.Command(sql, value).ExecuteReader();
        var texts = new List<string>();
        while (row.Read())
            texts.Add($"{row.GetValue(0)}");
        return texts;
    }

    private bool IsGone(string other)
    {
        try
        {
            Lock(other).Dispose();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private FileStream Lock(string name) => new(
        Path.Combine(Directory.CreateDirectory(Path.Combine(file.Folder, "labs")).FullName, Path.GetFileName(name) + ".lock"),
        FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
}
