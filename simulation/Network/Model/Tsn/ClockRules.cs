namespace TrainNetLab;

/// <summary>What a scenario's entries under <c>clocks</c> come to at one node.</summary>
/// <param name="Offset">How far it is ahead at time zero.</param>
/// <param name="Drift">How much faster than true time it runs.</param>
/// <param name="Grandmaster">The node to whose clock it is set, at each positive multiple of the interval; null if it runs free.</param>
/// <param name="SyncInterval">The true time between two corrections.</param>
internal sealed record ClockConfig(Time Offset, ClockDrift Drift, int? Grandmaster, Time SyncInterval)
{
    public static ClockConfig True { get; } = new(Time.Zero, default, null, 125.Milliseconds());
}

/// <summary>What the settings of clocks must satisfy, and what they come to at each node.</summary>
internal static class ClockRules
{
    /// <summary>The corrections of all clocks in one run.</summary>
    public const int MostCorrections = 4_000_000;

    private static readonly ClockDrift LargestDrift = 100_000.Ppm();

    public static Dictionary<int, ClockConfig> Check(Review review, Topology topology, Scenario scenario, NetworkLayout layout)
    {
        Dictionary<int, ClockConfig> clocks = [];
        Dictionary<int, Review.Part> lastEntry = [];
        foreach (var entry in scenario.Clocks)
        {
            var part = review.Of(entry, $"the clock of {Figures.List(entry.At, most: 3)}");
            CheckValues(part, entry);
            int? master = entry.Grandmaster is null ? null : part.Node(nameof(entry.Grandmaster), entry.Grandmaster, topology);
            foreach (int node in entry.At.Select(name => part.Node(nameof(entry.At), name, topology)).OfType<int>())
            {
                var before = clocks.GetValueOrDefault(node, ClockConfig.True);
                lastEntry[node] = part;
                clocks[node] = new ClockConfig(entry.Offset ?? before.Offset, entry.Drift ?? before.Drift,
                    master == node ? null : master ?? before.Grandmaster, entry.SyncInterval ?? before.SyncInterval);
                part.Require(entry.SyncInterval is null || entry.Grandmaster is not null || before.Grandmaster is not null,
                    nameof(entry.SyncInterval), "has a sync-interval but no grandmaster. Name one, such as \"grandmaster: sw\".");
            }
        }
        if (review.Problems.Count > 0 || (clocks.Count == 0 && scenario.Faults.IsEmpty))
            return clocks;
        var sensors = layout.Loops.SelectMany(loop => loop.Branches).SelectMany(branch => branch.Samples)
            .Select(flow => layout.Flows[flow]).Where(flow => flow.Variant is null).Select(flow => topology[flow.From]).ToHashSet();
        foreach (var (node, clock) in clocks)
        {
            lastEntry[node].Require(!sensors.Contains(node), nameof(ClockSettings.At),
                $"names {topology.Nodes[node].Name}, a sensor of a control loop. A loop's delay counts from the instant at which all its "
                + "sensors sample, so they keep true time. Leave it out, or model its samples as a flow of your own.");
            if (clock.Grandmaster is { } master && clocks.GetValueOrDefault(master)?.Grandmaster is { } higher)
            {
                lastEntry[node].Add(nameof(ClockSettings.Grandmaster), $"follows {topology.Nodes[master].Name}, which has a grandmaster "
                    + $"of its own. Give \"grandmaster: {topology.Nodes[higher].Name}\", or let one of them run free.");
            }
        }
        double corrections = clocks.Values.Where(clock => clock.Grandmaster is not null).Sum(clock =>
            scenario.Duration / clock.SyncInterval);
        review.Of(scenario, $"scenario {scenario.Name}").Require(corrections <= MostCorrections, nameof(scenario.Clocks),
            $"would correct its clocks more than {MostCorrections:N0} times. Lengthen the sync-interval, or shorten the run.");
        foreach (var fault in scenario.Faults.Where(fault => fault.SyncLoss is not null))
        {
            int node = topology[fault.SyncLoss!];
            review.Of(fault, $"the fault of {fault.Label}").Require(
                clocks.Any(clock => clock.Value.Grandmaster is { } master && (clock.Key == node || master == node)), nameof(fault.SyncLoss),
                "names a node that neither has a grandmaster nor is one. Give it one under \"clocks\".");
        }
        return clocks;
    }

    private static void CheckValues(Review.Part part, ClockSettings entry)
    {
        part.Require(entry.At.Length > 0, nameof(entry.At), "names no node. Name one, such as \"at: sw\".");
        part.Range(nameof(entry.Offset), entry.Offset, Time.Zero - Limits.Latency, Limits.Latency);
        part.Positive(nameof(entry.SyncInterval), entry.SyncInterval);
        part.Require(entry.Drift?.PartsPerBillion is not { } drift || Math.Abs((double)drift) <= LargestDrift.PartsPerBillion,
            nameof(entry.Drift), $"has drift {entry.Drift}. Give at most {LargestDrift}, fast or slow.");
    }
}
