namespace TrainNetLab;

/// <summary>What is left of a plan's routes while its permanent faults, and some more parts, are down.</summary>
internal sealed class Remains
{
    private readonly Plan plan;
    private readonly HashSet<string> nodes;
    private readonly bool[] isCut;

    public Remains(Plan plan, params IEnumerable<Outage> more)
    {
        var down = plan.Faults.Where(fault => fault.IsPermanent).Concat(more).ToList();
        (this.plan, nodes, isCut) = (plan, [.. down.Select(fault => fault.Node).OfType<string>()], new bool[plan.Topology.Ports.Length]);
        foreach (int port in down.SelectMany(plan.Topology.LinksOf))
            isCut[port] = isCut[port ^ 1] = true;
    }

    public bool IsUp(string node) => !nodes.Contains(node);

    public bool IsUp(int port) => !isCut[port];

    /// <summary>The hops that a route's frames still cross, in the route's order.</summary>
    public List<RouteHop> HopsOf(int route)
    {
        var hops = plan.Routes[route].Hops;
        List<RouteHop> live = new(hops.Length);
        Span<bool> isLive = hops.Length <= 256 ? stackalloc bool[hops.Length] : new bool[hops.Length];
        for (int hop = 0; hop < hops.Length; hop++)
        {
            if (isLive[hop] = !isCut[hops[hop].Port] && (hops[hop].Parent is not { } parent || isLive[parent]))
                live.Add(hops[hop]);
        }
        return live;
    }

    public bool Reaches(int route, int destination) => HopsOf(route).Exists(hop => hop.Destination == destination);
}
