namespace TrainNetLab.Wayside;

/// <summary>Words for the notes under a table.</summary>
internal static class TableNotes
{
    private const int MostNamed = 5;

    /// <summary>Each warning once. One that holds for only some of the table's results names them.</summary>
    public static IEnumerable<string> Warnings<T>(
        IReadOnlyList<T> results, Func<T, string> name, Func<T, IEnumerable<string>> warnings) =>
        from result in results
        from warning in warnings(result).Distinct()
        group name(result) by warning into names
        select names.Count() == results.Count ? $"Warning: {names.Key}" : $"Warning for {List(names)}: {names.Key}";

    /// <summary>The first few names, and how many more there are.</summary>
    public static string List(IEnumerable<string> names) => Figures.List([.. names.Distinct()], MostNamed);
}
