namespace TrainNetLab;

/// <summary>Where a table's header stands, and which columns it names.</summary>
internal sealed record SheetHeader(Grid Grid, Grid.Row Row, IReadOnlyList<SheetHeader.Field> Fields)
{
    public const int RowsSearched = 50;
    private const int LongestHeader = 100;

    /// <summary>The row that names the most columns, in the worksheet or with the separator that suits best.</summary>
    /// <param name="path">The file.</param>
    /// <param name="worksheet">The worksheet that the user named, if any.</param>
    /// <param name="subject">What the table lists, such as <c>flows</c>. A worksheet of that name is preferred.</param>
    /// <param name="columns">The columns that it may have.</param>
    public static SheetHeader Find(string path, string? worksheet, string subject, IReadOnlyList<SheetColumn> columns)
    {
        var grids = Grid.Candidates(path);
        var named = grids.Where(grid => string.Equals(grid.Name?.Trim(), worksheet ?? subject, StringComparison.OrdinalIgnoreCase));
        if (worksheet is not null && !named.Any())
        {
            throw Refusal(
                $"there is no worksheet \"{worksheet}\". {Spelling.Suggest(worksheet, grids.Select(g => g.Name).OfType<string>())}");
        }

        var headers = (named.Any() ? named : grids)
            .Select(grid => grid.Rows.Take(RowsSearched).Select(row => Of(grid, row, columns)).MaxBy(header => header.Fields.Count))
            .OfType<SheetHeader>()
            .OrderByDescending(header => header.Fields.Count)
            .ToList();
        string required = string.Join(", ", columns.Where(column => column.Required).Select(column => column.Key));
        if (headers.Count == 0)
            throw Refusal($"the file is empty. A table of {subject} has a header with {required}, then its rows.");
        if (headers[0].Fields.Count == 0)
            throw Refusal($"none of the first {RowsSearched} rows is a header. A table of {subject} names the columns {required}.");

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
