namespace TrainNetLab.Host;

/// <summary>
/// A mirror of the machine's files, in which a notebook is verified so that it changes none of them. The mirror starts as
/// symbolic links, and a link gives way to a copy just before a cell changes what it leads to. Paths are full paths.
/// </summary>
internal sealed class ScratchFiles
{
    // A program that a cell starts would write through a link, so this much of the notebook's folder is copied beforehand.
    private const int MostCopiedAhead = 2000;
    private const long MostBytesAhead = 16_000_000;

    private static readonly EnumerationOptions Visible =
        new() { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint };

    private readonly Lock gate = new();
    private readonly SystemFiles system;

    /// <summary>
    /// Folders whose entries could not be linked: one that cannot be listed, or any on a Windows that allows no links.
    /// </summary>
    private readonly HashSet<string> unlinked = [];

    private ScratchFiles(string root, string folder) => (Root, system) = (root, new SystemFiles(folder));

    /// <summary>What stands in front of a real path to make the mirror's.</summary>
    public string Root { get; }

    /// <summary>Moves this process, which works in a notebook's folder, into a mirror under a temporary folder.</summary>
    public static ScratchFiles Enter(string temporaryName)
    {
        string folder = Environment.CurrentDirectory, temporary = Path.TrimEndingDirectorySeparator(Path.GetTempPath());
        // The way there may lead through a link, and cells must know the mirror by the same name as this class.
        Environment.CurrentDirectory = Directory.CreateDirectory(Path.Join(temporary, temporaryName)).FullName;
        var scratch = new ScratchFiles(Path.Join(Environment.CurrentDirectory, "mirror"), folder);
        scratch.CopyAhead(folder);
        Environment.CurrentDirectory = scratch.ToChange(folder);
        Environment.SetEnvironmentVariable(OperatingSystem.IsWindows() ? "TMP" : "TMPDIR", scratch.ToChange(temporary));
        FileHooks.DivertTo(scratch);
        return scratch;
    }

    /// <summary>The real path for which one of the mirror's stands; any other as it is.</summary>
    public string RealOf(string path) => !SystemFiles.IsWithin(Root, path) ? path
        : OperatingSystem.IsWindows() ? path[(Root.Length + 1)..].Insert(1, ":")
        : Path.Join("/", path[Root.Length..].TrimStart('/'));

    public string ToRead(string path) =>
        Divert(path, real => File.Exists(MirrorOf(real)) || !IsMissed(real) ? MirrorOf(real) : real);

    public string ToChange(string path, bool keepContent = true) => Divert(path, real => Own(real, keepContent));

    /// <summary>Deleting a link leaves its target alone, so only the folder must be the mirror's own.</summary>
    public string ToDelete(string path) =>
        Divert(path, real => Path.Join(Own(Path.GetDirectoryName(real) ?? real), Path.GetFileName(real)));

    private string Divert(string path, Func<string, string> divert)
    {
        string real = Path.TrimEndingDirectorySeparator(RealOf(path));
        if (real == path && system.Holds(real))
            return path;
        lock (gate)
            return divert(real);
    }

    /// <summary>The mirror must not hold itself.</summary>
    private bool IsReal(FileSystemInfo entry) => !SystemFiles.IsWithin(Path.GetDirectoryName(Root)!, entry.FullName);

    private string MirrorOf(string real) =>
        Path.TrimEndingDirectorySeparator(Path.Join(Root, OperatingSystem.IsWindows() ? real.Replace(":", "") : real));

    /// <summary>Whether the mirror may lack a path only because no link to it could be made.</summary>
    private bool IsMissed(string real) =>
        Path.GetDirectoryName(real) is not { } parent || unlinked.Contains(parent)
            || (!Path.Exists(MirrorOf(parent)) && IsMissed(parent));

    /// <summary>Makes a path of the mirror, and the folders above it, lead nowhere else.</summary>
    private string Own(string real, bool keepContent = true)
    {
        if (Path.GetDirectoryName(real) is { } parent)
            Own(parent);
        string mirrored = MirrorOf(real);
        FileSystemInfo entry = Directory.Exists(mirrored) ? new DirectoryInfo(mirrored) : new FileInfo(mirrored);
        if (entry.LinkTarget is { } target)
        {
            entry.Delete();
            Fill(real, Path.GetFullPath(target, Path.GetDirectoryName(mirrored)!), keepContent);
        }
        else if (!entry.Exists && IsMissed(real))
        {
            Fill(real, real, keepContent);
        }
        return mirrored;
    }

    private void Fill(string real, string source, bool keepContent)
    {
        string mirrored = MirrorOf(real);
        if (Directory.Exists(source))
            LinkEntries(real, source, Directory.CreateDirectory(mirrored).FullName);
        // A pipe or a device has no length, and copying one might never end.
        else if (File.Exists(source) && keepContent && Target(source).Length > 0)
            File.Copy(source, mirrored);
        else if (File.Exists(source))
            File.WriteAllBytes(mirrored, []);

        static FileInfo Target(string file) =>
            new(new FileInfo(file).ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? file);
    }

    private void LinkEntries(string real, string source, string mirrored)
    {
        try
        {
            foreach (var entry in new DirectoryInfo(source).GetFileSystemInfos().Where(IsReal))
            {
                string path = Path.Join(mirrored, entry.Name);
                FileSystemInfo link = entry is DirectoryInfo ? new DirectoryInfo(path) : new FileInfo(path);
                link.CreateAsSymbolicLink(entry.FullName);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            unlinked.Add(real);
        }
    }

    /// <summary>Nearer files come first. Hidden folders, such as a repository's, stay links.</summary>
    private void CopyAhead(string folder)
    {
        long room = MostBytesAhead;
        var entries = new DirectoryInfo(folder).EnumerateFileSystemInfos("*", Visible).Take(MostCopiedAhead).ToList();
        foreach (var entry in entries.Where(IsReal))
        {
            try
            {
                long size = (entry as FileInfo)?.Length ?? 0;
                if (size > room)
                    continue;
                room -= size;
                Own(entry.FullName);
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                // A cell that needs this file will say so.
            }
        }
    }
}
