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
            plan => !plan.Scenario.Processes.IsEmpty
                || plan.Routes.Any(route => IsOwnTcp(route) || route.LastFrameBytes != route.FrameBytes)),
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

    private static bool IsOwnTcp(Route route) => route.Flow is { Transport: Transport.Tcp, Series: null };

    private static bool MeetsFailedNode(Plan plan, Flow flow) =>
        plan.Faults.Any(fault => fault.Node is { } node && (node == flow.From || flow.To.Contains(node)));
}
