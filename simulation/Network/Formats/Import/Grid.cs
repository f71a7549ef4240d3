using CsvHelper;

namespace TrainNetLab;

/// <summary>The cells of a CSV file or of a worksheet, before anything is known of their meaning.</summary>
/// <param name="Name">The worksheet's name; null for a CSV file.</param>
/// <param name="Separator">The character between a CSV file's fields.</param>
/// <param name="Rows">The rows that are not empty, read on demand.</param>
internal sealed record Grid(string? Name, char? Separator, IEnumerable<Grid.Row> Rows)
{
    public const int MostColumns = 1_000;

    public bool IsHidden { get; init; }

    /// <summary>The columns that the worksheet does not show, counted from 0.</summary>
    public HashSet<int> HiddenColumns { get; init; } = [];

    /// <summary>Every way to read a file: each worksheet of a workbook, or a text with each separator that it may have.</summary>
    public static IReadOnlyList<Grid> Candidates(string path, bool withSpaces = false)
    {
        byte[] bytes = InputFile.ReadBytes(path);
        if (Worksheets.Recognises(bytes))
            return Worksheets.Read(bytes, path);
        string text = Typed.Document(InputFile.Text(bytes, path));
        List<Grid> grids = [.. ",;\t|".Select(separator => new Grid(null, separator, Records(text, separator, path)))];
        return withSpaces ? [.. grids, new Grid(null, ' ', Words(text))] : grids;
    }

    /// <summary>Whether a row starts with a # that is not that of a spreadsheet's error, such as <c>#N/A</c>.</summary>
    public bool IsComment(Row row) => row[0] is { Fault: null, Text: ['#', ..] text } && (!CellReader.IsError(text)
        || (text.All(letter => letter == '#') && (Separator == ' ' || row.Cells.Skip(1).All(cell => cell.IsEmpty))));

    /// <summary>Columns that are set apart by any run of spaces and tabs.</summary>
    private static IEnumerable<Row> Words(string text)
    {
        using var lines = new StringReader(text);
        for (int number = 1; lines.ReadLine() is { } line; number++)
        {
            if (line.Split([' ', '\t'], MostColumns, StringSplitOptions.RemoveEmptyEntries) is [_, ..] words)
                yield return new Row(number, [.. words.Select(word => new Cell(word))]);
        }
    }

    private static IEnumerable<Row> Records(string text, char separator, string path)
    {
        using var reader = CsvReader.FromText(text, new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrackLineNumbers = true,
            TrimWhitespace = true,
            WhitespaceCharacters = " ",
        });
        while (reader.Read())
        {
            if (reader.Current.FieldCount > MostColumns)
                throw Refusal(path, $"line {reader.LineNumber} has more than the limit of {MostColumns} columns. Remove some.");
            var row = new Row((int)reader.LineNumber, [.. reader.Current.ToArray().Select(field => new Cell(field.Trim()))]);
            if (row.Cells.Any(cell => cell.Text.Length > 0))
                yield return row;
        }
    }

    private static InputException Refusal(string path, string message) => new([new Problem(message, path)]);

    /// <summary>A cell's text. A worksheet's number has a decimal point, whatever the language of its author.</summary>
    internal sealed record Cell(string Text)
    {
        public const string DateFault =
            "is a date or a time of day to the spreadsheet. Give it the format Text, and type it again, "
                + "as in \"1.5 s\" or \"1-2\".";

        public static readonly Cell Empty = new("");

        /// <summary>What a worksheet stores, if that is a number.</summary>
        public double? Number { get; init; }

        /// <summary>The code of a worksheet's number format, such as <c>0.0%</c>.</summary>
        public string? Format { get; init; }

        /// <summary>Why the cell has no value to use, and the cure, as a clause that follows "the cell".</summary>
        public string? Fault { get; init; }

        /// <summary>The line of the merged cell that covers this one.</summary>
        public int? MergedAtLine { get; init; }

        public bool IsEmpty => Text.Length == 0 && Fault is null;

        public bool SaysNothing => Text.ToUpperInvariant() is "-" or "–" or "—" or "N/A" or "NA";

        public static string ErrorFault(string error) => $"holds the error {error}. Correct its formula, or type its value.";
    }

    /// <summary>A row and its line in the file, counted from 1.</summary>
    internal sealed record Row(int Line, Cell[] Cells)
    {
        public bool IsHidden { get; init; }

        public Cell this[int column] => column < Cells.Length ? Cells[column] : Cell.Empty;
    }
}
