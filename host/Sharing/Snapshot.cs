using System.IO.Compression;

namespace TrainNetLab.Host;

/// <summary>A notebook and the files that go with it, as a zip file in which they lie as they did in the workspace.</summary>
/// <param name="Zip">The archive. Its first entry is the notebook.</param>
/// <param name="Files">The other entries.</param>
/// <param name="Warnings">Why a visitor might not be able to reproduce it.</param>
internal sealed record Snapshot(byte[] Zip, IReadOnlyList<string> Files, IReadOnlyList<string> Warnings)
{
    public const long LargestBytes = 100_000_000;

    public static Snapshot Take(PlacedNotebook notebook, IEnumerable<WorkspacePath> files, IReadOnlyList<string> warnings)
    {
        var (document, workspace, path) = notebook;
        var contents = new OrderedDictionary<WorkspacePath, byte[]> { [path] = document.ToBytes() };
        long size = contents[path].Length;
        foreach (var file in files.Except([path]))
        {
            if ((size += workspace.Get(file).Size) > LargestBytes)
            {
                throw RefusalException.TooLarge(
                    $"A share may hold {new Size(LargestBytes)}, and these files come to more. Leave some out.");
            }
            contents.Add(file, workspace.Read(file, LargestBytes));
        }

        var top = path.Parent;
        while (!contents.Keys.All(top.Holds))
            top = top.Parent;
        using var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create))
        {
            foreach (var (file, bytes) in contents)
            {
                using var entry = archive.CreateEntry(file.RelativeTo(top).Text).Open();
                entry.Write(bytes);
            }
        }
        return new Snapshot(zip.ToArray(), [.. contents.Keys.Skip(1).Select(file => file.RelativeTo(top).Text)], warnings);
    }

    /// <summary>The files of a snapshot, the notebook first.</summary>
    public static IEnumerable<(WorkspacePath Path, byte[] Content)> Unpack(string zipFile)
    {
        using var archive = ZipFile.OpenRead(zipFile);
        foreach (var entry in archive.Entries)
            yield return (WorkspacePath.Parse(entry.FullName), ContentOf(entry));
    }

    /// <summary>One file of a snapshot; null if it has none at that path.</summary>
    public static byte[]? Read(string zipFile, WorkspacePath path)
    {
        using var archive = ZipFile.OpenRead(zipFile);
        return archive.GetEntry(path.Text) is { } entry ? ContentOf(entry) : null;
    }

    private static byte[] ContentOf(ZipArchiveEntry entry)
    {
        using var stream = entry.Open();
        byte[] content = new byte[entry.Length];
        stream.ReadExactly(content);
        return content;
    }
}
