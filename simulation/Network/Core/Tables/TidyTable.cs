using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using CsvHelper;

namespace TrainNetLab;

/// <summary>A table as programs want it: one unrounded value a cell, under names that are identifiers and carry the unit.</summary>
internal sealed partial class TidyTable
{
    private readonly List<(string Name, object?[] Cells)> columns = [];
    private readonly int rowCount;

    public TidyTable(Table table)
    {
        rowCount = table.Rows.Count;
        for (int i = 0; i < table.Headers.Count; i++)
        {
            object?[] cells = [.. table.Rows.Select(row => row[i])];
            string? unit = cells.Select(cell => Measure(cell).Unit).FirstOrDefault(unit => unit is not null);
            string name = Identifier($"{table.Headers[i]} {unit}");
            Add(name, cells.Select(cell => Measure(cell).Value));
            if (cells.Any(cell => cell is Estimate))
                Add($"{name}_half_width", cells.Select(cell => (object?)(cell as Estimate)?.HalfWidth));
        }
    }

    public string ToCsv()
    {
        using var text = new StringWriter();
        using var csv = CsvWriter.Create(text, new CsvWriterOptions { NewLine = "\n" });
        foreach (var (name, _) in columns)
            csv.WriteField(name);
        csv.EndRecord();
        for (int row = 0; row < rowCount; row++)
        {
            foreach (var (_, cells) in columns)
                csv.WriteField(Field(cells[row]));
            csv.EndRecord();
        }
        csv.Flush();
        return text.ToString();
    }

    /// <summary>An array with an object for each row. JSON has no infinity, so that is null, as a missing value is.</summary>
    public string ToJson()
    {
        var records = Enumerable.Range(0, rowCount).Select(row => columns.ToDictionary(
            column => column.Name,
            column => column.Cells[row] is double value && !double.IsFinite(value) ? null : column.Cells[row]));
        return JsonSerializer.Serialize(records, JsonOptions) + '\n';
    }

    private static JsonSerializerOptions JsonOptions { get; } =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private void Add(string name, IEnumerable<object?> cells)
    {
        string unique = name;
        for (int n = 2; columns.Exists(column => column.Name == unique); n++)
            unique = $"{name}_{n}";
        columns.Add((unique, [.. cells]));
    }

    private static (object? Value, string? Unit) Measure(object? cell) => cell switch
    {
        null or bool or int or long or double or string => (cell, null),
        float or decimal or byte or sbyte or short or ushort or uint or ulong =>
            (Convert.ToDouble(cell, CultureInfo.InvariantCulture), null),
        Estimate estimate => (estimate.Mean, null),
        Time time => (time.TotalMicroseconds, "us"),
        Size size => (size.Bytes, "bytes"),
        BitRate rate => (rate.BitsPerSecond / 1e6, "mbps"),
        FrameRate rate => (rate.FramesPerSecond, "pps"),
        Length length => (length.Millimetres / 1e3, "m"),
        _ => (Convert.ToString(cell, CultureInfo.InvariantCulture), null),
    };

    public static string Field(object? value) => value switch
    {
        null or double.NaN => "",
        double.PositiveInfinity => "Inf",
        double.NegativeInfinity => "-Inf",
        bool yes => yes ? "TRUE" : "FALSE",
        // A spreadsheet would run such text as a formula; the apostrophe keeps it text.
        string text when text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] => '\'' + text,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    /// <summary><c>Mean delay (µs)</c> becomes <c>mean_delay_us</c>.</summary>
    private static string Identifier(string header)
    {
        var words = new StringBuilder(header).Replace('µ', 'u').Replace('μ', 'u').Replace("%", " percent ").Replace("/", " per ");
        string name = NotAWord().Replace(words.ToString().ToLowerInvariant(), "_").Trim('_');
        return name.Length == 0 ? "column" : name;
    }

    [GeneratedRegex(@"[^\p{L}\p{Nd}]+")]
    private static partial Regex NotAWord();
}
