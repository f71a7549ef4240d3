namespace TrainNetLab;

/// <summary>
/// Bridges that are told their routes: the fewest hops over the links that are known to be up and that no protocol blocks. All learn of a
/// change at the same instant. A flow whose planned path is whole keeps it.
/// </summary>
internal sealed class IdealRouting : IRouting
{
    private readonly RunContext run;
    private readonly Topology topology;
    private readonly RecoveryPlan plan;
    private readonly LinkView links;
    private readonly BridgePorts ports;
    private readonly HashSet<int> knownDown;
    private readonly Dictionary<int, IReadOnlyList<int>> trees = [];
    private Router? router;

    public IdealRouting(RunContext run, LinkView links, BridgePorts ports)
    {
        (this.run, topology, plan, this.links, this.ports) = (run, run.Plan.Topology, run.Plan.Recovery!, links, ports);
        knownDown = [.. plan.RerouteTimes.Keys.Where(link => run.Faults.OfPort(link).IsDownAt(0))];
    }

    private Router Router => router ??= new Router(topology, IsUsable);

    public void Start(Datapath datapath)
    {
        int news = run.Engine.Register(link =>
        {
            bool isDown = run.Faults.OfPort(link).IsDownAt(run.Engine.Clock - plan.RerouteTimes[link].Picoseconds);
            if (isDown ? knownDown.Add(link) : knownDown.Remove(link))
                Reroute();
        });
        run.Faults.LinkChanged += (link, _) =>
        {
            if (plan.RerouteTimes.TryGetValue(link, out var after))
                run.Engine.ScheduleCall(news, run.Engine.Clock + after.Picoseconds, link, Ranks.Fault);
        };
        links.Changed += port => datapath.Invalidate(topology.Ports[port].From);
        ports.Changed += port =>
        {
            if (ports.IsGuarded(port))
                Reroute();
        };

        void Reroute()
        {
            router = null;
            trees.Clear();
            for (int node = 0; node < topology.Nodes.Length; node++)
                datapath.Invalidate(node);
        }
    }

    /// <summary>A unicast frame that a change has left off its route goes on from where it is. A multicast's is lost.</summary>
    public void Forward(in Ingress ingress, Forwarding answer)
    {
        var (route, node) = (run.Plan.Routes[ingress.Route], ingress.Node);
        var tree = TreeOf(ingress.Route);
        var onward = tree.Where(port => topology.Ports[port].From == node).ToList();
        if (route.Destinations is [var destination])
        {
            if (onward.Count == 0 && destination != node && Router.Path(node, destination) is [var first, ..])
                onward.Add(first);
        }
        else if (ingress.Port is { } entrance && !tree.Any(port => plan.Logical(port) == plan.Logical(entrance ^ 1)))
        {
            return;
        }
        foreach (int port in onward)
            answer.Add(links.Member(port, ingress.Route));
    }

    private IReadOnlyList<int> TreeOf(int index)
    {
        if (trees.TryGetValue(index, out var tree))
            return tree;
        var route = run.Plan.Routes[index];
        return trees[index] = route.Hops.All(hop => IsUsable(hop.Port))
            ? [.. route.Hops.Select(hop => hop.Port)]
            : [.. route.Destinations.SelectMany(destination => Router.Path(route.Source, destination) ?? []).Distinct()];
    }

    private bool IsUsable(int port) =>
        plan.Members(port).Any(member => !knownDown.Contains(member & ~1)) && IsOpen(plan.Logical(port)) && IsOpen(plan.Logical(port) ^ 1);

    private bool IsOpen(int port) => !ports.IsGuarded(port) || ports[port] == PortStatus.Forwarding;
}
