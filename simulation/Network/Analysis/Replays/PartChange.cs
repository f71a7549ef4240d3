namespace TrainNetLab;

internal enum PartKind { Node, Link, Port }

/// <summary>A part's state from some picosecond on.</summary>
/// <param name="At">The picosecond.</param>
/// <param name="Kind">What kind of part it is.</param>
/// <param name="Index">The node, the link's first port, or the port.</param>
/// <param name="State">For a port, its <see cref="PortStatus"/>. Otherwise <see cref="Up"/>, <see cref="Down"/> or
/// <see cref="Silent"/>.</param>
internal readonly record struct PartChange(long At, PartKind Kind, int Index, int State)
{
    public const int Up = 0, Down = 1, Silent = 2;

    /// <summary>Each failure and repair in a replication. A link does not count as cut because a node at its end is down.</summary>
    public static IEnumerable<PartChange> OfFaults(RunContext run)
    {
        var (topology, faults) = (run.Plan.Topology, run.Faults);
        for (int node = 0; node < topology.Nodes.Length; node++)
        {
            foreach (long time in Edges(faults.OfNode(node)))
                yield return new(time, PartKind.Node, node, faults.OfNode(node).IsDownAt(time) ? Down : Up);
        }
        foreach (int port in run.Plan.Faults.Where(fault => fault.Node is null).SelectMany(topology.LinksOf).Distinct())
        {
            Downtime[] ends = [faults.OfNode(topology.Ports[port].From), faults.OfNode(topology.Ports[port].To)];
            int before = Up;
            foreach (long time in Edges([faults.OfPort(port), faults.OfCarrier(port), .. ends]))
            {
                int state = ends.Any(end => end.IsDownAt(time)) ? before
                    : faults.OfCarrier(port).IsDownAt(time) ? Down : faults.OfPort(port).IsDownAt(time) ? Silent : Up;
                if (state != before)
                    yield return new(time, PartKind.Link, port, before = state);
            }
        }
    }

    /// <summary>What happened, in a few words; null for a port that went down, since its link tells of that.</summary>
    public string? Describe(Topology topology) => (Kind, State) switch
    {
        (PartKind.Node, _) => $"{topology.Nodes[Index].Name} {(State == Up ? "is repaired" : "fails")}",
        (PartKind.Link, _) => $"{topology.LinkName(Index)} is {(State == Up ? "mended" : State == Down ? "cut" : "cut silently")}",
        (_, (int)PortStatus.Forwarding) => $"{topology.Label(Index)} forwards",
        (_, (int)PortStatus.Learning) => $"{topology.Label(Index)} learns",
        (_, (int)PortStatus.Blocked) => $"{topology.Label(Index)} is blocked",
        _ => null,
    };

    private static IEnumerable<long> Edges(params Downtime[] downtimes) => downtimes.SelectMany(downtime => downtime.Spans)
        .SelectMany(span => new[] { span.From, span.Until }).Where(time => time != Calendar.Never).Distinct().Order();
}
