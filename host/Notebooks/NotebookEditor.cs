using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

internal sealed record SourceResult(bool Accepted, long Version, string Source);

/// <summary>The edits that a tab can make. Each names its cell by id, so it means the same whatever other tabs have done.</summary>
internal sealed class NotebookEditor(OpenNotebook notebook)
{
    private const int LongestSource = 1_000_000;

    private readonly Dictionary<string, Revision> revisions = [];

    // Versions start from the clock, so none that a tab remembers from before a restart can match.
    private readonly Revision first = Revision.Fresh(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
    private long edits;

    private NotebookDocument Document => notebook.Document;

    public long VersionOf(NotebookCell cell) => revisions.GetValueOrDefault(cell.Id, first).Version;

    public SourceResult SetSource(string cellId, string source, long baseVersion, string tab)
    {
        var cell = Find(cellId);
        RefuseIfLong(source);
        var revision = revisions.GetValueOrDefault(cellId, first);
        if (source == cell.Source)
            return new(true, revision.Version, source);
        if (baseVersion != revision.Version && (tab != revision.Tab || baseVersion < revision.TabStartedFrom))
            return new(false, revision.Version, cell.Source);

        revisions[cellId] = revision = new(NextVersion(), tab, tab == revision.Tab ? revision.TabStartedFrom : baseVersion);
        var run = notebook.Queue.RunOf(cell);
        cell.Edit(source);
        Changed(new { type = "source", cellId, source, version = revision.Version, by = tab });
        if (notebook.Queue.RunOf(cell) != run)
            notebook.Queue.TellRun(cell);
        return new(true, revision.Version, source);
    }

    public string Insert(int index, JsonObject view)
    {
        if (Document.Cells.Count >= NotebookDocument.MostCells)
            throw RefusalException.TooLarge($"A notebook may have {NotebookDocument.MostCells} cells. Start another.");
        var cell = CellView.Parse(view);
        RefuseIfLong(cell.Source);
        notebook.Desk.Opened.MakeRoom(0, notebook);
        while (!NotebookFormat.IsId(cell.Id) || Document.Find(cell.Id) is not null)
            cell.Json["id"] = NotebookCell.NewId();
        index = Math.Clamp(index, 0, Document.Cells.Count);
        Document.Insert(index, cell);
        // A cell that is new here is C#, whatever the notebook's kernel. One that comes back, or is pasted, keeps its language.
        if (view["run"].Member("language") is null)
            Document.MakeCSharp(cell);
        // The tab may type into its new cell before it hears back, so it must know the version in advance.
        revisions[cell.Id] = Revision.Fresh(0);
        Changed(new { type = "inserted", index, cell = notebook.View(cell) });
        return cell.Id;
    }

    public void Delete(string cellId)
    {
        if (Document.Find(cellId) is not { } cell)
            return;
        notebook.Queue.Forget(cell);
        // The tab that deletes may not have seen the latest text, and only that tab can undo.
        Discard(cell.Source.Length > 0 || cell.Outputs.Count > 0, () =>
        {
            Document.Remove(cell);
            revisions.Remove(cellId);
            Changed(new { type = "deleted", cellId });
        });
    }

    public void Move(string cellId, int index)
    {
        var cell = Find(cellId);
        Document.Remove(cell);
        index = Math.Clamp(index, 0, Document.Cells.Count);
        Document.Insert(index, cell);
        Changed(new { type = "moved", cellId, index });
    }

    public void SetType(string cellId, string type)
    {
        var cell = Find(cellId);
        if (!NotebookCell.IsType(type))
            throw RefusalException.BadInput("A cell's type is \"code\", \"markdown\" or \"raw\".");
        if (type == cell.Type && Document.OtherLanguageOf(cell) is null)
            return;
        notebook.Queue.Forget(cell);
        Discard(cell.Outputs.Count > 0 || cell.Attachments is { Count: > 0 }, () =>
        {
            NotebookRecord.Clear(cell.Metadata);
            cell.ChangeType(type);
            Document.MakeCSharp(cell);
            TellReplaced(cell);
        });
    }

    /// <summary>
    /// Gives a cell the type, outputs and metadata that it had before. Its text stays, as it may have been typed in since.
    /// </summary>
    public void PutBack(JsonObject view)
    {
        var earlier = CellView.Parse(view);
        if (Document.Find(earlier.Id) is not { } cell)
            return;
        notebook.Desk.Opened.MakeRoom(0, notebook);
        notebook.Queue.Forget(cell);
        if (cell.Outputs.Count > 0)
            notebook.KeepVersion();
        earlier.Edit(cell.Source);
        Document.Swap(earlier);
        TellReplaced(earlier);
    }

    public void SetTags(string cellId, string[] tags)
    {
        var cell = Find(cellId);
        if (tags.Any(tag => string.IsNullOrEmpty(tag) || tag.Contains(',')))
            throw RefusalException.BadInput("A tag cannot be empty or hold a comma.");
        if (tags.Length == 0)
            cell.Metadata.Remove("tags");
        else
            cell.Metadata["tags"] = new JsonArray([.. tags.Distinct().Select(tag => JsonValue.Create(tag))]);
        TellReplaced(cell);
    }

    public void ClearOutputs(HashSet<string> cellIds)
    {
        var cells = Document.Cells.Where(cell => cell.IsCode && cellIds.Contains(cell.Id)).ToList();
        Discard(cells.Exists(cell => cell.Outputs.Count > 0), () => cells.ForEach(ClearOutputs));
    }

    public void TellReplaced(NotebookCell cell) => Changed(new { type = "replaced", cell = notebook.View(cell) });

    public void ClearOutputs(NotebookCell cell)
    {
        cell.ClearOutputs();
        NotebookRecord.Clear(cell.Metadata);
        Changed(new { type = "cleared", cellId = cell.Id });
        notebook.Queue.TellRun(cell);
    }

    /// <summary>After the document was replaced, refuses edits that are based on text which is no longer there.</summary>
    public void Replaced(NotebookDocument before)
    {
        foreach (var cell in Document.Cells.Where(cell => before.Find(cell.Id)?.Source != cell.Source))
            revisions[cell.Id] = Revision.Fresh(NextVersion());
    }

    private static void RefuseIfLong(string source)
    {
        if (source.Length > LongestSource)
            throw RefusalException.TooLarge($"A cell may have {LongestSource:N0} characters. Upload the data as a file.");
    }

    private void Discard(bool isWorthKeeping, Action removal)
    {
        if (isWorthKeeping)
            notebook.Discard(removal);
        else
            removal();
    }

    private long NextVersion() => first.Version + ++edits;

    private NotebookCell Find(string cellId) =>
        Document.Find(cellId) ?? throw RefusalException.NotFound("That cell has been deleted, in another tab or on disk.");

    private void Changed(object change)
    {
        notebook.Audience.Tell(change);
        notebook.Touch();
    }

    /// <summary>A cell's version, the tab that made it, and the version at which that tab's unbroken run of edits began.</summary>
    private sealed record Revision(long Version, string? Tab, long TabStartedFrom)
    {
        public static Revision Fresh(long version) => new(version, null, long.MaxValue);
    }
}
