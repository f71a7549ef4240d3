namespace TrainNetLab;

/// <summary>A formation's backbone in one run. It is made settled, on the network as it is at time 0.</summary>
internal sealed class BackboneRun : IGateways
{
    private readonly Dictionary<int, BackboneNode> at = [];
    private readonly ulong[] reaches;
    private readonly Downtime inhibited;
    private Datapath? datapath;

    public BackboneRun(BackboneLayout layout, RunContext context, LinkView links, BridgePorts ports)
    {
        (Layout, Context, Links, Ports, inhibited) = (layout, context, links, ports, layout.Formation.Inhibited());
        (reaches, Log) = (new ulong[context.Plan.Routes.Length], new BackboneLog(context));
        Nodes = [.. layout.Places.Select(place => new BackboneNode(this, place))];
        foreach (var node in Nodes)
        {
            at[node.Place.Node] = at[node.Place.Relay] = node;
            node.Line.Settle();
        }
        foreach (var node in Nodes.Where(node => node.IsUp))
            node.Settle([.. Beyond(node, 0), .. Beyond(node, 1)]);
        foreach (var node in Nodes)
            node.Elect();
    }

    public BackboneLayout Layout { get; }

    public RunContext Context { get; }

    public LinkView Links { get; }

    public BridgePorts Ports { get; }

    public BackboneLog Log { get; }

    public IReadOnlyList<BackboneNode> Nodes { get; }

    public Backbone Settings => Layout.Formation.Backbone;

    public long Now => Context.Engine.Clock;

    public bool IsInhibited => inhibited.IsDownAt(Now);

    public IPartRun Start(ScenarioRun run)
    {
        datapath = run.Datapath;
        var counters = new TopologyCounters(this, run);
        foreach (var node in Nodes)
            node.Start(run);
        Context.Faults.NodeChanged += (node, isUp) => Act(() =>
        {
            if (at.GetValueOrDefault(node) is { } changed && changed.Place.Node == node && changed.IsUp != isUp)
                changed.Power(isUp);
        });
        Links.Changed += port => Act(() => at.GetValueOrDefault(Context.Plan.Topology.Ports[port].From)?.Elect());
        FaultSchedule.Announce(Context.Engine, inhibited, _ => Act(() => Nodes.ToList().ForEach(node => node.Review())));
        return Log.Start(counters.Stops);
    }

    /// <summary>Keeps each frame to the zones that it is for, and between consists to those that have been inaugurated together.</summary>
    public void Filter(in Ingress ingress, Forwarding answer)
    {
        if (!at.TryGetValue(ingress.Node, out var node))
            return;
        for (int exit = answer.Exits.Count - 1; exit >= 0; exit--)
        {
            if (!Passes(node, ingress, answer.Exits[exit].Port))
                answer.Exits.RemoveAt(exit);
        }
    }

    /// <summary>A timer that is silent once the duration has ended.</summary>
    public SimTimer NewTimer(Action expired) => new(Context.Engine, () => Act(expired));

    /// <summary>What a node passes has changed.</summary>
    public void Invalidate(int node) => datapath?.Invalidate(node);

    /// <summary>Another node now serves a consist, so its switches and the line forget what lies beyond their neighbours.</summary>
    public void Flush(ulong zone)
    {
        var topology = Context.Plan.Topology;
        foreach (var (index, port) in topology.Ports.Index().Where(_ => datapath is not null))
        {
            if ((Layout.Zones[port.From] & (zone | BackboneLayout.BackboneZone)) != 0
                && topology.Nodes[port.From] is Switch && topology.Nodes[port.To] is Switch)
            {
                Ports.Flush(index);
            }
        }
    }

    private void Act(Action action)
    {
        if (Now < Context.Engine.Duration)
            action();
    }

    private bool Passes(BackboneNode node, in Ingress ingress, int port)
    {
        var (route, place) = (Context.Plan.Routes[ingress.Route], node.Place);
        ulong from = Layout.Zones[route.Source], to = ReachOf(ingress.Route);
        if (ingress.Node == place.Relay)
        {
            bool isForConsist = from != place.Zone && (to & place.Zone) != 0;
            return node.Line.IsClosed && (port != (place.Inner ^ 1) || isForConsist || route.Destinations.Contains(place.Node));
        }
        bool isOwn = ingress.Port is null;
        return port == place.Inner
            ? (to & ~place.Zone) != 0 && (isOwn || (node.Routes && from == place.Zone))
            : (to & place.Zone) != 0 && (isOwn || (node.Routes && (from & (node.Directory | BackboneLayout.BackboneZone)) != 0));
    }

    /// <summary>The zones of a route's destinations. A station's announcement has none, and goes everywhere.</summary>
    private ulong ReachOf(int route) => reaches[route] != 0 ? reaches[route] : reaches[route] =
        Context.Plan.Routes[route].Destinations.Select(node => Layout.Zones[node]).DefaultIfEmpty(ulong.MaxValue).Aggregate((a, b) =>
            a | b);

    /// <summary>The nodes that a node hears on one side at time 0.</summary>
    private static IEnumerable<BackboneNode> Beyond(BackboneNode node, int side)
    {
        while (node.Line.NeighbourAtStart(side) is { } next)
            yield return node = next;
    }
}
