namespace TrainNetLab;

/// <summary>Where a table's header stands, and which columns it names.</summary>
internal sealed record SheetHeader(Grid Grid, Grid.Row Row, IReadOnlyList<SheetHeader.Field> Fields)
{
    public const int RowsSearched = 50;
    private const int LongestHeader = 100;

    /// <summary>Whether the file has no such row, and the user has named the columns.</summary>
    public bool IsNamedByUser { get; private init; }

    /// <summary>The header that the user gives to a table with none.</summary>
    public static SheetHeader Named(TableFile table, string subject, IReadOnlyList<SheetColumn> columns)
    {
        var (path, worksheet) = table.Parts;
        // Separators are tried in turn, and spaces last.
        var grid = Choose(Grid.Candidates(path, withSpaces: true), path, worksheet, subject)
            .Select(grid => grid with { Rows = grid.Rows.Where(row => row.Line > table.Skip && !grid.IsComment(row)) })
            .MaxBy(grid => (!grid.IsHidden, grid.Rows.Take(RowsSearched).Sum(Fit)))
            ?? throw new InputException([new Problem("the file is empty.", path)]);
        var header = Of(grid, new(0, [.. table.Columns.Select(name => new Grid.Cell(name == TableFile.Unused ? "" : name))]), columns);
        List<string> faults =
        [
            .. from cell in header.Row.Cells.Index()
               where !cell.Item.IsEmpty && !header.Fields.Any(field => field.Index == cell.Index)
               select $"the column \"{cell.Item.Text}\" is not known, and one that is not wanted is \"{TableFile.Unused}\". "
                   + Spelling.Suggest(cell.Item.Text.Split('(')[0].Trim(), columns.Select(column => column.Key)),
            .. header.Fields.GroupBy(field => field.Column.Key).Where(same => same.Count() > 1)
                .Select(same => $"the column \"{same.Key}\" is named twice. Write \"{TableFile.Unused}\" for one."),
            .. header.Missing(columns).Select(column =>
                $"no column is named \"{column.Key}\", which a table of {subject} needs. Name one."),
        ];
        return faults.Count == 0
            ? header with { IsNamedByUser = true }
            : throw new InputException([.. faults.Select(fault => new Problem(fault, path))]);

        int Fit(Grid.Row row) => row.Cells.Length == table.Columns.Length ? 2 : row.Cells.Length > 1 ? 1 : 0;
    }

    /// <summary>The row that names the most columns, in the worksheet or with the separator that suits best.</summary>
    /// <param name="path">The file.</param>
    /// <param name="worksheet">The worksheet that the user named, if any.</param>
    /// <param name="subject">What the table lists, such as <c>flows</c>. A worksheet of that name is preferred.</param>
    /// <param name="columns">The columns that it may have.</param>
    public static SheetHeader Find(string path, string? worksheet, string subject, IReadOnlyList<SheetColumn> columns)
    {
        var headers = Choose(Grid.Candidates(path), path, worksheet, subject)
            .Select(grid => grid.Rows.Take(RowsSearched).Select(row => Of(grid, row, columns)).MaxBy(header => header.Fields.Count))
            .OfType<SheetHeader>()
            .OrderByDescending(header => header.Fields.Count)
            .ToList();
        string required = string.Join(", ",
            columns.Where(column => column.Required).DefaultIfEmpty(columns[0]).Select(column => column.Key));
        if (headers.Count == 0)
            throw Refusal($"the file is empty. A table of {subject} has a header with {required}, then its rows.");
        if (headers[0].Fields.Count == 0)
        {
            throw Refusal($"none of the first {RowsSearched} rows is a header. A table of {subject} names the columns {required}. "
                + $"If it has no header, name them in order, as in \"{{ file: {Path.GetFileName(path)}, columns: [{required}] }}\".");
        }

        var complete = headers.Where(header => !header.Missing(columns).Any()).ToList();
        if (complete.Exists(header => !header.Grid.IsHidden))
            complete.RemoveAll(header => header.Grid.IsHidden);
        if (complete is [{ Grid.Name: { } first }, { Grid.Name: { } second }, ..])
        {
            throw Refusal($"the worksheets \"{first}\" and \"{second}\" could both hold the {subject}. "
                + $"Name one, as in \"{Path.GetFileName(path)}#{first}\".");
        }
        return complete.FirstOrDefault() ?? throw Refusal(
            $"the header has no column \"{headers[0].Missing(columns).First().Key}\". A table of {subject} needs {required}.",
            headers[0].Row.Line);

        InputException Refusal(string message, int? line = null) => new([new Problem(message, path, line)]);
    }

    /// <summary>The fault and its cure, if a row of a text file goes on past the header's last column.</summary>
    public string? Overflow(Grid.Row row) =>
        Grid.Separator is null || row.Cells.Skip(Row.Cells.Length).All(cell => cell.Text.Length == 0) ? null
        : IsNamedByUser
            ? $"the row has more cells than there are columns. Name each, with \"{TableFile.Unused}\" for one that is not wanted."
        : $"the row has more cells than the header. Put quotes around a value that holds a \"{Grid.Separator}\".";

    /// <summary>The worksheet that the user or the subject names; or else every way to read the file.</summary>
    private static IReadOnlyList<Grid> Choose(IReadOnlyList<Grid> grids, string path, string? worksheet, string subject)
    {
        var named = grids.Where(grid => string.Equals(grid.Name?.Trim(), worksheet ?? subject, StringComparison.OrdinalIgnoreCase));
        if (worksheet is null || named.Any())
            return named.Any() ? [.. named] : grids;
        string cure = Spelling.Suggest(worksheet, grids.Select(grid => grid.Name).OfType<string>());
        throw new InputException([new Problem($"there is no worksheet \"{worksheet}\". {cure}", path)]);
    }

    private static SheetHeader Of(Grid grid, Grid.Row row, IReadOnlyList<SheetColumn> columns) => new(grid, row,
    [
        .. from index in Enumerable.Range(0, row.Cells.Length)
           where row[index].Text.Length is > 0 and <= LongestHeader
           from column in columns
           let match = column.Match(row[index].Text)
           where match is not null
           select new Field(index, column, match.Value.Rank, match.Value.Unit),
    ]);

    private IEnumerable<SheetColumn> Missing(IEnumerable<SheetColumn> columns) =>
        columns.Where(column => column.Required && !Fields.Any(field => field.Column == column));

    /// <summary>A column at its place in the header, counted from 0.</summary>
    internal sealed record Field(int Index, SheetColumn Column, int Rank, string? Unit)
    {
        public bool IsPerCent => Unit == "%" || (Column.Holds == SheetColumn.Content.Shares && SheetColumn.MeansPerCent(Unit));

        public bool HasOtherScale => Column.Holds == SheetColumn.Content.Shares && SheetColumn.MeansOtherScale(Unit);
    }
}
