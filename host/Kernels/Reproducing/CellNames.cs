namespace TrainNetLab.Host;

/// <summary>
/// Names cells as the screen does: by the execution count beside them, and by their first words where that is not enough.
/// </summary>
internal static class CellNames
{
    private const int LongestStart = 40;

    /// <summary>For the middle of a sentence, such as "cell 3".</summary>
    public static string NameOf(this NotebookDocument notebook, NotebookCell cell)
    {
        string line = cell.Source.TrimStart().Split('\n')[0].TrimEnd();
        string start = line.Length > LongestStart ? $"{string.Concat(line.EnumerateRunes().Take(LongestStart))}…" : line;
        return cell.ExecutionCount is not { } count ? $"the cell “{start}”"
            : notebook.Cells.Any(other => other != cell && other.ExecutionCount == count) ? $"cell {count} (“{start}”)"
            : $"cell {count}";
    }

    /// <summary>For the start of a sentence.</summary>
    public static string TitleOf(this NotebookDocument notebook, NotebookCell cell) =>
        notebook.NameOf(cell) is var name ? char.ToUpperInvariant(name[0]) + name[1..] : "";
}
