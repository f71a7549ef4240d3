namespace TrainNetLab;

/// <summary>What can run but is probably not meant.</summary>
internal static class PlanWarnings
{
    private const int Most = 20;

    public static IReadOnlyList<string> Of(Plan plan)
    {
        var (scenario, topology) = (plan.Scenario, plan.Topology);
        return Capped(
        [
            .. scenario.ImportWarnings.Concat(scenario.Flows.SelectMany(flow => flow.Trace?.Warnings ?? []).Distinct())
                .Select(warning => warning.ToString()),
            // Where bridges learn, the paths are known only once their protocols have been played.
            .. plan.Recovery is { Learns: true } ? [] : Load.Overloads(plan),
            .. plan.Recovery?.Warnings ?? [],
            .. from route in plan.Routes
               where route.Flow.Paths == FlowPaths.Disjoint && route.Source == topology[route.Flow.From]
               where route.Flow.Variant is null or { Index: 0 }
               let shared = ReplicationRules.SharedLinks(route, topology).Select(topology.LinkName).ToList()
               where shared.Count > 0
               select $"Both paths of flow {route.Flow.Name} must cross {Figures.List(shared, most: 5)}, so one cut there stops it.",
            .. ShaperWarnings.Of(plan),
            .. plan.Parts.SelectMany(part => part.Warnings),
            .. plan.Routes.Where(route => route.FrameBytes > WifiTiming.LargestFrame)
                .Where(route => route.Hops.Any(hop => topology.Ports[hop.Port].Link is null))
                .Select(route => $"Flow {route.Flow.Name} has frames too large for real Wi-Fi, which carries "
                    + $"{new Size(WifiTiming.LargestFrame)} at most. Give a payload, which is split."),
            .. scenario.Flows.Where(flow => flow.Offset >= scenario.Duration)
                .Select(flow => $"Flow {flow.Name} starts at {flow.Offset}, when the run has ended. Lengthen the duration."),
            .. from flow in scenario.Flows
               where flow.Offset < scenario.Duration && flow.Trace?.Times[0] >= scenario.Duration - flow.Offset
               select $"The trace of flow {flow.Name} starts at {flow.Trace!.Times[0]}, when the run has ended. "
                   + "Subtract that from its times, or lengthen the duration.",
            .. from flow in scenario.Flows
               let span = scenario.Duration - flow.Offset
               where flow.Trace?.Times[0] < span && span < flow.Trace.Times[^1] / 2 && !flow.RandomOffset
               select $"The trace of flow {flow.Name} ends at {flow.Trace!.Times[^1]}, so the run replays only its first {span}. "
                   + "Lengthen the duration, or give the trace a repeat and the flow a random offset.",
            .. from flow in scenario.Flows
               where flow.Trace is { Repeat: null } && flow.Trace.Times[^1] < (scenario.Duration - flow.Offset) / 2
               select $"The trace of flow {flow.Name} ends at {flow.Trace!.Times[^1]}, so the flow is silent for most of the run. "
                   + "Give the trace a repeat, or shorten the duration.",
            .. scenario.Faults.Where(fault => fault.At >= scenario.Duration)
                .Select(fault => $"The fault of {fault.Label} comes at {fault.At}, when the run has ended. Lengthen the duration."),
            .. IdleParallelLinks(plan),
        ]);
    }

    /// <summary>The first warnings of a long list, and how many more there are.</summary>
    public static IReadOnlyList<string> Capped(IReadOnlyList<string> all) =>
        all.Count > Most + 1 ? [.. all.Take(Most), $"There are {all.Count - Most} more warnings."] : all;

    private static IEnumerable<string> IdleParallelLinks(Plan plan)
    {
        var topology = plan.Topology;
        if (!topology.HasParallelLinks || plan.Recovery is not null)
            return [];
        var used = plan.Routes.SelectMany(route => route.Hops).Select(hop => hop.Port & ~1).ToHashSet();
        return
            from link in topology.Links.Index()
            let port = topology.Ports[2 * link.Index]
            where !used.Contains(2 * link.Index) && topology.PortsBetween(port.From, port.To).Any(other => used.Contains(other & ~1))
            select $"Link {topology.LinkName(2 * link.Index)} carries no flow, since a flow keeps to one link between "
                + $"{link.Item.From} and {link.Item.To}. Split the traffic into more flows, or name the link in a flow's path.";
    }
}
