namespace TrainNetLab;

/// <summary>Merges the bytes of a scenario's runs, as <see cref="ScenarioRun"/> writes them.</summary>
internal sealed class ResultBuilder : IResultBuilder<ScenarioResult>
{
    private readonly Scenario scenario;
    private readonly CommonTotals common;
    private readonly SeriesTotals[] series;
    private readonly PortCounts[] ports;
    private readonly CellCounts[] cells;
    private readonly ISectionBuilder[] parts;
    private readonly DestinationTotals destinations;
    private readonly OwnMeasuresTotals own = new();
    private readonly IReadOnlyList<string> warnings;

    public ResultBuilder(Plan plan)
    {
        (scenario, warnings) = (plan.Written, plan.Warnings);
        common = new CommonTotals(plan);
        (series, ports, cells) = (common.Series, common.Ports, common.Cells);
        parts = [.. plan.Parts.OfType<IRunnablePart>().Select(part => part.NewSection(plan))];
        parts = plan.Recovery is null ? parts : [.. parts, new RecoveryTotals(plan)];
        destinations = new DestinationTotals(plan);
        RunCorrections.Note(plan);
    }

    public void Add(byte[] run) => AddRest(run, common.Add(run));

    public void Add(BatchOutput batch)
    {
        int[]? rests = batch.Merged is { } merged ? common.AddMerged(merged, batch.Count) : null;
        foreach (var (index, run) in batch.Runs.Index())
            AddRest(run.Data, rests?[index] ?? common.Add(run.Data));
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
            FrameHops = common.FrameHops,
            Flows = flows,
            Sections = sections,
            Own = own.Build(),
            Warnings =
            [
                .. warnings,
                .. PlanWarnings.Capped(
                    [.. sections.SelectMany(section => section.Warnings), .. flows.Select(flow => flow.Warning).OfType<string>()]),
            ],
        };
    }

    /// <summary>Adds what follows a run's common counters.</summary>
    private void AddRest(byte[] run, int start)
    {
        var (results, details) = RunDetails.Split(run);
        // An experiment that embeds a network's run keeps only what is fingerprinted.
        if (details.Count > 0)
            destinations.Add(details);
        using var reader = RunBytes.Reader(results[start..]);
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
        if (!scenario.Processes.IsEmpty)
            own.Add(sections);
    }

    private SeriesTotals? CompletionOf(int row) =>
        series.ElementAtOrDefault(row + 1) is { } next && next.Series.Name == series[row].Series.Name ? next : null;
}
