namespace TrainNetLab;

/// <summary>Says which recovery protocols and replicated flows a scenario has.</summary>
internal static class RecoverySummary
{
    private const int MostNamed = 8;

    /// <summary>A row for each entry of recovery and each mode of replication; null if there is none.</summary>
    public static Table? Of(Scenario written)
    {
        var scenario = written.Plan.Scenario;
        List<(string Protocol, string Covers, string Settings)> rows =
        [
            .. scenario.Recovery.Select(entry => (Name(entry.Protocol), Covers(entry), Settings(entry, written))),
            .. scenario.Flows.Where(flow => flow.Paths is not null).GroupBy(flow => (flow.Redundancy, Paths: Paths(flow))).Select(flows =>
                (Name(flows.Key.Redundancy), Figures.List([.. flows.Select(flow => flow.Name)], MostNamed), flows.Key.Paths)),
        ];
        return rows.Count == 0 ? null : Table.Of("Recovery in force", rows,
            ("Protocol", row => row.Protocol), ("Covers", row => row.Covers), ("Settings", row => row.Settings));
    }

    private static string Name(RedundancyMode mode) => mode == RedundancyMode.UniPrp ? "UniPRP" : mode.ToString().ToUpperInvariant();

    private static string Name(RecoveryProtocol protocol) => protocol switch
    {
        RecoveryProtocol.Reroute => "ideal rerouting",
        RecoveryProtocol.Learning => "learning bridges",
        RecoveryProtocol.Aggregation => "link aggregation",
        RecoveryProtocol.Rstp or RecoveryProtocol.Mrp => protocol.ToString().ToUpperInvariant(),
        _ => $"{protocol.ToString().ToUpperInvariant()}, as ideal rerouting",
    };

    private static string Covers(Recovery entry) => entry.Nodes.IsEmpty ? "every switch" : Figures.List([.. entry.Nodes], MostNamed);

    private static string Paths(Flow flow) => (flow.Paths == FlowPaths.Disjoint ? "disjoint paths" : $"{flow.Paths!.Count} given paths")
        + (flow.History is { } history ? $", history {history}" : "");

    private static string Settings(Recovery entry, Scenario scenario)
    {
        bool isMrp = entry.Protocol == RecoveryProtocol.Mrp;
        var ring = entry.Nodes.Concat(scenario.Plan.Topology.Nodes.OfType<Switch>().Select(node => node.Name));
        (string Name, object? Value)[] settings =
        [
            ("after", entry.RerouteTime ?? entry.After),
            ("manager", isMrp ? ring.First() : null),
            ("promise", isMrp ? entry.Promise ?? Recovery.DefaultPromise : null),
            ("test interval", entry.TestInterval),
            ("missed tests", entry.MissedTests),
            ("hello time", entry.HelloTime),
            ("max age", entry.MaxAge),
            ("forward delay", entry.ForwardDelay),
            ("transmit hold count", entry.TransmitHoldCount),
            ("edge ports", entry.EdgePorts is false ? "off" : null),
            ("ageing", entry.Ageing),
            ("announce", entry.Announce == Recovery.DefaultAnnounce ? null : entry.Announce?.ToString() ?? "never"),
        ];
        var given = settings.Where(setting => setting.Value is not null).Select(setting => $"{setting.Name} {setting.Value}");
        return string.Join(", ", given.DefaultIfEmpty("the defaults"));
    }
}
