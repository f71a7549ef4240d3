using System.Text.Json.Nodes;
using Spectre.Console;

namespace TrainNetLab.Host;

/// <summary>Tells a terminal how a notebook's run went. Text numbers cells as the screen does; JSON gives their places.</summary>
internal sealed class RunReport(NotebookDocument notebook, NotebookCell? failed, string savedAs)
{
    private IEnumerable<NotebookCell> Ran => NotebookRun.CodeCells(notebook).Take(failed?.ExecutionCount ?? int.MaxValue);

    private IEnumerable<string> Notes()
    {
        if (notebook.NoteOnOtherLanguages() is { } note)
            yield return note;
        if (NotebookRun.CodeCells(notebook).Except(Ran).Any(cell => cell.Outputs.Count > 0))
            yield return "The cells below the one that failed were not run. Their outputs are those of an earlier run.";
    }

    /// <summary>Does some work under a bar that counts cells, if a person is watching.</summary>
    public static Task<T> WithProgressAsync<T>(Func<Action<int, int>?, Task<T>> work)
    {
        if (Console.IsErrorRedirected)
            return work(null);
        return AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) }).Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new ElapsedTimeColumn())
            .StartAsync(bars =>
            {
                var bar = bars.AddTask("Starting");
                return work((done, total) => (bar.Description, bar.MaxValue, bar.Value) = ($"{done}/{total} cells", total, done));
            });
    }

    /// <summary>A notebook's text must not steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c is not ('\n' or '\t') ? ' ' : c));

    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            Console.Error.WriteLine(Printable($"Warning: {warning}"));
    }

    public object ToJson() => new
    {
        succeeded = failed is null,
        output = savedAs,
        cellsRun = Ran.Count(),
        failedCell = failed is null ? (int?)null : Number(failed),
        error = failed is null ? null : NotebookRun.ErrorOf(failed),
        results = Ran.SelectMany(cell => NotebookRecord.ResultsOfCell(cell.Json)
            .Select(result => new { cell = Number(cell), result.Name, result.Fingerprint })),
        notes = Notes(),
    };

    public void Print(bool withOutputs)
    {
        foreach (var cell in Ran.Where(cell => withOutputs && cell.Outputs.Count > 0))
            Console.WriteLine(Printable($"Cell {cell.ExecutionCount}:\n{string.Join('\n', cell.Outputs.Select(TextOf))}\n"));
        if (failed is not null)
            Console.Error.WriteLine(Printable($"Cell {failed.ExecutionCount} failed:\n{NotebookRun.ErrorOf(failed)}"));
        foreach (string note in Notes())
            Console.WriteLine(Printable(note));
        Console.WriteLine($"Ran {Ran.Count()} of {NotebookRun.CodeCells(notebook).Count} code cells, and saved {savedAs}.");
    }

    private static string TextOf(JsonNode? output) => (output!["data"] is JsonObject data
        ? data["text/plain"].AsText() ?? $"({string.Join(", ", data.Select(entry => entry.Key))})"
        : output["text"].AsText() ?? $"{output["ename"]}: {output["evalue"]}").TrimEnd();

    private int Number(NotebookCell cell) => notebook.IndexOf(cell) + 1;
}
