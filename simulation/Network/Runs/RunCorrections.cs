namespace TrainNetLab;

/// <summary>The mended faults of the network's model, and which plans each can touch.</summary>
internal static class RunCorrections
{
    private static readonly (Correction Correction, Func<Plan, bool> Touches)[] All =
    [
        (new(1, "A link that is down now carries no load, a crashed node loses its queues, "
            + "and a dead source's messages count as not sent."),
            plan => !plan.Scenario.Faults.IsEmpty || plan.Scenario.Flows.Any(flow => MeetsFailedNode(plan, flow))),
        (new(1, "Frames that reach a switch together are now ordered by their own sizes, not by their flow's usual size."),
            MayTieAtOtherSizes),
        (new(1, "Flows between two nodes are now shared out among all the links that join them."),
            plan => plan.Topology.HasParallelLinks),
        (new(1, "Wi-Fi's EIFS now allows for an ACK at the lowest rate, and is 94 µs in 802.11a."),
            plan => plan.Topology.Nodes.Any(node => node is AccessPoint { Eifs: true })),
        (new(1, "After a lost SYN, TCP's time-out now starts at 3 s."),
            plan => plan.Scenario.Duration > 3.Seconds() && plan.Routes.Any(route => route.Flow.Transport == Transport.Tcp)),
    ];

    public static void Note(Plan plan)
    {
        foreach (var (correction, _) in All.Where(one => one.Touches(plan)))
            correction.Note();
    }

    /// <summary>Frames of several sizes must cross a switch, and two flows must keep to set times, or no tie is to be expected.</summary>
    private static bool MayTieAtOtherSizes(Plan plan)
    {
        var timed = plan.Routes.Where(route => route.Hops.Length > 1 && route.Flow is { RandomOffset: false, Arrivals: Arrivals.Periodic });
        return timed.Skip(1).Any() && timed.Any(route =>
            route.Flow is { Period: null, Series: null } || route.LastFrameBytes != route.FrameBytes);
    }

    private static bool MeetsFailedNode(Plan plan, Flow flow) =>
        plan.Faults.Any(fault => fault.Node is { } node && (node == flow.From || flow.To.Contains(node)));
}
