namespace TrainNetLab.Host;

/// <summary>Reads and writes the files that the <c>notebook</c> commands name.</summary>
internal static class NotebookFiles
{
    public static NotebookDocument Load(string path) =>
        IsDib(path) ? NotebookDocument.From(DibFile.ToNotebook(InputFile.ReadText(path)), path) : NotebookDocument.Load(path);

    /// <summary>Where a run is saved. It is settled first, so that a long run is not lost to a slip in the name.</summary>
    public static string NotebookTarget(string source, string? output)
    {
        string target = output ?? (IsDib(source) ? Path.ChangeExtension(source, NotebookDocument.Extension) : source);
        if (output is null && target != source && File.Exists(target))
            throw Refusal(target, "this file exists. Name the file to write with --output.");
        return IsDib(target) ? throw Refusal(target, "a .dib file cannot hold outputs. Name an .ipynb file.") : Prepared(target);
    }

    public static string PageTarget(string source, string? output) =>
        Target(source, output, "an export is a web page", ".html", ".htm");

    public static string ZipTarget(string source, string? output) => Target(source, output, "a pack is a zip file", ".zip");

    /// <summary>Does work that the service shares, and words its refusals for a terminal.</summary>
    public static T Explained<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception e) when (e is not InputException && RefusalException.Explaining(e) is { } refusal)
        {
            throw Refusal(path, refusal.Message);
        }
    }

    /// <summary>Writes through a symbolic link, where an atomic write would replace it.</summary>
    public static void Write(string path, byte[] content) =>
        Writing(path, () => AtomicFile.Write(
            new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : path,
            content));

    private static bool IsDib(string path) => path.EndsWith(".dib", StringComparison.OrdinalIgnoreCase);

    private static string Target(string source, string? output, string kind, params string[] extensions)
    {
        string target = output ?? Path.ChangeExtension(source, extensions[0]);
        return extensions.Contains(Path.GetExtension(target).ToLowerInvariant())
            ? Prepared(target)
            : throw Refusal(target, $"{kind}. End its name with {extensions[0]}.");
    }

    private static string Prepared(string target)
    {
        if (Directory.Exists(target) || Path.EndsInDirectorySeparator(target))
            throw Refusal(target, "this is a folder. Name a file in it.");
        // An atomic write would put a file in the place of a device such as /dev/null.
        if (target.StartsWith("/dev/", StringComparison.Ordinal) && !target.StartsWith("/dev/shm/", StringComparison.Ordinal))
            throw Refusal(target, "this is a device. Name a file.");
        Writing(target, () =>
        {
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(target))!).FullName;
            File.Create(Path.Combine(folder, $".trial-{NotebookCell.NewId()}"), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        });
        return target;
    }

    private static void Writing(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal(path, $"the file cannot be written. Choose another with --output. {e.Message}");
        }
    }

    private static InputException Refusal(string path, string message) => new([new Problem(message, path)]);
}
