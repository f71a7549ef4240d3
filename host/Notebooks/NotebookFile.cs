using System.Security.Cryptography;

namespace TrainNetLab.Host;

/// <summary>An open notebook's file: what the lab last read or wrote there, and whether something else has changed it since.</summary>
internal sealed class NotebookFile(WorkspaceFiles workspace, WorkspacePath path)
{
    public const int LargestBytes = InputFile.LargestBytes;
    private static readonly TimeSpan BetweenVersions = TimeSpan.FromMinutes(2);

    private readonly NotebookHistory history = new(workspace);
    private byte[] knownHash = [];
    private (long Size, DateTime Modified) stamp;
    private DateTime lastKept;

    public WorkspacePath Path { get; set; } = path;

    public bool Exists => workspace.Find(Path) is not null;

    /// <summary>The length of the content that was last read, or last offered for writing.</summary>
    public long Size { get; private set; }

    public bool IsOversize => Size > LargestBytes;

    /// <summary>The file's content, if it is not what the lab last saw. A missing or damaged file throws, each time.</summary>
    public NotebookDocument? ReadIfChanged()
    {
        // The stamp is taken first, so that a write during the read shows as another change.
        var entry = workspace.Find(Path);
        if (entry is not null && (entry.Size, entry.Modified) == stamp)
            return null;
        byte[] bytes = workspace.Read(Path, LargestBytes);
        byte[] hash = SHA256.HashData(bytes);
        var document = hash.SequenceEqual(knownHash) ? null : NotebookDocument.Parse(bytes, Path.Text);
        (knownHash, Size, stamp) = (hash, bytes.Length, (bytes.Length, entry?.Modified ?? DateTime.UnixEpoch));
        return document;
    }

    public void Write(byte[] content)
    {
        Size = content.Length;
        if (IsOversize)
            throw RefusalException.TooLarge($"The notebook is larger than {new Size(LargestBytes)}. Clear some outputs.");
        byte[] hash = SHA256.HashData(content);
        if (hash.SequenceEqual(knownHash))
            return;
        byte[]? before = DateTime.UtcNow - lastKept > BetweenVersions ? workspace.Read(Path, LargestBytes) : null;
        var entry = workspace.Write(Path, content);
        (knownHash, stamp) = (hash, (content.Length, entry.Modified));
        if (before is not null)
            TryKeep(before);
    }

    /// <summary>Puts a version into the history. Without room for that, the notebook itself must still save.</summary>
    public bool TryKeep(byte[] content)
    {
        try
        {
            history.Keep(Path, content);
            lastKept = DateTime.UtcNow;
            return true;
        }
        catch (Exception e) when (RefusalException.Explaining(e) is not null)
        {
            return false;
        }
    }
}
