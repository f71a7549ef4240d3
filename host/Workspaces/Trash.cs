using System.Globalization;
using System.Security.Cryptography;

namespace TrainNetLab.Host;

internal sealed record TrashItem(string Id, string Path, DateTimeOffset Deleted);

/// <summary>
/// Deleted files, until the user empties it. An item is a folder named "time-depth-random" that holds the file under its old
/// path, and under ".history" the versions of its notebooks. That needs no record to be written, so deleting is a rename.
/// </summary>
internal sealed class Trash(WorkspaceFiles workspace)
{
    private static readonly WorkspacePath Home = WorkspacePath.Hidden.Child("trash");

    private readonly NotebookHistory history = new(workspace);

    public List<TrashItem> List() => workspace.Find(Home) is null
        ? []
        : [.. workspace.List(Home).Select(entry => Describe(entry.Name)).OfType<TrashItem>().OrderByDescending(item => item.Deleted)];

    public TrashItem Put(WorkspacePath path)
    {
        if (path.IsRoot)
            throw RefusalException.BadInput("The workspace itself must stay.");
        workspace.Get(path);
        return Store(path, place => workspace.Move(path, place));
    }

    /// <summary>Keeps the last known content of a file that is already gone.</summary>
    public TrashItem Put(WorkspacePath path, byte[] content) => Store(path, place => workspace.Write(place, content));

    /// <summary>Writes a file in the place of one that goes to the trash, and leaves that one if the writing fails.</summary>
    public Entry Replace(WorkspacePath path, ReadOnlySpan<byte> content)
    {
        var old = Put(path);
        try
        {
            return workspace.Write(path, content);
        }
        catch
        {
            Restore(old.Id);
            throw;
        }
    }

    public Entry Restore(string id)
    {
        lock (workspace.Gate)
        {
            var path = WorkspacePath.Parse(Get(id).Path);
            ReuniteHistories(path);
            workspace.MakeFolder(path.Parent);
            var target = workspace.FreeName(path);
            var entry = workspace.Move(Home.Child(id).Join(path), target);
            HistoryOf(id).Move(path, target, history);
            workspace.Erase(Home.Child(id));
            return entry;
        }
    }

    /// <summary>Removes an item for good, and with it the history of its notebooks.</summary>
    public void Erase(string id)
    {
        lock (workspace.Gate)
        {
            ReuniteHistories(WorkspacePath.Parse(Get(id).Path));
            workspace.Erase(Home.Child(id));
        }
    }

    /// <summary>
    /// Call before a free name is taken. A notebook that was deleted outside the lab has left its history under that name, and
    /// goes to the trash as its last version.
    /// </summary>
    public void TakeStrayHistories(WorkspacePath path)
    {
        ReuniteHistories(path);
        foreach (var notebook in Strays(path))
        {
            var last = history.PlaceOf(notebook, history.List(notebook)[0].Id);
            Store(notebook, place => workspace.Move(last, place));
        }
    }

    public void Empty()
    {
        lock (workspace.Gate)
        {
            List().ForEach(item => Erase(item.Id));
            if (workspace.Find(Home) is not null)
                workspace.Erase(Home);
        }
    }

    private TrashItem Store(WorkspacePath path, Action<WorkspacePath> put)
    {
        lock (workspace.Gate)
        {
            var now = DateTimeOffset.UtcNow;
            string id = $"{now.ToUnixTimeMilliseconds()}-{path.Steps.Length}-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";
            var place = Home.Child(id).Join(path);
            workspace.MakeFolder(place.Parent);
            put(place);
            history.Move(path, path, HistoryOf(id));
            return new TrashItem(id, path.Text, now);
        }
    }

    /// <summary>
    /// The first release left a trashed notebook's history under its name. It belongs to the next one to be deleted.
    /// </summary>
    private void ReuniteHistories(WorkspacePath path)
    {
        foreach (var notebook in Strays(path))
        {
            var saved = history.List(notebook)[0].Saved;
            var owner = List().LastOrDefault(item => item.Deleted >= saved
                && workspace.Find(Home.Child(item.Id).Join(notebook)) is not null
                && HistoryOf(item.Id).List(notebook).Count == 0);
            if (owner is not null)
                history.Move(notebook, notebook, HistoryOf(owner.Id));
        }
    }

    private List<WorkspacePath> Strays(WorkspacePath path) =>
        [.. history.NotebooksIn(path).Where(notebook => workspace.Find(notebook) is null)];

    private NotebookHistory HistoryOf(string id) => new(workspace, Home.Child(id).Entry(".history"));

    private TrashItem Get(string id) => Describe(id) ?? throw RefusalException.NotFound("That item is no longer in the trash.");

    private TrashItem? Describe(string id)
    {
        if (id.Split('-') is not [{ Length: 13 } time, var steps, _]
            || !long.TryParse(time, CultureInfo.InvariantCulture, out long milliseconds)
            || !ushort.TryParse(steps, out ushort depth) || depth == 0)
        {
            return null;
        }
        var path = WorkspacePath.Root;
        for (int i = 0; i < depth; i++)
        {
            var folder = Home.Child(id).Join(path);
            if (workspace.Find(folder)?.Kind != Entry.Folder || workspace.List(folder) is not [var only])
                return null;
            path = path.Child(only.Name);
        }
        return new TrashItem(id, path.Text, DateTimeOffset.FromUnixTimeMilliseconds(milliseconds));
    }
}
