using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>One run of one cell, whose outputs go into the document as they come.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The source has no timer, and disposing it would race with CancelAsync.")]
internal sealed class CellExecution(OpenNotebook notebook, NotebookCell cell)
{
    private readonly CancellationTokenSource stop = new();
    private readonly HashSet<string?> ownDisplays = [];

    /// <summary>Null once the cell has been deleted; its outputs then go nowhere.</summary>
    public NotebookCell? Cell { get; set; } = cell;

    /// <summary>The cell as it was before this run, if it had outputs that a failure should not cost.</summary>
    public NotebookCell? Before { get; } =
        cell is { Outputs.Count: > 0, HasFailed: false } ? new(cell.Json.DeepClone().AsObject()) : null;

    public CancellationToken Stopping => stop.Token;

    // Whatever waits for the token must not run here, under the gate.
    public void Stop() => _ = stop.CancelAsync();

    public void Add(CellOutput added)
    {
        lock (notebook.Gate)
        {
            if (Cell is not { Outputs: var outputs, Id: var cellId })
                return;
            var output = added.Output.DeepClone().AsObject();
            if (!NotebookFormat.AdoptOutput(output))
                return;
            if (!TryUpdate(added with { Output = output }))
                notebook.Audience.Tell(Append(outputs, cellId, output, added.DisplayId));
            notebook.Touch();
        }
    }

    public void Fail(string reason) => Add(new CellOutput(new JsonObject
    {
        ["output_type"] = "error",
        ["ename"] = "KernelError",
        ["evalue"] = reason,
        ["traceback"] = new JsonArray(reason),
    }));

    private static bool IsStream(JsonNode? output) => output?["output_type"].AsText() == "stream";

    /// <summary>
    /// News of an output that has been cleared is dropped, unless it is this cell's own, such as its progress bar.
    /// </summary>
    private bool TryUpdate(CellOutput news)
    {
        if (!notebook.Document.Displays.TryUpdate(news, out var output))
            return false;
        if (notebook.Document.Cells.FirstOrDefault(other => other.Outputs == output?.Parent) is not { } owner)
            return !ownDisplays.Contains(news.DisplayId);
        notebook.Audience.Tell(new { type = "output", cellId = owner.Id, index = output!.GetElementIndex(), output });
        return true;
    }

    private object Append(JsonArray outputs, string cellId, JsonObject output, string? displayId)
    {
        if (IsStream(output) && outputs.LastOrDefault() is { } last && IsStream(last) && last["name"].AsText() == output["name"].AsText())
        {
            string text = output["text"].AsText()!;
            last["text"] = last["text"].AsText() + text;
            return new { type = "text", cellId, index = outputs.Count - 1, text };
        }
        if (output["output_type"].AsText() == "execute_result")
            output["execution_count"] = Cell!.ExecutionCount;
        outputs.Add(output);
        ownDisplays.Add(displayId);
        notebook.Document.Displays.Remember(displayId, output);
        return new { type = "output", cellId, index = outputs.Count - 1, output };
    }
}
