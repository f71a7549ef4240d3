namespace TrainNetLab;

/// <summary>The tables of bounds. A bound that does not exist is shown as ∞, with the reason under the table.</summary>
internal static class BoundTables
{
    private const int MostNamed = 4, MostReasons = 20, MostColumns = 8;

    public static Table Flows(ScenarioBounds bounds) => Table.Of(
        $"Guaranteed delays of {bounds.Name}",
        bounds.Flows,
        ("Flow", flow => flow.Name),
        ("Bound (µs)", flow => Microseconds(flow)),
        ("Deadline (µs)", flow => flow.Deadline?.TotalMicroseconds),
        ("Verdict", flow => flow.Verdict)) with
    {
        ThreeDecimals = [1],
        RoundsUp = true,
        Notes = [.. Reasons(bounds.Flows), .. bounds.Notes, .. bounds.Scenario.ImportWarnings.Select(warning => $"Warning: {warning}")],
    };

    public static Table Ports(ScenarioBounds bounds) => Table.Of(
        "Buffer needs",
        bounds.Ports.OrderByDescending(port => port.BufferNeed?.Bytes ?? long.MaxValue),
        ("From", port => port.From),
        ("To", port => port.ParallelLink is { } link ? $"{port.To} ({link})" : port.To),
        ("Periodic load (%)", port => port.Load * 100),
        ("Need (B)", port => (double?)port.BufferNeed?.Bytes ?? double.PositiveInfinity),
        ("Buffer (B)", port => port.Buffer?.Bytes),
        ("May drop", port => port.MayDrop)) with
    {
        ThreeDecimals = [2],
    };

    /// <summary>A row for each scenario, and a column for each flow that has a deadline; with many flows, a row for each.</summary>
    public static Table Compare(IReadOnlyList<ScenarioBounds> all)
    {
        var flows = all.SelectMany(bounds => bounds.Flows).ToList();
        var shown = flows.Exists(flow => flow.Deadline is not null) ? flows.FindAll(flow => flow.Deadline is not null) : flows;
        string[] names = [.. shown.Select(flow => flow.Name).Distinct()];
        var table = names.Length <= MostColumns
            ? new Table(
                "Guaranteed delays",
                ["Scenario", .. names.Select(name => $"{name} bound (µs)"), "Deadlines"],
                all.Select(object?[] (bounds) =>
                    [bounds.Name, .. names.Select(name => Microseconds(bounds.Find(name))), Deadlines(bounds)]))
            : Table.Of(
                "Guaranteed delays",
                all.SelectMany(bounds => bounds.Flows, (bounds, flow) => (bounds.Name, Flow: flow)),
                ("Scenario", row => row.Name),
                ("Flow", row => row.Flow.Name),
                ("Bound (µs)", row => Microseconds(row.Flow)),
                ("Verdict", row => row.Flow.Verdict));
        return table with
        {
            ThreeDecimals = names.Length <= MostColumns ? [.. Enumerable.Range(1, names.Length)] : [2],
            RoundsUp = true,
            Notes =
            [
                .. Reasons(shown), .. Scenario.NotesOn([.. all.Select(bounds => bounds.Scenario)]),
                .. all.SelectMany(bounds => bounds.Notes).Distinct(),
            ],
        };
    }

    private static string? Deadlines(ScenarioBounds bounds) => bounds.Flows.Where(flow => flow.Deadline is not null).ToList() switch
    {
        [] => null,
        var due when due.FindAll(flow => flow.MeetsDeadline == false) is [_, ..] late => $"{Names(late)} may be late",
        var due => due.Exists(flow => flow.MayBeDropped) ? "all met unless dropped" : "all met",
    };

    private static double? Microseconds(FlowBound? flow) => flow is null ? null : flow.Delay?.TotalMicroseconds ?? double.PositiveInfinity;

    private static IEnumerable<string> Reasons(IEnumerable<FlowBound> flows) => flows
        .Where(flow => flow.WhyUnbounded is not null)
        .GroupBy(flow => flow.WhyUnbounded)
        .Select((alike, i) => i < MostReasons ? $"No bound for {Names(alike)}. {alike.Key}" : "Each flow's WhyUnbounded gives its reason.")
        .Take(MostReasons + 1);

    private static string Names(IEnumerable<FlowBound> flows) => Figures.List([.. flows.Select(flow => flow.Name).Distinct()], MostNamed);
}
