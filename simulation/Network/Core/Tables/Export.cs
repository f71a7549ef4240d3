using System.Text;

namespace TrainNetLab;

/// <summary>Saves results for pandas, R, a spreadsheet or a paper. The file's extension chooses the format.</summary>
public static class Export
{
    private static readonly string[] Extensions = [".csv", ".json", ".md", ".tex"];

    /// <summary>
    /// Saves the main table as tidy <c>.csv</c> or <c>.json</c>, or all the tables as Markdown (<c>.md</c>) or LaTeX
    /// (<c>.tex</c>). Each of <see cref="IResult.Tables"/> can also be saved alone.
    /// </summary>
    public static void Save(this IResult result, string path) => Save(result.Tables, path);

    /// <summary>Saves a table as tidy <c>.csv</c> or <c>.json</c>, as Markdown (<c>.md</c>) or as LaTeX (<c>.tex</c>).</summary>
    public static void Save(this Table table, string path) => Save([table], path);

    private static void Save(IReadOnlyList<Table> tables, string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        string text = extension switch
        {
            ".csv" => new TidyTable(tables[0]).ToCsv(),
            ".json" => new TidyTable(tables[0]).ToJson(),
            ".md" => string.Join('\n', tables.Select(table => table.ToMarkdown())),
            ".tex" => string.Join('\n', tables.Select(table => table.ToLatex())),
            _ => throw Refusal(path, $"the extension must name a format. {Spelling.Suggest(extension, Extensions)}"),
        };
        // Excel reads a CSV file as UTF-8 only after a byte-order mark, which R keeps in the first name: so only where needed.
        bool mark = extension == ".csv" && !Ascii.IsValid(text);
        Write(path, Encoding.UTF8.GetBytes(mark ? '\uFEFF' + text : text));
    }

    internal static void Write(string path, byte[] bytes)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllBytes(path, bytes);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unwritable(path, e);
        }
    }

    internal static InputException Unwritable(string path, Exception cause) =>
        Refusal(path, $"the file cannot be written. Close it in other programs, or choose another name. {cause.Message}");

    private static InputException Refusal(string path, string message) => new([new Problem(message, path)]);
}
