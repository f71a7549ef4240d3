namespace TrainNetLab;

/// <summary>
/// Bridges that learn where nodes are from the frames that they hear, and flood what they do not know. A multicast goes over the whole
/// active tree, and out to its members alone.
/// </summary>
internal sealed class LearningBridges : IRouting
{
    private readonly RunContext run;
    private readonly Topology topology;
    private readonly RecoveryPlan plan;
    private readonly LinkView links;
    private readonly BridgePorts ports;
    private readonly StationPorts stations;
    private readonly AddressTables tables;

    /// <summary>For each node whose announcement is due, the bridges that do not know the way to it.</summary>
    private readonly Dictionary<int, HashSet<int>> seeking = [];

    private Datapath? datapath;
    private int announcements;

    /// <summary>Starts from ports that have settled.</summary>
    public LearningBridges(RunContext run, LinkView links, BridgePorts ports)
    {
        (this.run, topology, plan, this.links, this.ports) = (run, run.Plan.Topology, run.Plan.Recovery!, links, ports);
        (stations, tables) = (new StationPorts(run.Plan, links), new AddressTables(topology, plan.AnnouncementRoutes.Keys));
        foreach (int node in plan.AnnouncementRoutes.Keys.Where(_ => plan.Announce is not null))
            LearnAllOver(node);
    }

    public void Start(Datapath datapath)
    {
        (this.datapath, announcements) = (datapath, run.Engine.Register(Announce));
        ports.Changed += port =>
        {
            if (ports[port] == PortStatus.Down)
                Flush(port);
            datapath.Invalidate(topology.Ports[port].From);
        };
        ports.Flushed += Flush;
        links.Changed += LinkChanged;
        run.Engine.Every(plan.Ageing.Picoseconds / AddressTables.SweepsToAge, plan.Ageing.Picoseconds / AddressTables.SweepsToAge, () =>
        {
            tables.Sweep();
            // Each flow's next frame then refreshes its source's entries.
            for (int node = 0; node < topology.Nodes.Length; node++)
                datapath.Invalidate(node);
        });
    }

    public void Forward(in Ingress ingress, Forwarding answer)
    {
        var (route, node) = (run.Plan.Routes[ingress.Route], ingress.Node);
        if (!topology.IsBridge(node))
        {
            foreach (int port in stations.For(ingress.Route))
                answer.Add(links.Member(port, ingress.Route));
            return;
        }
        int? entrance = ingress.Port is { } physical ? plan.Logical(physical) : null;
        int? destination = route.Destinations is [var only] ? only : null;
        int? known = destination is { } to ? tables.PortTo(node, to) : null;
        if (entrance is { } inward && !Hear(node, route.Source, inward, ingress.IsProbe))
            answer.Discard();
        else if (destination == node)
            return;
        else
            PassOn(ingress, known is { } learnt ? [learnt] : Flood(node, route), entrance, answer);
        // A frame that is flooded, or that a wrong entry has led to a dead end, would make its sender ask for the address again.
        if (destination is { } sought && (known is null || answer.Exits.Count == 0) && !ingress.IsProbe)
            AwaitAnnouncement(sought, node);
    }

    private IEnumerable<int> Flood(int node, Route route) => topology.Outgoing[node].Where(port => IsFloodedTo(port, route));

    private void PassOn(in Ingress ingress, IEnumerable<int> exits, int? entrance, Forwarding answer)
    {
        foreach (int port in exits.Where(port => port != entrance && ports[port] == PortStatus.Forwarding))
            answer.Add(links.Member(port, ingress.Route));
    }

    /// <summary>Learns from a frame, and says whether it may pass.</summary>
    private bool Hear(int bridge, int source, int port, bool isProbe)
    {
        if (bridge == source)
            return false;
        if (!isProbe && ports[port] is PortStatus.Forwarding or PortStatus.Learning && tables.Learn(bridge, source, port))
            datapath!.Invalidate(bridge);
        return ports[port] == PortStatus.Forwarding;
    }

    /// <summary>An access point knows its stations, and a switch the members of a multicast group.</summary>
    private bool IsFloodedTo(int port, Route route) => plan.Logical(port) == port && topology.Ports[port] is var (_, to, link)
        && (topology.IsBridge(to) || (link is not null && route.Destinations.Length <= 1) || route.Destinations.Contains(to));

    /// <summary>Fills the tables as an announcement of a node would have before the run.</summary>
    private void LearnAllOver(int node)
    {
        var crossings = new Queue<int>(topology.IsBridge(node) ? Onward(node, null) : stations.Active(node));
        while (crossings.TryDequeue(out int port))
        {
            int bridge = topology.Ports[port].To;
            bool arrives = plan.Members(port).Any(member => !run.Faults.OfPort(member).IsDownAt(0))
                && ports[port ^ 1] == PortStatus.Forwarding;
            if (!arrives || bridge == node || tables.PortTo(bridge, node) is not null)
                continue;
            tables.Learn(bridge, node, port ^ 1);
            foreach (int next in Onward(bridge, port ^ 1))
                crossings.Enqueue(next);
        }

        IEnumerable<int> Onward(int bridge, int? entrance) => topology.Outgoing[bridge].Where(port =>
            port != entrance && plan.Logical(port) == port && topology.IsBridge(topology.Ports[port].To)
                && ports[port] == PortStatus.Forwarding);
    }

    private void Flush(int port)
    {
        tables.Flush(topology.Ports[port].From, port);
        datapath!.Invalidate(topology.Ports[port].From);
    }

    /// <summary>A station with several ports tells the bridges at once which one it now uses.</summary>
    private void LinkChanged(int port)
    {
        int node = topology.Ports[port].From;
        datapath!.Invalidate(node);
        if (!topology.IsBridge(node) && topology.Outgoing[node].Count > 1 && plan.Announce is not null
            && plan.AnnouncementRoutes.ContainsKey(node))
        {
            run.Engine.ScheduleCall(announcements, run.Engine.Clock, node);
        }
    }

    private void AwaitAnnouncement(int node, int bridge)
    {
        if (plan.Announce is not { } delay)
            return;
        if (seeking.TryAdd(node, []))
            run.Engine.ScheduleCall(announcements, run.Engine.Clock + delay.Picoseconds, node);
        seeking[node].Add(bridge);
    }

    private void Announce(int node)
    {
        if (run.Engine.Clock >= run.Engine.Duration)
            return;
        int route = plan.AnnouncementRoutes[node];
        datapath!.Counters.Sent(run.Plan.Routes[route].Series, run.Engine.Clock, 1);
        datapath.Send(route, 0, Wire.SmallestFrame);
        // A bridge that the announcement does not reach then asks for another.
        if (!seeking.Remove(node, out var bridges))
            return;
        foreach (int bridge in bridges)
            datapath.Invalidate(bridge);
    }
}
