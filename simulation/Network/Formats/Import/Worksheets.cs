using System.Globalization;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using ExcelDataReader;

namespace TrainNetLab;

/// <summary>Reads the worksheets of a workbook, with what their formats, merges and hiding do to each cell.</summary>
internal static class Worksheets
{
    /// <summary>What a workbook may unpack to.</summary>
    public const long LargestUnpackedBytes = 256_000_000;

    /// <summary>The most rows times columns of a workbook, empty cells included.</summary>
    public const long MostCells = 100_000_000;

    public static bool Recognises(byte[] bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<Grid> Read(byte[] bytes, string path)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            var markup = bytes[0] == 'P' ? Unpack(bytes, path) : [];
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            List<Grid> sheets = [];
            long cells = 0;
            do
            {
                if ((cells += (long)reader.RowCount * reader.FieldCount) > MostCells)
                {
                    throw Refusal(
                        path, $"the worksheets span more than the limit of {MostCells:N0} cells. Save the table alone.");
                }
                sheets.Add(GridOf(reader, markup.GetValueOrDefault(reader.Name ?? "") ?? new SheetMarkup()));
            }
            while (reader.NextResult());
            return sheets;
        }
        // On a damaged file the library throws whatever it runs into.
        catch (Exception e) when (e is not InputException)
        {
            throw Refusal(path, $"the workbook cannot be read ({e.Message}). Save it again as .xlsx or CSV, without a password.");
        }
    }

    private static Dictionary<string, SheetMarkup> Unpack(byte[] bytes, string path)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        if (zip.Entries.Sum(entry => (double)entry.Length) > LargestUnpackedBytes)
            throw Refusal(path, $"the workbook unpacks to more than {new Size(LargestUnpackedBytes)}. Save the table alone.");
        // .NET does not check the sums, and a damaged digit is still a digit.
        foreach (var entry in zip.Entries)
        {
            using var content = entry.Open();
            var sum = new Crc32();
            sum.Append(content);
            if (sum.GetCurrentHashAsUInt32() != entry.Crc32)
                throw new InvalidDataException($"its part {entry.FullName} is damaged");
        }
        return SheetMarkup.Of(zip);
    }

    private static Grid GridOf(IExcelDataReader reader, SheetMarkup markup)
    {
        List<Grid.Row> rows = [];
        var merges = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
        var cells = new Grid.Cell[Math.Min(reader.FieldCount, Grid.MostColumns)];
        var covered = new (Grid.Cell Cell, int UntilLine)[cells.Length];
        for (int line = 0; reader.Read(); line++)
        {
            for (int i = 0; i < cells.Length; i++)
                cells[i] = covered[i].UntilLine > line ? covered[i].Cell : CellOf(reader, markup, line, i);
            // A merged cell's value holds for each of its rows. It hides what the cells to its right may still store.
            foreach (var range in merges[line].Where(range => range.FromColumn < cells.Length))
            {
                var first = cells[range.FromColumn] with { MergedAtLine = line + 1 };
                covered[range.FromColumn] = (first, range.ToRow + 1);
                for (int i = range.FromColumn + 1; i <= Math.Min(range.ToColumn, cells.Length - 1); i++)
                    covered[i] = (cells[i] = RightOf(first), range.ToRow + 1);
            }
            if (Array.FindLastIndex(cells, cell => !cell.IsEmpty) is >= 0 and int last)
            {
                bool isHidden = reader.RowHeight == 0 || markup.HiddenRows.Contains(line);
                rows.Add(new Grid.Row(line + 1, cells[..(last + 1)]) { IsHidden = isHidden });
            }
        }
        var hidden =
            Enumerable.Range(0, cells.Length).Where(i => markup.HiddenColumns.Contains(i) || reader.GetColumnWidth(i) == 0);
        return new Grid(reader.Name, null, rows)
        {
            IsHidden = reader.VisibleState is not (null or "visible"),
            HiddenColumns = [.. hidden],
        };
    }

    private static Grid.Cell RightOf(Grid.Cell merged) => new("")
    {
        MergedAtLine = merged.MergedAtLine,
        Fault = merged.IsEmpty || merged.SaysNothing
            ? null
            : "is merged with the one to its left, so it is not clear what it holds. Unmerge them, and fill in each.",
    };

    private static Grid.Cell CellOf(IExcelDataReader reader, SheetMarkup markup, int line, int column) =>
        markup.Faulty.TryGetValue((line, column), out var faulty) ? faulty : reader.GetValue(column) switch
        {
            null when reader.GetCellError(column) is { } error =>
                new($"#{error}!") { Fault = Grid.Cell.ErrorFault($"#{error}!") },
            null => Grid.Cell.Empty,
            // The library does not know the date formats of East Asia.
            double number when reader.GetNumberFormatIndex(column) is (>= 27 and <= 36) or (>= 50 and <= 58)
                && reader.GetNumberFormatString(column) is null =>
                    new(NumberFormat.Digits(number)) { Fault = Grid.Cell.DateFault },
            double number => new(NumberFormat.Digits(number))
            {
                Number = number,
                Format = reader.GetNumberFormatString(column),
                Fault = markup.IsReformatted(line, column)
                    ? "has a conditional format that may scale it or give it a unit. Give it an ordinary number format."
                    : null,
            },
            int number => new(NumberFormat.Digits(number)) { Number = number, Format = reader.GetNumberFormatString(column) },
            string text => new(Typed.Letters(TextDecoding.Plain(text)).Trim()) { Format = reader.GetNumberFormatString(column) },
            bool truth => new($"{truth}"),
            var date => new(Convert.ToString(date, CultureInfo.InvariantCulture)!) { Fault = Grid.Cell.DateFault },
        };

    private static InputException Refusal(string path, string message) => new([new Problem(message, path)]);
}
