namespace TrainNetLab;

/// <summary>Merges the bytes of a scenario's runs, as <see cref="ScenarioRun"/> writes them.</summary>
internal sealed class ResultBuilder : IResultBuilder<ScenarioResult>
{
    private readonly Scenario scenario;
    private readonly SeriesTotals[] series;
    private readonly PortCounts[] ports;
    private readonly CellCounts[] cells;
    private readonly ISectionBuilder[] parts;
    private readonly DestinationTotals destinations;
    private readonly IReadOnlyList<string> warnings;
    private long frameHops;

    public ResultBuilder(Plan plan)
    {
        (scenario, warnings) = (plan.Scenario, plan.Warnings);
        var (bins, shift) = FlowCounters.TimeBins(plan);
        series = [.. plan.Series.Select(row => new SeriesTotals(row, bins, new Time(1L << shift), scenario.Duration - scenario.Warmup))];
        ports = new PortCounts[2 * plan.Topology.Links.Length];
        cells = new CellCounts[plan.Topology.Nodes.Count(node => node is AccessPoint)];
        parts = [.. plan.Parts.OfType<IRunnablePart>().Select(part => part.NewSection(plan))];
        parts = plan.Recovery is null ? parts : [.. parts, new RecoveryTotals(plan)];
        destinations = new DestinationTotals(plan);
        RunCorrections.Note(plan);
    }

    public void Add(byte[] run)
    {
        var (results, details) = RunDetails.Split(run);
        // An experiment that embeds a network's run keeps only what is fingerprinted.
        if (details.Count > 0)
            destinations.Add(Reader(details));
        using var reader = Reader(results);
        frameHops += reader.Next();
        foreach (var row in series)
            row.Add(reader);
        foreach (ref var port in ports.AsSpan())
            port += new PortCounts(reader.Next(), reader.Next(), reader.Next());
        foreach (ref var cell in cells.AsSpan())
            cell += new CellCounts(reader.Next(), reader.Next());
        foreach (var part in parts)
            part.Add(reader);

        var sections = reader.ReadSections();
        foreach (var (row, _, count) in sections[FlowCounters.NotSentSection])
            series[row].AddNotSent(count);
        foreach (var (row, cause, count) in sections[FlowCounters.DropsSection])
            series[row].AddDrops((DropCause)cause, count);
        foreach (var (port, _, count) in sections[ScenarioRun.PreemptionsSection])
            ports[port] += new PortCounts { Preemptions = count };
        foreach (var part in parts)
            part.Add(sections);
    }

    public ScenarioResult Build(RunTotals totals)
    {
        var rows = series.Select((row, i) => row.Build(CompletionOf(i))).ToList();
        foreach (var (index, row) in rows.Index())
            destinations.Fill(row, index, row.Kind == SeriesKind.Loop ? rows.FindIndex(leg => leg.Name == row.Series.Legs[^1]) : index);
        var flows = rows.FindAll(row => row.Kind is SeriesKind.Messages or SeriesKind.Loop);
        double seconds = (scenario.Duration - scenario.Warmup).TotalSeconds * totals.Replications;
        IResultSection[] sections = [.. parts.Select(part => part.Build(rows, ports, seconds))];
        // A study of many states seldom looks at its thousands of links, so they stay bare numbers until it does.
        var (of, portsNow, cellsNow) = (scenario, ports.ToArray(), cells.ToArray());
        return new ScenarioResult(scenario, totals, () => LinkResult.AllOf(of.Plan.Topology, portsNow, cellsNow, seconds))
        {
            FrameHops = frameHops,
            Flows = flows,
            Sections = sections,
            Warnings =
            [
                .. warnings,
                .. PlanWarnings.Capped(
                    [.. sections.SelectMany(section => section.Warnings), .. flows.Select(flow => flow.Warning).OfType<string>()]),
            ],
        };
    }

    private static BinaryReader Reader(ArraySegment<byte> bytes) => new(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count));

    private SeriesTotals? CompletionOf(int row) =>
        series.ElementAtOrDefault(row + 1) is { } next && next.Series.Name == series[row].Series.Name ? next : null;
}
