using System.Globalization;
using Field = TrainNetLab.SheetHeader.Field;

namespace TrainNetLab;

/// <summary>A table from a CSV file or a workbook, cleaned: known columns only, and each quantity with its unit.</summary>
internal sealed class Sheet
{
    private readonly SheetHeader header;
    private readonly List<Problem> problems = [];
    private readonly List<Problem> warnings = [];

    private Sheet(string path, string? worksheet, string subject, IReadOnlyList<SheetColumn> columns, int mostRows)
    {
        Path = path;
        header = SheetHeader.Find(path, worksheet, subject, columns);
        var fields = ChooseFields(columns);
        var rows = header.Grid.Rows.SkipWhile(row => row.Line <= header.Row.Line).Take(mostRows + 3).ToList();
        rows.RemoveAll(row => row.Cells.All(cell => cell.Text.Trim('-', '–', '—').Length == 0));
        if (rows is [var first, ..] && UnitsIn(first, fields) is { } withUnits)
            (fields, rows) = (withUnits, rows[1..]);
        if (rows is [.., var last] && IsTotal(last, fields))
            rows = rows[..^1];
        if (rows.Count == 0)
            throw new InputException([new Problem($"there are no {subject} under the header. Add some.", path, header.Row.Line)]);
        if (rows.Count > mostRows)
            throw new InputException([new Problem($"there are more {subject} than the limit of {mostRows:N0}. Use fewer.", path)]);

        char? mark = DecimalMark(rows, fields);
        Rows = [.. rows.Select(row => Clean(row, fields, mark))];
        if (problems.Count > 0)
            throw new InputException(problems);
    }

    public string Path { get; }

    public IReadOnlyList<Row> Rows { get; }

    /// <summary>What was passed over.</summary>
    public IReadOnlyList<Problem> Warnings => warnings;

    /// <summary>Reads a file, or one worksheet of it if the name ends as in <c>plan.xlsx#Streams</c>.</summary>
    public static Sheet Read(string name, string subject, IReadOnlyList<SheetColumn> columns, int mostRows) =>
        name.LastIndexOf('#') is > 0 and int hash && name[..hash].Contains(".xls", StringComparison.OrdinalIgnoreCase) && !File.Exists(name)
            ? new Sheet(name[..hash], name[(hash + 1)..], subject, columns, mostRows)
            : new Sheet(name, null, subject, columns, mostRows);

    /// <summary>Of two headers for one column, such as <c>id</c> and <c>name</c>, the one nearer to its key counts.</summary>
    private List<Field> ChooseFields(IReadOnlyList<SheetColumn> columns)
    {
        List<Field> fields = [];
        foreach (var rivals in header.Fields.GroupBy(field => field.Column).Select(group => group.OrderBy(f => f.Rank).ToList()))
        {
            fields.Add(rivals[0]);
            if (rivals is [var first, var second, ..] && first.Rank == second.Rank)
                problems.Add(At(header.Row, second.Index, $"the column \"{first.Column.Key}\" stands twice. Remove or rename one."));
        }
        for (int index = 0; index < header.Row.Cells.Length; index++)
        {
            string text = header.Row[index].Text;
            if (text.Length == 0 || fields.Exists(field => field.Index == index))
                continue;
            if (columns.Except(fields.Select(field => field.Column)).FirstOrDefault(column => column.Resembles(text)) is { } meant)
                problems.Add(At(header.Row, index, $"the column \"{text}\" is not known. Did you mean \"{meant.Key}\"?"));
            else
                warnings.Add(At(header.Row, index, $"the column \"{text}\" is not used."));
        }
        return fields;
    }

    /// <summary>The fields with their units, if this row under the header holds units and no data.</summary>
    private static List<Field>? UnitsIn(Grid.Row row, List<Field> fields)
    {
        var stated = fields.Where(field => field.Column.Units is not null && Unit(field) is not ("" or "-" or "–")).ToList();
        return stated.Count > 0 && stated.TrueForAll(field => field.Column.Units!.SizeOf(Unit(field)) > 0)
            ? [.. fields.Select(field => stated.Contains(field) ? field with { Unit = Unit(field) } : field)]
            : null;

        string Unit(Field field) => row[field.Index].Text.Trim('(', ')', '[', ']', ' ');
    }

    private static bool IsTotal(Grid.Row row, List<Field> fields) =>
        row.Cells.First(cell => cell.Text.Length > 0).Text.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "SUM"
        && (fields.Exists(field => field.Column.Required && row[field.Index].Text.Length == 0)
            || (fields.Count(field => field.Column is { Required: true, Units: null }) == 1 && row.Cells.Any(IsBareNumber)));

    private static bool IsBareNumber(Grid.Cell cell) => Numerals.Split(cell.Text) is (_, "");

    /// <summary>The decimal mark that all the table's telling numbers agree on.</summary>
    private static char? DecimalMark(List<Grid.Row> rows, List<Field> fields) =>
        rows.SelectMany(row => fields.Where(field => field.Column.Units is not null).Select(field => row[field.Index]))
            .Select(cell => !cell.IsNumber && Numerals.Split(cell.Text) is var (number, _) ? Numerals.MarkOf(number) : null)
            .OfType<char>()
            .Distinct()
            .ToList() is [char only] ? only : null;

    private Row Clean(Grid.Row row, List<Field> fields, char? mark)
    {
        if (header.Grid.Separator is { } separator && row.Cells.Skip(header.Row.Cells.Length).Any(cell => cell.Text.Length > 0))
        {
            problems.Add(At(row, header.Row.Cells.Length,
                $"the row has more cells than the header. Put quotes around a value that holds a \"{separator}\"."));
        }
        return new Row(row.Line, fields.Where(field => !IsBlank(row[field.Index], field)).ToDictionary(
            field => field.Column.Key,
            field => new Value(field.Column.Units is null ? Plain(row, field) : Quantity(row, field, mark), field.Index + 1)));
    }

    private static bool IsBlank(Grid.Cell cell, Field field) =>
        cell.Text.Length == 0 || (!field.Column.Required && cell.Text.ToUpperInvariant() is "-" or "–" or "—" or "N/A" or "NA");

    private static string Plain(Grid.Row row, Field field) =>
        field.Unit == "%" ? row[field.Index].Text.TrimEnd('%') + '%' : row[field.Index].Text;

    private string Quantity(Grid.Row row, Field field, char? mark)
    {
        var cell = row[field.Index];
        if (Numerals.Split(cell.Text) is not var (number, unit))
            return cell.Text;
        mark = cell.IsNumber ? '.' : mark;
        // Semicolons, and a workbook's text, may come from a language that writes 1.000 for a thousand.
        if (mark is null && header.Grid.Separator is ';' or null
            && number.Contains('.', StringComparison.Ordinal) && Numerals.MarkOf(number) is null)
        {
            problems.Add(At(row, field.Index, $"the point in \"{cell.Text}\" could mark thousands or decimals. "
                + "Write nothing between thousands, or one more zero after the decimals."));
        }
        if (mark is not null && Numerals.Read(number, mark.Value) is { } value)
            number = value.ToString(CultureInfo.InvariantCulture);
        return $"{number} {(unit.Length > 0 ? unit : field.Unit ?? field.Column.DefaultUnit)}".TrimEnd();
    }

    private Problem At(Grid.Row row, int index, string message) => new(message, Path, row.Line, index + 1);

    /// <summary>A row's cells that are not empty, by their column's key.</summary>
    internal sealed record Row(int Line, IReadOnlyDictionary<string, Value> Values);

    /// <summary>A cell's text, and its column in the file, counted from 1.</summary>
    internal readonly record struct Value(string Text, int Column);
}
