namespace TrainNetLab;

/// <summary>
/// Which port a station sends by while bridges learn. Of several that lead into one network, it uses the first that is up, as a bonded
/// interface in active-backup mode does. If none is, it tries another network that the destinations are on.
/// </summary>
internal sealed class StationPorts
{
    private readonly Plan plan;
    private readonly Topology topology;
    private readonly LinkView links;
    private readonly NodeSets networks;

    public StationPorts(Plan plan, LinkView links)
    {
        (this.plan, topology, this.links, networks) = (plan, plan.Topology, links, new NodeSets(plan.Topology.Nodes.Length));
        foreach (var port in topology.Ports.Where(port => topology.IsBridge(port.From) && topology.IsBridge(port.To)))
            networks.Join(port.From, port.To);
    }

    /// <summary>A station's active port in each network that it is on.</summary>
    public IEnumerable<int> Active(int station) => topology.Outgoing[station]
        .Where(port => links.IsUp(port) && topology.IsBridge(topology.Ports[port].To)).DistinctBy(NetworkOf).Select(plan.Recovery!.Logical);

    /// <summary>The ports by which a route's frames leave its source.</summary>
    public IEnumerable<int> For(int index)
    {
        var route = plan.Routes[index];
        var active = Active(route.Source).ToList();
        return route.Hops.IsEmpty ? active : route.Hops.Where(hop => hop.Parent is null).Select(hop => Replace(hop.Port)).Distinct();

        int Replace(int planned) => !topology.IsBridge(topology.Ports[planned].To) ? plan.Recovery!.Logical(planned) : active
            .Where(port => NetworkOf(port) == NetworkOf(planned))
            .Concat(active.Where(port => route.Destinations.All(node => IsOn(node, NetworkOf(port)))))
            .DefaultIfEmpty(planned).First();
    }

    private int NetworkOf(int port) => networks.Find(topology.Ports[port].To);

    private bool IsOn(int node, int network) =>
        networks.Find(node) == network || topology.Outgoing[node].Exists(port => NetworkOf(port) == network);
}
