using System.Security.Cryptography;

namespace TrainNetLab.Host;

internal sealed record SaveState(string State, string? Error = null)
{
    public static SaveState Saved { get; } = new("saved");

    public static SaveState Pending { get; } = new("pending");
}

/// <summary>
/// The one live copy of a notebook: tabs only show it, and the file follows it. Everything here, and in its editor, queue and
/// kernel, is called under the workspace's gate.
/// </summary>
internal sealed class OpenNotebook
{
    private readonly NotebookFile file;
    private bool wasMissing;
    private bool isInHistory;

    public OpenNotebook(Desk desk, WorkspacePath path)
    {
        Desk = desk;
        file = new NotebookFile(desk.Workspace, path);
        Document = file.ReadIfChanged()!;
        Audience = new Audience(Gate, Snapshot);
        Editor = new NotebookEditor(this);
        Kernel = new NotebookKernel(this);
        Queue = new RunQueue(this);
        if (Interruption.SettleOpened(Document, path))
            Touch();
    }

    public string Id { get; } = RandomNumberGenerator.GetHexString(24, lowercase: true);

    public Desk Desk { get; }

    public Lock Gate => Desk.Workspace.Gate;

    public WorkspacePath Path => file.Path;

    public NotebookDocument Document { get; private set; }

    public Audience Audience { get; }

    public NotebookEditor Editor { get; }

    public NotebookKernel Kernel { get; }

    public RunQueue Queue { get; }

    public SaveState SaveState { get; private set; } = SaveState.Saved;

    /// <summary>What last happened to the kernel, for a tab that opens later.</summary>
    public string? Notice { get; set; }

    /// <summary>The length of its file, which its memory follows.</summary>
    public long Size => file.Size;

    public bool IsOversize => file.IsOversize;

    public bool IsClosed { get; private set; }

    public bool HasUnsavedWork { get; private set; }

    /// <summary>Whether closing it would disturb nobody, and lose nothing but variables.</summary>
    public bool IsUnattended => Audience.IsEmpty && !HasUnsavedWork && Queue.IsIdle;

    public bool IsUnused => IsUnattended && Kernel.IsNone;

    public CellView View(NotebookCell cell) => CellView.Of(cell, Editor.VersionOf(cell), Queue.RunOf(cell));

    public void Announce(string message) => Audience.Tell(new { type = "notice", message });

    /// <summary>Notes a change, which the next <see cref="Sync"/> saves.</summary>
    public void Touch()
    {
        (HasUnsavedWork, isInHistory) = (true, false);
        if (SaveState == SaveState.Saved)
            Show(SaveState.Pending);
    }

    /// <summary>Takes in an edit made on disk, and then saves what is unsaved. A file that cannot be read is never overwritten.</summary>
    public void Sync()
    {
        if (IsClosed)
            return;
        try
        {
            if (file.ReadIfChanged() is { } fromDisk)
            {
                bool kept = KeepVersion();
                Replace(fromDisk);
                HasUnsavedWork = false;
                Announce("The file was changed on disk, and has been reloaded." + (kept ? " The history has the version before." : ""));
            }
            if (HasUnsavedWork)
                file.Write(Document.ToBytes());
            HasUnsavedWork = false;
            Show(SaveState.Saved);
        }
        catch (Exception e) when (RefusalException.Explaining(e) is { } refusal)
        {
            Show(new SaveState("failed", refusal.Message));
        }
    }

    /// <summary>Puts the present version into the history, if there is room.</summary>
    public bool KeepVersion() => file.TryKeep(Document.ToBytes());

    /// <summary>Keeps a version in which a cell is as it was before.</summary>
    public void KeepVersionWith(NotebookCell earlier)
    {
        var version = Document.Clone();
        version.Swap(earlier);
        file.TryKeep(version.ToBytes());
    }

    /// <summary>
    /// Takes something away, once the history has it. Removals in a row share a version, lest they crowd out the rest.
    /// </summary>
    public void Discard(Action removal)
    {
        bool kept = isInHistory || KeepVersion();
        removal();
        isInHistory = kept;
    }

    /// <summary>Returns the version that it replaces.</summary>
    public NotebookVersion Restore(string versionId)
    {
        var version = NotebookDocument.Parse(Desk.History.Read(Path, versionId), Path.Text);
        Sync();
        var replaced = Desk.History.Keep(Path, Document.ToBytes());
        Replace(version);
        Touch();
        Sync();
        return replaced;
    }

    public void Renamed(WorkspacePath path)
    {
        file.Path = path;
        Queue.MarkRunning();
        Audience.Tell(new { type = "renamed", path = path.Text });
    }

    /// <summary>Called about once a second.</summary>
    public void Tend()
    {
        // Some editors save by deleting and renaming, so a file counts as gone only when it is missed twice.
        if (file.Exists)
        {
            wasMissing = false;
            Sync();
        }
        else if (wasMissing)
        {
            Desk.Trash.Put(Path, Document.ToBytes());
            Close($"\"{Path}\" was moved or deleted on disk. The lab's last version of it is in the trash.");
        }
        else
        {
            wasMissing = true;
        }
        Kernel.ReclaimIfIdle();
    }

    public void Close(string message)
    {
        IsClosed = true;
        Queue.Restart(message);
        Audience.Dismiss(message);
    }

    private void Replace(NotebookDocument document)
    {
        var before = Document;
        (Document, document.Displays, isInHistory) = (document, before.Displays, false);
        Editor.Replaced(before);
        Queue.Replaced();
        Audience.TellEverything();
    }

    private void Show(SaveState save)
    {
        if (save == SaveState)
            return;
        SaveState = save;
        Audience.Tell(new { type = "save", save });
    }

    private object Snapshot() =>
        new { Id, path = Path.Text, cells = Document.Cells.Select(View), kernel = Queue.State, save = SaveState, Notice };
}
