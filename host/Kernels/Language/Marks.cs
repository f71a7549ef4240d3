namespace TrainNetLab.Host;

/// <summary>Keeps the marks in an editor few enough to draw.</summary>
internal static class Marks
{
    private const int Most = 100;

    /// <summary>Marks the first mistakes. The last mark counts any that are left.</summary>
    public static List<CodeDiagnostic> OfFirst<T>(IEnumerable<T> mistakes, Func<T, CodeDiagnostic> mark)
    {
        var all = mistakes.ToList();
        var marks = all.Take(Most).Select(mark).ToList();
        if (all.Count > Most)
            marks[^1] = marks[^1] with { Message = $"{marks[^1].Message} … and {all.Count - Most:N0} more, not marked." };
        return marks;
    }
}
