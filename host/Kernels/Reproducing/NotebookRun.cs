using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>Runs a notebook's cells without a browser, writing their outputs and records into it.</summary>
internal static class NotebookRun
{
    /// <summary>The cells that a run takes: those that hold some C#.</summary>
    public static IReadOnlyList<NotebookCell> CodeCells(NotebookDocument notebook) =>
        [.. notebook.Cells.Where(cell => HasCode(cell) && notebook.OtherLanguageOf(cell) is null)];

    public static bool HasCode(NotebookCell cell) => cell.IsCode && !string.IsNullOrWhiteSpace(cell.Source);

    /// <summary>
    /// Runs the cells in order up to the first that fails, which it returns. The cells after that stay as they were.
    /// </summary>
    public static async Task<NotebookCell?> RunAllAsync(
        NotebookDocument notebook, KernelClient kernel, Action<int, int>? progress, CancellationToken cancellation)
    {
        var cells = CodeCells(notebook);
        foreach (var (done, cell) in cells.Index())
        {
            progress?.Invoke(done, cells.Count);
            var outcome = await RunCellAsync(notebook, cell, done + 1, kernel, cancellation);
            cancellation.ThrowIfCancellationRequested();
            if (!Passed(cell, outcome))
                return cell;
        }
        foreach (var emptied in notebook.Cells.Where(cell => !HasCode(cell)))
        {
            emptied.ClearOutputs();
            NotebookRecord.Clear(emptied.Metadata);
        }
        return null;
    }

    public static async Task<CellOutcome> RunCellAsync(
        NotebookDocument notebook, NotebookCell cell, int executionCount, KernelClient kernel, CancellationToken cancellation)
    {
        var outputs = new OutputList(notebook.Displays);
        cell.ClearOutputs();
        var outcome = await kernel.ExecuteAsync(cell.Source, outputs.Add, cancellation);
        (cell.ExecutionCount, cell.Outputs) = (executionCount, outputs.ToJson(executionCount));
        NotebookRecord.Write(notebook.Metadata, cell.Metadata, outcome);
        return outcome;
    }

    /// <summary>False if the cell failed and was not meant to.</summary>
    public static bool Passed(NotebookCell cell, CellOutcome outcome) =>
        outcome.Status == CellStatus.Ok || (outcome.Status == CellStatus.Error && cell.MayFail);

    public static string? ErrorOf(NotebookCell cell) =>
        cell.Outputs.LastOrDefault(output => output?["output_type"].AsText() == "error")?["traceback"] is JsonArray lines
            ? string.Join('\n', lines.Select(line => line.AsText()))
            : null;
}
