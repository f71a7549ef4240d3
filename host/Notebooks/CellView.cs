using System.Text.Json;
using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>A cell as the browser sees it.</summary>
internal sealed record CellView(
    string Id, string Type, string Source, long Version, JsonArray Outputs, JsonObject Metadata, JsonObject? Attachments, CellRun Run)
{
    public static CellView Of(NotebookCell cell, long version, CellRun run) =>
        new(cell.Id, cell.Type, cell.Source, version, cell.Outputs, cell.Metadata, cell.Attachments, run);

    /// <summary>The cells of a notebook that is only being read.</summary>
    public static List<CellView> Of(NotebookDocument notebook) =>
        [.. notebook.Cells.Select(cell => Of(cell, 0, CellRun.AtRest(notebook, cell)))];

    /// <summary>A cell from what the browser sent: a type and a source at least, and perhaps all of a deleted cell.</summary>
    public static NotebookCell Parse(JsonObject view)
    {
        RefuseIfUnsavable(view);
        // In Jupyter's order, so that an undone change leaves no trace in a diff.
        var json = new JsonObject
        {
            ["attachments"] = view["attachments"]?.DeepClone(),
            ["cell_type"] = view["type"].AsText(),
            ["execution_count"] = view["run"].Member("executionCount")?.DeepClone(),
            ["id"] = view["id"].AsText(),
        };
        foreach (string key in (string[])["metadata", "outputs", "source"])
            json[key] = view[key]?.DeepClone();
        if (json["cell_type"].AsText() == NotebookCell.Code)
            json.Remove("attachments");
        if (NotebookFormat.AdoptCell(json) is { } fault)
            throw RefusalException.BadInput($"The cell {fault}.");
        var cell = new NotebookCell(json);
        Interruption.Settle(cell, Interruption.Copied);
        return cell;
    }

    /// <summary>Once in the document, such a cell would keep the whole notebook from being saved, or from being read again.</summary>
    private static void RefuseIfUnsavable(JsonObject view)
    {
        try
        {
            JsonDocument.Parse(view.ToJsonString(), new JsonDocumentOptions { AllowDuplicateProperties = false }).Dispose();
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw RefusalException.BadInput($"The cell cannot be saved. {e.Message}");
        }
    }
}

internal sealed record CellRun(
    CellState State, int? ExecutionCount, bool Stale, double? Seconds, string? Language, bool NeedsAbove)
{
    public static CellRun AtRest(NotebookDocument notebook, NotebookCell cell) =>
        new(CellState.Idle, cell.ExecutionCount, cell.IsStale, null, notebook.OtherLanguageOf(cell), NeedsAbove: false);
}

internal enum CellState
{
    Idle,
    Queued,
    Running,
}
