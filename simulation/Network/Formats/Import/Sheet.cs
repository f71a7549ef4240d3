using Field = TrainNetLab.SheetHeader.Field;

namespace TrainNetLab;

/// <summary>A table from a CSV file or a workbook, cleaned: known columns only, and each quantity with its unit.</summary>
internal sealed class Sheet
{
    private readonly SheetHeader header;
    private readonly List<Problem> problems = [];
    private readonly List<Problem> unused = [];

    private Sheet(string path, SheetHeader header, string subject, IReadOnlyList<SheetColumn> columns, int mostRows)
    {
        Path = path;
        this.header = header;
        var fields = ChooseFields(columns);
        var rows = header.Grid.Rows.SkipWhile(row => row.Line <= header.Row.Line).Select(WithoutHeader)
            .Where(row => row.Cells.Any(cell => cell.Text.Trim('-', '–', '—').Length > 0)
                || fields.Exists(field => row[field.Index] is { Fault: not null, MergedAtLine: null }))
            .Take(mostRows + 3).ToList();
        if (rows is [var first, ..] && UnitsIn(first, fields) is { } withUnits)
            (fields, rows) = (withUnits, rows[1..]);
        if (rows is [.., var last] && IsTotal(last, fields))
            rows = rows[..^1];
        if (rows.Count == 0)
            throw new InputException([new Problem($"there are no {subject} under the header. Add some.", path, header.Row.Line)]);
        if (rows.Count > mostRows)
            throw new InputException([new Problem($"there are more {subject} than the limit of {mostRows:N0}. Use fewer.", path)]);

        foreach (var field in fields.Where(field => field.HasOtherScale))
            problems.Add(At(header.Row, field.Index, $"the unit \"{field.Unit}\" is not known. Give a part of 1, or per cent."));
        if (fields.Exists(field => field.IsPerCent && header.Row[field.Index].Text is not [.., '%', ')' or ']']))
            CellReader.ReadAsShown.Note();
        var reader = new CellReader(header.Grid.Separator, rows, fields);
        Rows = [.. rows.Select(row => Clean(row, fields, reader))];
        Hidden = [.. FindHidden(rows, fields)];
        if (problems.Count > 0)
            throw new InputException(problems);
    }

    public string Path { get; }

    public IReadOnlyList<Row> Rows { get; }

    /// <summary>What was read although the workbook does not show it.</summary>
    public IReadOnlyList<Problem> Hidden { get; }

    /// <summary>That, and what was passed over.</summary>
    public IReadOnlyList<Problem> Warnings => [.. unused, .. Hidden];

    /// <summary>Reads a file, or one worksheet of it if the name ends as in <c>plan.xlsx#Streams</c>.</summary>
    public static Sheet Read(string name, string subject, IReadOnlyList<SheetColumn> columns, int mostRows) =>
        Read(new TableFile(name), subject, columns, mostRows);

    public static Sheet Read(TableFile table, string subject, IReadOnlyList<SheetColumn> columns, int mostRows) =>
        new(table.Parts.Path, table.Header(subject, columns), subject, columns, mostRows);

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
            if (header.Row[index] is { Text: "", Fault: { } fault, MergedAtLine: null })
                problems.Add(At(header.Row, index, $"the header's cell {fault}"));
            if (text.Length == 0 || header.IsNamedByUser || fields.Exists(field => field.Index == index))
                continue;
            if (columns.Except(fields.Select(field => field.Column)).FirstOrDefault(column => column.Resembles(text)) is { } meant)
                problems.Add(At(header.Row, index, $"the column \"{text}\" is not known. Did you mean \"{meant.Key}\"?"));
            else
                unused.Add(At(header.Row, index, $"the column \"{text}\" is not used."));
        }
        return fields;
    }

    /// <summary>The fields with their units, if this row under the header holds units and no data.</summary>
    public static List<Field>? UnitsIn(Grid.Row row, List<Field> fields)
    {
        var stated = fields.Where(field => field.Column.Holds is SheetColumn.Content.Quantities or SheetColumn.Content.Shares
            && Unit(field) is not ("" or "-" or "–")).ToList();
        // A share's place in the row may hold anything, such as "0 to 1".
        stated.RemoveAll(field => field.Column.Units is null && !field.Column.HasUnit(Unit(field)));
        return stated.Count > 0 && stated.TrueForAll(field => field.Column.HasUnit(Unit(field)))
            ? [.. fields.Select(field => stated.Contains(field) ? field with { Unit = Unit(field) } : field)]
            : null;

        string Unit(Field field) => row[field.Index].Text.Trim('(', ')', '[', ']', ' ');
    }

    private static bool IsTotal(Grid.Row row, List<Field> fields) =>
        row.Cells.FirstOrDefault(cell => cell.Text.Length > 0)?.Text.TrimEnd(':')
            .ToUpperInvariant() is "TOTAL" or "TOTALS" or "SUM"
        && (fields.Exists(field => field.Column.Required && row[field.Index].Text.Length == 0)
            || (fields.Count(field => field.Column is { Required: true, Units: null }) == 1 && row.Cells.Any(IsBareNumber)));

    private static bool IsBareNumber(Grid.Cell cell) => Numerals.Split(cell.Text) is (_, "");

    /// <summary>A header's cell that is merged downwards is no value of the rows that it reaches.</summary>
    private Grid.Row WithoutHeader(Grid.Row row) =>
        row with { Cells = [.. row.Cells.Select(cell => cell.MergedAtLine <= header.Row.Line ? Grid.Cell.Empty : cell)] };

    /// <summary>
    /// To a spreadsheet, what is hidden or filtered out still counts, in its sums and in the CSV that it saves.
    /// </summary>
    private IEnumerable<Problem> FindHidden(List<Grid.Row> rows, List<Field> fields)
    {
        if (header.Grid.IsHidden)
            yield return new Problem($"the worksheet \"{header.Grid.Name}\" is hidden, but is read.", Path);
        foreach (var field in fields.Where(field => header.Grid.HiddenColumns.Contains(field.Index)))
            yield return At(header.Row, field.Index, $"the column \"{header.Row[field.Index].Text}\" is hidden, but is read.");
        if (rows.FindAll(row => row.IsHidden) is [var first, ..] hidden)
        {
            string which = hidden.Count == 1 ? "this row is" : $"this row and {hidden.Count - 1:N0} more are";
            yield return new Problem(
                $"{which} hidden or filtered out, but read. Delete what should not count.", Path, first.Line);
        }
    }

    private Row Clean(Grid.Row row, List<Field> fields, CellReader reader)
    {
        if (header.Overflow(row) is { } overflow)
            problems.Add(At(row, header.Row.Cells.Length, overflow));
        Dictionary<string, Value> values = [];
        foreach (var field in fields)
        {
            var cell = row[field.Index];
            if (cell.IsEmpty || (cell.SaysNothing && !field.Column.Required))
                continue;
            var (text, fault) = reader.Read(cell, field);
            values[field.Column.Key] = new Value(text, field.Index + 1);
            if (fault is not null)
                problems.Add(At(row, field.Index, fault));
        }
        return new Row(row.Line, values);
    }

    private Problem At(Grid.Row row, int index, string message) => new(message, Path, row.Line, index + 1);

    /// <summary>A row's cells that are not empty, by their column's key.</summary>
    internal sealed record Row(int Line, IReadOnlyDictionary<string, Value> Values);

    /// <summary>A cell's text, and its column in the file, counted from 1.</summary>
    internal readonly record struct Value(string Text, int Column);
}
