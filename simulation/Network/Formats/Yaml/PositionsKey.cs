namespace TrainNetLab;

/// <summary>Reads and writes <see cref="Scenario.Positions"/>. No run sees them, so they are no part of the scenario's shape.</summary>
internal static class PositionsKey
{
    public const string Key = "positions";

    /// <summary>A name that no node has is kept, so that removing a node from the text is no error.</summary>
    public static Scenario? Read(Scenario? scenario, Element? written, Binder binder)
    {
        if (written is null or Element.Scalar { Text: null })
            return scenario;
        if (written is not Element.Mapping)
            binder.Report(written.At, $"the scenario has {written.Description} for \"{Key}\". Write it like \"{{ sw: [120, 40] }}\".");
        Dictionary<string, (double X, double Y)> positions = [];
        foreach (var (name, at, value) in (written as Element.Mapping)?.Entries ?? [])
        {
            if (value is not Element.Sequence { Items: [var right, var down] }
                || (Coordinate(right), Coordinate(down)) is not ({ } x, { } y))
            {
                binder.Report(value.At, $"the position of {name} is not two numbers of at most a million. Write it like \"[120, 40]\".");
            }
            else if (!positions.TryAdd(name, (x, y)))
            {
                binder.Report(at, $"{name} has two positions. Remove one.");
            }
        }
        return scenario is null || positions.Count == 0 ? scenario : scenario with { Positions = positions };
    }

    public static string Write(Scenario scenario) => scenario.Positions.Count == 0 ? "" : $"{Key}:\n" + string.Concat(
        scenario.Positions.Select(node =>
            FormattableString.Invariant($"  {ScenarioWriter.Quote(node.Key)}: [{node.Value.X}, {node.Value.Y}]\n")));

    private static double? Coordinate(Element written) =>
        written is Element.Scalar { Text: { } text } && ScalarType.Of(typeof(double))!.Read(text).Value is double value
            && Scenario.IsCoordinate(value) ? value : null;
}
