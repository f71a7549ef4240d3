using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>Reruns a notebook in a fresh kernel, without the cache and among scratch files, and holds it to its record.</summary>
internal static class NotebookVerifier
{
    public static async Task<Verdict> VerifyAsync(
        JsonObject notebook, KernelPool pool, KernelOptions options, Action<int, int>? progress, CancellationToken cancellation)
    {
        var recorded = NotebookDocument.From(notebook.DeepClone().AsObject(), "notebook");
        if (!NotebookRun.CodeCells(recorded).Any(CellCheck.HasARecord))
            return new Verdict(VerdictKind.NothingRecorded, "Nothing is recorded to compare with. Run it in the lab and save it first.");
        // A sandboxed kernel makes a folder of this name in its own /tmp, which ends with it.
        var scratch = Directory.CreateTempSubdirectory("trainnetlab-verify-");
        try
        {
            await using var kernel = await pool.StartAsync(options with { UseCache = false }, cancellation);
            string mirror = await kernel.DivertWritesAsync(scratch.Name, cancellation);
            return new VerdictWriter(recorded, await RerunAsync(recorded, kernel, mirror, progress, cancellation)).Write();
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Goes on until a cell is sure to differ.</summary>
    private static async Task<List<CellCheck>> RerunAsync(
        NotebookDocument recorded, KernelClient kernel, string mirror, Action<int, int>? progress, CancellationToken cancellation)
    {
        var rerun = recorded.Clone();
        var cells = NotebookRun.CodeCells(rerun);
        // A later cell can update an earlier one's display, which is then not final until the end.
        bool outputsAreFinal = !cells.Any(cell => CellText.MayUpdateADisplay(cell.Source));
        List<CellCheck> checks = [];
        foreach (var cell in cells)
        {
            progress?.Invoke(checks.Count, cells.Count);
            var outcome = await NotebookRun.RunCellAsync(rerun, cell, checks.Count + 1, kernel, cancellation);
            cancellation.ThrowIfCancellationRequested();
            var check = new CellCheck(recorded, cell, outcome, mirror, checks.LastOrDefault());
            checks.Add(check);
            if (check.ResultsDiffer || (outputsAreFinal && check.Difference() is not null))
                break;
        }
        progress?.Invoke(cells.Count, cells.Count);
        return checks;
    }
}
