using System.Text.Encodings.Web;
using System.Text.Json;
using Spectre.Console;

namespace TrainNetLab.Host;

/// <summary>Prints results on standard output, and progress and warnings on standard error.</summary>
internal static class Output
{
    private const int WidthOfAPipe = 400;

    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Streams, since thousands of failure states make hundreds of megabytes.</summary>
    public static void Json(object value)
    {
        using (var output = Console.OpenStandardOutput())
            JsonSerializer.Serialize(output, value, JsonOptions);
        Console.WriteLine();
    }

    public static void Warn(string message) => Console.Error.WriteLine($"warning: {Printable(message)}");

    public static void Print(IResult result)
    {
        foreach (var table in result.Tables)
            Print(table);
        Console.WriteLine($"Fingerprint {result.Fingerprint}");
    }

    public static void Print(Table table)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings());
        if (Console.IsOutputRedirected)
            console.Profile.Width = WidthOfAPipe;
        var grid = new Spectre.Console.Table().Border(TableBorder.Simple);
        for (int i = 0; i < table.Headers.Count; i++)
        {
            var column = new TableColumn(new Text(Printable(table.Headers[i]), new Style(decoration: Decoration.Bold)));
            grid.AddColumn(table.IsNumeric(i) ? column.RightAligned() : column);
        }
        foreach (string[] row in table.Text())
            grid.AddRow(row.Select(cell => new Text(Printable(cell))));
        Console.WriteLine(Printable(table.Title));
        console.Write(grid);
        foreach (string note in table.Notes)
            Console.WriteLine(Printable(note));
    }

    /// <summary>Does some work under a progress bar, if a person is watching.</summary>
    public static Task<T> WithProgressAsync<T>(Func<Action<StudyProgress>?, Task<T>> work)
    {
        if (Console.IsErrorRedirected)
            return work(null);
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        return console.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .StartAsync(bars =>
            {
                var bar = bars.AddTask("Starting");
                return work(progress =>
                    (bar.Description, bar.MaxValue, bar.Value) = ($"{progress.Done}/{progress.Total} runs", progress.Total, progress.Done));
            });
    }

    /// <summary>A user's text must not steer the terminal.</summary>
    private static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
