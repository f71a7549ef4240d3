namespace TrainNetLab.Interactive;

/// <summary>How a scenario or a train shows itself: its picture, then its traffic.</summary>
internal static class ScenarioView
{
    public static string Html(Scenario scenario) =>
        (scenario.Problems().Count == 0 ? $"<div>{scenario.PlotTopology().Svg}</div>" : "") + TableView.Html(Tables(scenario));

    public static IEnumerable<Table> Tables(Scenario scenario)
    {
        if (scenario.Problems() is [_, ..] problems)
            return [Table.Of($"{scenario.Name} cannot run yet", problems, ("Problem", problem => problem.ToString()))];
        var plan = scenario.Plan;
        var rows = plan.Routes.Where((route, index) => plan.IsInUse(index) && !(route.Reverse < index))
            .OrderBy(route => route.Series).GroupBy(route => (object?)Likeness(route.Flow) ?? route.Series)
            .Select(row => (Name: Figures.List([.. row.Select(route => plan.Series[route.Series].Name).Distinct()], most: 1),
                plan.Series[row.First().Series].Kind,
                Flows: row.Select(route => route.Flow).ToList(), row.First().Flow));
        var table = Table.Of($"Traffic of {scenario.Name}, for {scenario.Duration}", rows,
            ("Flow", row => row.Name),
            ("From", row => Few(row.Flows.Select(flow => flow.From))),
            ("To", row => Few(row.Flows.SelectMany(flow => flow.To))),
            ("Size", row =>
                row.Flow.HasOwnSizes ? TrafficText.Sizes(row.Flow) : (object?)row.Flow.Payload ?? row.Flow.Frame ?? row.Flow.Size),
            ("Sent", row => row.Flow switch
            {
                _ when row.Kind == SeriesKind.Control => "by the protocol",
                { ReplyTo: { } request } => $"in reply to {request}",
                { Transport: Transport.Tcp } => "over TCP",
                { Driven: true, Period: { } period } => $"at most each {period}",
                { Period: null } flow => flow.Driven ? "once a cycle" : "by a process",
                var flow => TrafficText.Times(flow),
            }),
            ("Priority", row => row.Flow.Priority),
            ("Deadline", row => row.Flow.Deadline));
        List<Table> tables = [table with { Notes = [.. plan.Warnings.Select(warning => $"Warning: {warning}")] }];
        if (plan.Scenario.Flows.Where(flow => (flow.Regulate ?? flow.Police) is not null).ToList() is [_, ..] metered)
        {
            tables.Add(Table.Of("Token buckets", metered,
                ("Flow", flow => flow.Name),
                ("Regulated at each switch", flow => Describe(flow.Regulate)),
                ("Policed at the first", flow => Describe(flow.Police))));
        }
        if (plan.PortConfigs.Count > 0)
        {
            tables.Add(Table.Of("Ports", plan.PortConfigs.OrderBy(port => port.Key).GroupBy(port => Describe(port.Value)),
                ("Ports", ports => Figures.List([.. ports.Select(port => plan.Topology.Label(port.Key))], most: 5)),
                ("Settings", ports => ports.Key)));
        }
        if (plan.Clocks.Count > 0)
        {
            var nodes = plan.Topology.Nodes;
            tables.Add(Table.Of("Clocks", plan.Clocks.OrderBy(node => node.Key).GroupBy(node => node.Value, node => nodes[node.Key].Name),
                ("Nodes", clocks => Figures.List([.. clocks], most: 5)),
                ("Offset", clocks => clocks.Key.Offset),
                ("Drift", clocks => clocks.Key.Drift.ToString()),
                ("Corrected", clocks =>
                    clocks.Key.Grandmaster is { } master ? $"by {nodes[master].Name}, each {clocks.Key.SyncInterval}" : "never")));
        }
        tables.AddRange(Wayside.SafetyTables.Settings(scenario));
        if (RecoverySummary.Of(scenario) is { } recovery)
            tables.Add(recovery);
        if (scenario.Faults.Length > 0)
        {
            tables.Add(Table.Of("Faults", scenario.Faults,
                ("Part", fault => fault.Babbler is not null ? $"{fault.Label}, babbling each {fault.Every}"
                    : fault.SyncLoss is not null ? $"synchronisation of {fault.Label}"
                    : fault.Silent ? $"{fault.Label}, silently" : fault.Label),
                ("Fails", fault => fault.MeanUptime is { } up ? $"after {up} on average"
                    : fault.Within > Time.Zero ? $"between {fault.At} and {fault.At + fault.Within}" : $"at {fault.At}"),
                ("Repaired", fault => fault.MeanDowntime is { } down ? $"after {down} on average"
                    : fault.Lasts is { } lasts ? $"after {lasts}" : "never")));
        }
        return tables;
    }

    /// <summary>Telegrams that differ only in their names and ends share a row.</summary>
    private static (long, TrdpType, Size?, Time?, int?, Time?)? Likeness(Flow flow) =>
        flow.Trdp is { } leg && flow is { ReplyTo: null, Imitates: null }
            ? (leg.Telegram.ComId, leg.Type, flow.Payload, flow.Period, flow.Priority, flow.Deadline)
            : null;

    private static string Describe(PortConfig port)
    {
        var express = Enumerable.Range(0, PortConfig.Priorities).Where(port.IsExpress);
        string?[] settings =
        [
            port.Discipline is not null ? "a queue discipline of your own"
            : port.Shares is not { } shares ? "strict priority"
            : shares.CountsBytes ? $"deficit round robin ({ByPriority(shares.Quanta, quantum => new Size(quantum))})"
            : $"weighted round robin ({ByPriority(shares.Quanta, weight => weight)})",
            port.Buffers is { Count: > 0 } buffers ? $"own buffers ({ByPriority(buffers, room => room)})" : null,
            port.Express == 0 ? null : $"preemption by {string.Join(", ", express)}",
            port.IdleSlopes is { } slopes ? $"idle slopes ({ByPriority(slopes, slope => slope)})" : null,
            port.Gates is { } gates ? Describe(gates) : null,
        ];
        return string.Join("; ", settings.OfType<string>());
    }

    private static string Describe(GateList gates)
    {
        const int MostEntries = 6;
        string entries = gates.Entries.Length > MostEntries ? $"{gates.Entries.Length:N0} entries in {new Time(gates.Cycle)}"
            : string.Join(", ", gates.Entries.Select(entry =>
                $"[{string.Join(' ', entry.Open)}] for {entry.For}{(entry.Hold ? " with hold" : "")}"));
        return $"gates{(gates.Offset == 0 ? "" : $" from {new Time(gates.Offset)}")} ({entries})";
    }

    private static string? Describe(TokenBucket? bucket) => bucket is null ? null : $"{bucket.Rate}, burst {bucket.Burst}";

    private static string ByPriority<T>(IReadOnlyDictionary<int, T> values, Func<T, object> show) =>
        string.Join(", ", values.OrderBy(pair => pair.Key).Select(pair => $"{pair.Key}: {show(pair.Value)}"));

    private static string Few(IEnumerable<string> names) =>
        names.Distinct().ToList() is var all && all.Count <= 5 ? string.Join(", ", all) : $"{all.Count} nodes";
}
