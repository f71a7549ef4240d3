namespace TrainNetLab.Host;

/// <summary>A notebook, with its place among the files that it may read or show.</summary>
internal sealed record PlacedNotebook(NotebookDocument Document, WorkspaceFiles Workspace, WorkspacePath Path)
{
    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path.Name);

    public static PlacedNotebook On(Desk desk, WorkspacePath path) => new(desk.Copy(path), desk.Workspace, path);

    /// <summary>For a command, the workspace reaches as far up as the folders have names that a workspace allows.</summary>
    public static PlacedNotebook OnDisk(NotebookDocument document, string file)
    {
        var top = new DirectoryInfo(PinnedPath.RealPath(new FileInfo(file).DirectoryName!));
        List<string> steps = [System.IO.Path.ChangeExtension(System.IO.Path.GetFileName(file), NotebookDocument.Extension)];
        for (; top is { Parent: { } parent, LinkTarget: null } && WorkspacePath.IsName(top.Name); top = parent)
            steps.Insert(0, top.Name);
        return new(
            document, new WorkspaceFiles(top.FullName), steps.Aggregate(WorkspacePath.Root, (path, step) => path.Entry(step)));
    }

    /// <summary>The file at an address from the notebook's folder; null if the workspace has none there.</summary>
    public Entry? FileAt(string relative) =>
        Path.Parent.Follow(relative) is { } path && Workspace.Find(path) is { Kind: not Entry.Folder } file ? file : null;
}
