namespace TrainNetLab;

/// <summary>How unreplicated frames find their way.</summary>
internal interface IRouting
{
    void Start(Datapath datapath);

    void Forward(in Ingress ingress, Forwarding answer);
}

/// <summary>A protocol that blocks ports so that no loop forms. It is made settled, on the network as it is at time 0.</summary>
internal interface ILoopGuard
{
    void Start(ControlChannels channels);
}

/// <summary>A run's recovery protocols and replicated flows, as the datapath's forwarder.</summary>
internal sealed class NetworkRecovery : IForwarder
{
    private readonly Plan plan;
    private readonly ReplicatedPaths?[] replicated;
    private readonly List<ILoopGuard> guards = [];
    private readonly LinkView? links;
    private readonly IRouting? routing;

    public NetworkRecovery(RunContext run)
    {
        plan = run.Plan;
        replicated = new ReplicatedPaths[plan.Routes.Length];
        foreach (var (index, first) in ReplicationRules.Numberings(plan).Index().Where(route => plan.Routes[route.Index].Paths is not null))
            replicated[index] = new ReplicatedPaths(plan.Routes[index], run, replicated[first]);
        if (plan.Recovery is not { } recovery)
            return;
        links = new LinkView(run, recovery);
        Ports = new BridgePorts(run, recovery, links);
        guards.AddRange(recovery.Rings.Select(ring => new MrpRing(run, ring, links, Ports)));
        guards.AddRange(recovery.Trees.Select(tree => new SpanningTree(run, tree, links, Ports)));
        Gateways = plan.Parts.OfType<IGatewayPart>().SingleOrDefault()?.NewGateways(run, links, Ports);
        routing = recovery.Learns ? new LearningBridges(run, links, Ports) : new IdealRouting(run, links, Ports);
    }

    /// <summary>Null if the scenario has replicated flows alone.</summary>
    public BridgePorts? Ports { get; }

    public IGateways? Gateways { get; }

    public ControlChannels? Channels { get; private set; }

    public static bool IsNeededBy(Plan plan) => plan.Recovery is not null || plan.Routes.Any(route => route.Paths is not null);

    public void Start(Datapath datapath)
    {
        if (routing is null)
            return;
        Channels = new ControlChannels(datapath, links!);
        Ports!.Start();
        routing.Start(datapath);
        guards.ForEach(guard => guard.Start(Channels));
    }

    public bool Decides(int route) => replicated[route] is not null || (routing is not null && !plan.Routes[route].IsPinned);

    public bool Relays(int route, int node) => replicated[route]?.Relays(node) ?? plan.Topology.IsBridge(node);

    public void Forward(in Ingress ingress, Forwarding answer)
    {
        if (replicated[ingress.Route] is { } paths)
            paths.Forward(ingress, answer);
        else
            routing!.Forward(ingress, answer);
        Gateways?.Filter(ingress, answer);
    }
}
