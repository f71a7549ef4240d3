using System.Globalization;

namespace TrainNetLab.Host;

internal sealed record NotebookVersion(string Id, DateTimeOffset Saved, long Size);

/// <summary>Earlier versions of a workspace's notebooks: plain files, in a tree that mirrors the workspace's.</summary>
/// <param name="workspace">Where they are kept.</param>
/// <param name="home">The root of the tree. An item of the trash has a tree of its own.</param>
internal sealed class NotebookHistory(WorkspaceFiles workspace, WorkspacePath home)
{
    private const int Recent = 20;
    private const int Most = 50;
    private const long MostBytes = 100_000_000;

    public NotebookHistory(WorkspaceFiles workspace) : this(workspace, WorkspacePath.Hidden.Child("history"))
    {
    }

    private WorkspacePath Home => home;

    /// <summary>Newest first.</summary>
    public List<NotebookVersion> List(WorkspacePath notebook) => workspace.Find(Home.Join(notebook))?.Kind != Entry.Folder
        ? []
        : [.. workspace.List(Home.Join(notebook)).Select(Describe).OfType<NotebookVersion>().OrderByDescending(kept => kept.Saved)];

    public byte[] Read(WorkspacePath notebook, string id) => List(notebook).Exists(version => version.Id == id)
        ? workspace.Read(PlaceOf(notebook, id))
        : throw RefusalException.NotFound("That version is no longer in the history.");

    /// <summary>Returns the version, which is the newest one if that has the same content.</summary>
    public NotebookVersion Keep(WorkspacePath notebook, byte[] content)
    {
        var newest = List(notebook).FirstOrDefault();
        if (newest?.Size == content.Length && workspace.Read(PlaceOf(notebook, newest.Id)).AsSpan().SequenceEqual(content))
            return newest;
        long now = Math.Max(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(), newest?.Saved.ToUnixTimeMilliseconds() + 1 ?? 0);
        workspace.MakeFolder(Home.Join(notebook));
        var entry = workspace.Write(PlaceOf(notebook, now.ToString(CultureInfo.InvariantCulture)), content);
        Thin(notebook);
        return Describe(entry)!;
    }

    /// <summary>The notebooks that have versions here, at a path or under it.</summary>
    public IEnumerable<WorkspacePath> NotebooksIn(WorkspacePath path) =>
        workspace.Find(Home.Join(path))?.Kind != Entry.Folder ? []
        : List(path).Count > 0 ? [path]
        : workspace.List(Home.Join(path)).SelectMany(entry => NotebooksIn(path.Child(entry.Name)));

    /// <summary>Follows a notebook or a folder to another name, or into another tree.</summary>
    public void Move(WorkspacePath from, WorkspacePath to, NotebookHistory? into = null)
    {
        WorkspacePath source = Home.Join(from), target = (into ?? this).Home.Join(to);
        if (workspace.Find(source) is null)
            return;
        // Only empty folders can be left there, as the histories of a name go to the trash before it is used again.
        if (workspace.Find(target) is not null && !workspace.IsOtherSpelling(source, target))
            workspace.Erase(target);
        workspace.MakeFolder(target.Parent);
        workspace.Move(source, target);
    }

    /// <summary>Keeps the recent versions, and before them the last of each day.</summary>
    private void Thin(WorkspacePath notebook)
    {
        var (kept, bytes, day) = (0, 0L, DateTime.MaxValue);
        foreach (var version in List(notebook))
        {
            if (kept == 0 || (kept < Recent || version.Saved.Date < day) && kept < Most && bytes + version.Size <= MostBytes)
                (kept, bytes, day) = (kept + 1, bytes + version.Size, version.Saved.Date);
            else
                workspace.Erase(PlaceOf(notebook, version.Id));
        }
    }

    public WorkspacePath PlaceOf(WorkspacePath notebook, string id) => Home.Join(notebook).Child(id + NotebookDocument.Extension);

    private static NotebookVersion? Describe(Entry entry) =>
        Path.GetFileNameWithoutExtension(entry.Name) is { Length: 13 } id && entry.Kind == Entry.Notebook
        && long.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out long milliseconds)
            ? new NotebookVersion(id, DateTimeOffset.FromUnixTimeMilliseconds(milliseconds), entry.Size)
            : null;
}
