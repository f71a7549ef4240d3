namespace TrainNetLab.Host;

/// <summary>One user's files. The service touches them through this class alone, which never leaves the folder.</summary>
internal sealed class WorkspaceFiles
{
    private const int MostListed = 10_000;

    private readonly DiskQuota? quota;

    /// <summary>Opens a folder, and makes it if need be. <paramref name="quotaBytes"/> is null for no limit.</summary>
    public WorkspaceFiles(string folder, long? quotaBytes = null)
    {
        Root = PinnedPath.RealPath(Directory.CreateDirectory(folder).FullName);
        quota = quotaBytes is { } bytes ? new DiskQuota(Root, bytes) : null;
    }

    /// <summary>Raised under the gate, before a new file or a moved one takes a name of the user's that is free.</summary>
    public event Action<WorkspacePath>? Claiming;

    public string Root { get; }

    /// <summary>Held by whatever changes the files or the notebooks opened from them, so a rename never races a save.</summary>
    public Lock Gate { get; } = new();

    /// <summary>The file or folder at a path; null if there is none, or only a link.</summary>
    public Entry? Find(WorkspacePath path)
    {
        try
        {
            using var folder = Pin(path.Parent);
            string full = folder.Child(path.Name);
            FileSystemInfo info = Directory.Exists(full) ? new DirectoryInfo(full) : new FileInfo(full);
            return info.Exists && (path.IsRoot || info.LinkTarget is null) ? Entry.Of(path, info) : null;
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    public Entry Get(WorkspacePath path) => Find(path) ?? throw RefusalException.NotFound($"There is no \"{path}\" in the workspace.");

    /// <summary>A folder's content, without hidden files and links.</summary>
    public List<Entry> List(WorkspacePath path)
    {
        using var folder = PinFolder(path);
        AtomicFile.RemoveAbandonedDrafts(folder.Path);
        return [.. new DirectoryInfo(folder.Path).EnumerateFileSystemInfos()
            .Where(info => WorkspacePath.IsName(info.Name) && info.Exists && info.LinkTarget is null)
            .Take(MostListed)
            .Select(info => Entry.Of(path.Child(info.Name), info))
            .OrderBy(entry => entry.Kind != Entry.Folder).ThenBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase)];
    }

    public FileStream OpenRead(WorkspacePath path)
    {
        using var file = Pin(path);
        return file.OpenRead(path);
    }

    public byte[] Read(WorkspacePath path, long largestBytes = InputFile.LargestBytes)
    {
        using var file = OpenRead(path);
        long length = file.Length;
        if (length > largestBytes)
            throw RefusalException.TooLarge($"\"{path}\" is larger than the limit of {new Size(largestBytes)}. Download it instead.");
        byte[] bytes = new byte[length];
        int read = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return read == length ? bytes : bytes[..read];
    }

    /// <summary>Writes a file whole or not at all, in a folder that exists.</summary>
    public Entry Write(WorkspacePath path, ReadOnlySpan<byte> content)
    {
        lock (Gate)
        {
            using var folder = PinFolder(path.Parent);
            // The rename that replaces a file would take no notice of its permissions.
            if (new FileInfo(folder.Child(path.Name)) is { Exists: true, IsReadOnly: true })
                throw RefusalException.Forbidden($"\"{path}\" is read-only. Duplicate it, and work in the copy.");
            quota?.Take(content.Length - (Find(path)?.Size ?? 0));
            Claim(path);
            AtomicFile.Write(folder.Child(path.Name), content);
            return Get(path);
        }
    }

    /// <summary>Writes a new file, under the nearest name that is free.</summary>
    public Entry Add(WorkspacePath wanted, ReadOnlySpan<byte> content)
    {
        lock (Gate)
            return Write(FreeName(wanted), content);
    }

    /// <summary>Makes a folder and those above it, where they are missing.</summary>
    public Entry MakeFolder(WorkspacePath path)
    {
        if (Find(path) is { Kind: Entry.Folder } existing)
            return existing;
        if (path.IsRoot)
            throw RefusalException.NotFound("The workspace's folder has been removed. Start the lab again.");
        MakeFolder(path.Parent);
        RefuseIfTaken(path);
        using var parent = PinFolder(path.Parent);
        if (!WorkspacePath.Hidden.Holds(path))
            quota?.Take(DiskQuota.Block);
        Directory.CreateDirectory(parent.Child(path.Name));
        return Get(path);
    }

    public Entry Move(WorkspacePath from, WorkspacePath to)
    {
        lock (Gate)
        {
            Get(from);
            if (from.Holds(to))
                throw RefusalException.BadInput(from.IsRoot ? "The workspace itself must stay." : $"\"{from}\" cannot move into itself.");
            if (!IsOtherSpelling(from, to))
                RefuseIfTaken(to);
            using var source = PinFolder(from.Parent);
            using var target = PinFolder(to.Parent);
            Claim(to);
            Directory.Move(source.Child(from.Name), target.Child(to.Name));
            return Get(to);
        }
    }

    public Entry Copy(WorkspacePath from, WorkspacePath to)
    {
        if (Get(from).Kind != Entry.Folder)
            return Write(to, Read(from));
        var entries = List(from);
        var folder = MakeFolder(to);
        foreach (var entry in entries)
            Copy(from.Child(entry.Name), to.Child(entry.Name));
        return folder;
    }

    /// <summary>Removes a file or folder for good. Each level is pinned, which a recursive delete of the system's would not be.</summary>
    public void Erase(WorkspacePath path)
    {
        using var parent = PinFolder(path.Parent);
        if (Find(path)?.Kind != Entry.Folder)
        {
            File.Delete(parent.Child(path.Name));
            return;
        }
        using (var folder = PinFolder(path))
        {
            foreach (string child in Directory.GetFileSystemEntries(folder.Path))
                Erase(path.Entry(Path.GetFileName(child)));
        }
        Directory.Delete(parent.Child(path.Name));
    }

    /// <summary>The path itself if it is free, or else "name 2.ext", "name 3.ext" and so on.</summary>
    public WorkspacePath FreeName(WorkspacePath wanted)
    {
        if (wanted.IsRoot)
            throw RefusalException.BadInput("Give the file a name.");
        var path = wanted;
        string ending = Find(wanted)?.Kind == Entry.Folder ? "" : wanted.TypeEnding;
        for (int n = 2; IsTaken(path); n++)
            path = wanted.Parent.Child($"{wanted.Name[..^ending.Length]} {n}{ending}");
        return path;
    }

    public void RefuseIfTaken(WorkspacePath path)
    {
        if (IsTaken(path))
            throw RefusalException.Conflict($"There is already a \"{path}\". Choose another name.");
    }

    /// <summary>Whether a name leads to the same file in another letter case, as it does on most Windows and macOS disks.</summary>
    public bool IsOtherSpelling(WorkspacePath path, WorkspacePath other)
    {
        if (path.Parent != other.Parent || !path.Name.Equals(other.Name, StringComparison.OrdinalIgnoreCase) || !IsTaken(other))
            return false;
        using var folder = PinFolder(path.Parent);
        return !Directory.EnumerateFileSystemEntries(folder.Path).Any(entry => Path.GetFileName(entry) == other.Name);
    }

    private void Claim(WorkspacePath path)
    {
        if (!WorkspacePath.Hidden.Holds(path) && Find(path) is null)
            Claiming?.Invoke(path);
    }

    private bool IsTaken(WorkspacePath path)
    {
        using var folder = PinFolder(path.Parent);
        return Path.Exists(folder.Child(path.Name));
    }

    private PinnedPath Pin(WorkspacePath path) => PinnedPath.Pin(Root, path);

    private PinnedPath PinFolder(WorkspacePath path)
    {
        var folder = Pin(path);
        if (Directory.Exists(folder.Path))
            return folder;
        folder.Dispose();
        throw RefusalException.BadInput($"\"{path}\" is not a folder.");
    }
}
