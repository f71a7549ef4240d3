using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using CsvHelper;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace TrainNetLab;

/// <summary>The cells of a CSV file or of a worksheet, before anything is known of their meaning.</summary>
/// <param name="Name">The worksheet's name; null for a CSV file.</param>
/// <param name="Separator">The character between a CSV file's fields.</param>
/// <param name="Rows">The rows that are not empty, read on demand.</param>
internal sealed record Grid(string? Name, char? Separator, IEnumerable<Grid.Row> Rows)
{
    public const int MostColumns = 1_000;

    /// <summary>What a workbook may unpack to.</summary>
    public const long LargestUnpackedBytes = 256_000_000;

    /// <summary>Every way to read a file: each worksheet of a workbook, or a text with each separator that it may have.</summary>
    public static IReadOnlyList<Grid> Candidates(string path)
    {
        byte[] bytes = InputFile.ReadBytes(path);
        if (bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            return Worksheets(bytes, path);
        string text = Typed.Document(InputFile.Text(bytes, path));
        return [.. ",;\t|".Select(separator => new Grid(null, separator, Records(text, separator, path)))];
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

    private static List<Grid> Worksheets(byte[] bytes, string path)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (bytes[0] == 'P')
                CheckUnpackedSize(bytes, path);
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            List<Grid> sheets = [];
            do
                sheets.Add(new Grid(reader.Name, null, RowsOf(reader)));
            while (reader.NextResult());
            return sheets;
        }
        catch (Exception e) when (e is ExcelReaderException or InvalidDataException or XmlException or IOException
            or FormatException or ArgumentException or InvalidOperationException or OverflowException)
        {
            throw Refusal(path, $"the workbook cannot be read ({e.Message}). Save it again as .xlsx or CSV, without a password.");
        }
    }

    private static void CheckUnpackedSize(byte[] bytes, string path)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        if (zip.Entries.Sum(entry => (double)entry.Length) > LargestUnpackedBytes)
            throw Refusal(path, $"the workbook unpacks to more than {new Size(LargestUnpackedBytes)}. Save the table alone.");
    }

    private static List<Row> RowsOf(IExcelDataReader reader)
    {
        List<Row> rows = [];
        // A cell that is merged downwards shows its value in each of its rows.
        var merges = (reader.MergeCells ?? []).Where(range => range.ToRow > range.FromRow).ToLookup(range => range.FromRow);
        Dictionary<int, (Cell Cell, int ToRow)> merged = [];
        var cells = new Cell[Math.Min(reader.FieldCount, MostColumns)];
        for (int line = 0; reader.Read(); line++)
        {
            for (int i = 0; i < cells.Length; i++)
                cells[i] = merged.TryGetValue(i, out var above) && above.ToRow >= line ? above.Cell : CellOf(reader, i);
            foreach (var range in merges[line].Where(range => range.FromColumn < cells.Length))
                merged[range.FromColumn] = (cells[range.FromColumn], range.ToRow);
            int last = Array.FindLastIndex(cells, cell => cell.Text.Length > 0);
            if (last >= 0)
                rows.Add(new Row(line + 1, cells[..(last + 1)]));
        }
        return rows;
    }

    private static Cell CellOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => new(reader.GetCellError(column) is { } error ? $"#{error}!" : ""),
        // Excel shows 15 digits, and hides the binary noise of its formulas beyond them.
        double number => new(number.ToString("G15", CultureInfo.InvariantCulture), IsNumber: true),
        var other => new(Typed.Letters(TextDecoding.Plain(Convert.ToString(other, CultureInfo.InvariantCulture)!)).Trim()),
    };

    private static InputException Refusal(string path, string message) => new([new Problem(message, path)]);

    /// <summary>A cell's text. A worksheet's number has a decimal point, whatever the language of its author.</summary>
    internal readonly record struct Cell(string Text, bool IsNumber = false);

    /// <summary>A row and its line in the file, counted from 1.</summary>
    internal sealed record Row(int Line, Cell[] Cells)
    {
        public Cell this[int column] => column < Cells.Length ? Cells[column] : new("");
    }
}
