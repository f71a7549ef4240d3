using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace TrainNetLab.Host;

/// <summary>
/// A running cell's outputs are saved as they come, under a mark. Wherever that mark turns up with no run behind it, as after a
/// kill, the cell says that it did not finish, and its progress bar becomes a sentence.
/// </summary>
internal static partial class Interruption
{
    public const string LabStopped = "The lab stopped while this cell was running, so it did not finish.";
    public const string Copied = "This cell had not finished when these outputs were saved.";

    /// <summary>Holds the notebook's name, which tells the notebook itself from a copy of its file.</summary>
    private const string RunningKey = "trainnetlab_running_in";

    public static void Begin(NotebookCell cell, WorkspacePath notebook) => cell.Metadata[RunningKey] = notebook.Name;

    /// <summary>Takes off the mark. True if that also changed an output.</summary>
    public static bool End(NotebookCell cell)
    {
        cell.Metadata.Remove(RunningKey);
        var bars = Bars(cell).ToList();
        foreach (var (data, bar) in bars)
        {
            string text = $"{bar.Groups["done"]} of {bar.Groups["total"]} runs were done when the cell ended";
            data["text/html"] = $"<div class=\"lab-progress\"><span class=\"muted\">{text}</span></div>";
            data["text/plain"] = text;
        }
        return bars.Count > 0;
    }

    /// <summary>Ends a cell that nothing is running. True if it had not finished.</summary>
    public static bool Settle(NotebookCell cell, string reason)
    {
        // The first release set no mark, and recorded a cell only at its end.
        bool unfinished = cell.IsCode
            && (cell.Metadata.ContainsKey(RunningKey) || Bars(cell).Any() && !NotebookRecord.Exists(cell));
        End(cell);
        if (unfinished)
            cell.Outputs.Add(CellOutput.Error("Interrupted", reason).Output);
        return unfinished;
    }

    /// <summary>Ends the cells of a notebook that is only being read.</summary>
    public static NotebookDocument Settled(this NotebookDocument copy)
    {
        foreach (var cell in copy.Cells)
            Settle(cell, Copied);
        return copy;
    }

    /// <summary>Ends the cells of a notebook that has just been opened. True if any had not finished.</summary>
    public static bool SettleOpened(NotebookDocument notebook, WorkspacePath path)
    {
        bool any = false;
        foreach (var cell in notebook.Cells)
            any |= Settle(cell, (cell.Metadata[RunningKey].AsText() ?? path.Name) == path.Name ? LabStopped : Copied);
        return any;
    }

    private static IEnumerable<(JsonObject Data, Match Bar)> Bars(NotebookCell cell) =>
        from data in cell.Outputs.Select(output => output!["data"]).OfType<JsonObject>()
        let bar = LiveBar().Match(data["text/html"].AsText() ?? "")
        where bar.Success
        select (data, bar);

    [GeneratedRegex("""\A<div class="lab-progress"><progress value="(?<done>\d+)" max="(?<total>\d+)" """)]
    private static partial Regex LiveBar();
}
