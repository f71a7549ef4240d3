using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>A table that a scenario names.</summary>
/// <param name="File">A CSV file or a workbook, such as plan.xlsx#Streams.</param>
internal record TableFile(string File)
{
    /// <summary>The name of a column that is not wanted.</summary>
    public const string Unused = "_";

    /// <summary>
    /// For a table with no header, its columns in order, each with its unit, as in "period (ms)". One that is not wanted is "_".
    /// </summary>
    public ImmutableArray<string> Columns { get; init; } = [];

    /// <summary>With <see cref="Columns"/>, how many lines to pass over first.</summary>
    public int Skip { get; init; }

    /// <summary>The file itself, and the worksheet if the name ends as in <c>plan.xlsx#Streams</c>.</summary>
    public (string Path, string? Worksheet) Parts =>
        File.LastIndexOf('#') is > 0 and int hash && File[..hash].Contains(".xls", StringComparison.OrdinalIgnoreCase)
            && !System.IO.File.Exists(File)
            ? (File[..hash], File[(hash + 1)..])
            : (File, null);

    public bool Exists => System.IO.File.Exists(Parts.Path);

    /// <summary>A value that names a file, as keys and values; null if it names none.</summary>
    public static Element.Mapping? Named(Element value) => value switch
    {
        Element.Scalar { Text: not null } => new([new("file", value.At, value)], value.At),
        Element.Mapping mapping when mapping["file"] is not null => mapping,
        _ => null,
    };

    /// <summary>A name written on Windows must work elsewhere.</summary>
    public TableFile In(string folder) => this with { File = Path.Combine(folder, File.Replace('\\', '/')) };

    public SheetHeader Header(string subject, IReadOnlyList<SheetColumn> columns) => !Columns.IsEmpty
        ? SheetHeader.Named(this, subject, columns)
        : Skip == 0 ? SheetHeader.Find(Parts.Path, Parts.Worksheet, subject, columns)
        : throw new InputException(
            [new Problem("lines are skipped only where the columns are named. Remove \"skip\", or name them.", File)]);
}
