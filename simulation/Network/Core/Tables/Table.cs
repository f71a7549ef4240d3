namespace TrainNetLab;

/// <summary>Rows of values under headers: what a notebook and a terminal show, and what a file holds.</summary>
public sealed record Table
{
    internal Table(string title, IEnumerable<string> headers, IEnumerable<IReadOnlyList<object?>> rows) =>
        (Title, Headers, Rows) = (title, [.. headers], [.. rows]);

    /// <summary>What the table shows.</summary>
    public string Title { get; init; }

    /// <summary>The columns' names, each with its unit in brackets: <c>Mean (µs)</c>.</summary>
    public IReadOnlyList<string> Headers { get; }

    /// <summary>The cells. Each is text, a number, a truth value, an <see cref="Estimate"/> or null.</summary>
    public IReadOnlyList<IReadOnlyList<object?>> Rows { get; }

    /// <summary>Remarks and warnings that stand under the table.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The columns that are shown to three decimals, however large their numbers.</summary>
    internal IReadOnlyList<int> ThreeDecimals { get; init; } = [];

    /// <summary>Whether those columns hold upper bounds, which must never be shown smaller than they are.</summary>
    internal bool RoundsUp { get; init; }

    /// <summary>Makes a table with a row for each item: <c>Table.Of("Flows", flows, ("Name", f => f.Name))</c>.</summary>
    public static Table Of<T>(string title, IEnumerable<T> items, params (string Header, Func<T, object?> Cell)[] columns) =>
        new(title, columns.Select(c => c.Header), items.Select(item => columns.Select(c => c.Cell(item)).ToArray()));

    /// <summary>The table as aligned plain text.</summary>
    public override string ToString()
    {
        string[][] rows = [[.. Headers], .. Text()];
        int[] widths = [.. Headers.Select((_, column) => rows.Max(row => row[column].Length))];
        bool[] numeric = [.. Headers.Select((_, column) => IsNumeric(column))];
        var lines = rows.Select(row =>
            string.Join("  ", row.Select((cell, i) => numeric[i] ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]))).TrimEnd());
        return string.Join('\n', [Title, .. lines, .. Notes]);
    }

    /// <summary>The table as Markdown, with its title and notes.</summary>
    public string ToMarkdown() => Typesetting.Markdown(this);

    /// <summary>The table as a LaTeX <c>table</c>, which needs the package <c>booktabs</c>.</summary>
    public string ToLatex() => Typesetting.Latex(this);

    /// <summary>The cells as people should read them, row by row.</summary>
    internal string[][] Text()
    {
        string[][] columns =
        [
            .. Headers.Select((_, column) => ThreeDecimals.Contains(column)
                ? [.. Rows.Select(row => Figures.ThreeDecimals(row[column] as double?, RoundsUp))]
                : Figures.Column([.. Rows.Select(row => row[column])])),
        ];
        return [.. Rows.Select((_, row) => columns.Select(column => column[row]).ToArray())];
    }

    /// <summary>Whether a column holds numbers, and so aligns to the right.</summary>
    internal bool IsNumeric(int column) =>
        Rows.Any(row => row[column] is int or long or double or Estimate or Time or Size or BitRate or FrameRate or Length);
}
