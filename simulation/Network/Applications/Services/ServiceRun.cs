using SimSharp;

namespace TrainNetLab;

/// <summary>
/// A service's servers in one run. Each knows of the others only through the watchdogs that reach it, so two can act at once.
/// </summary>
internal sealed class ServiceRun : IApplication
{
    private readonly Datapath datapath;
    private readonly Engine engine;
    private readonly Server[] servers;
    private readonly long warmup, period;
    private long since, lastCut = -1;

    public ServiceRun(Datapath datapath, PlannedService planned)
    {
        var service = planned.Service;
        (this.datapath, engine) = (datapath, datapath.Engine);
        (warmup, period) = (datapath.Plan.Scenario.Warmup.Picoseconds, service.Watchdog.Picoseconds);
        servers = [.. service.Servers.Select((name, self) => new Server(datapath.Plan.Topology[name],
            [.. Enumerable.Range(0, self).Select(earlier => PeerOn(planned.WatchdogRoute(earlier, self)))]))];
        datapath.Context.Faults.LinkChanged += (_, isUp) => lastCut = isUp ? lastCut : engine.Clock;

        Peer PeerOn(int route) => new(new WatchedPeer(datapath, route, service.Silence)) { IsHeard = datapath.Reaches(route, 0) };
    }

    /// <summary>Tells that a server has begun or ceased to act.</summary>
    public event Action? Changed;

    public IEnumerable<int> Nodes => servers.Select(server => server.Node);

    public int Acting { get; private set; }

    public long Takeovers { get; private set; }

    public long FalseTakeovers { get; private set; }

    /// <summary>The longest time from an outage to the takeover that it caused; -1 if there was none.</summary>
    public long SlowestDetection { get; private set; } = -1;

    /// <summary>The counted time in which no server acted.</summary>
    public long Undriven { get; private set; }

    /// <summary>The counted time in which several did.</summary>
    public long DoublyDriven { get; private set; }

    public bool Acts(int server) => servers[server].Acts;

    /// <summary>The servers start settled: none waits for a peer that is out of its reach at time 0.</summary>
    public void Start()
    {
        foreach (var server in servers)
        {
            server.IsUp = !datapath.Context.Faults.OfNode(server.Node).IsDownAt(0);
            Act(server);
            foreach (var peer in server.Peers)
                engine.Process(Watch(server, peer));
        }
    }

    /// <summary>A repaired server starts afresh: it trusts every peer until that stays silent.</summary>
    public void NodeChanged(int node, bool isUp)
    {
        if (engine.Clock >= engine.Duration)
            return;
        var server = Array.Find(servers, server => server.Node == node)!;
        server.IsUp = isUp;
        if (isUp)
        {
            server.RepairedAt = engine.Clock;
            foreach (var peer in server.Peers)
            {
                peer.IsHeard = true;
                peer.Watchdogs.Hear();
            }
        }
        Act(server);
    }

    public void Finish() => Accrue(engine.Duration);

    /// <summary>Gives a peer up once it has missed enough watchdogs, and trusts it again on the next that arrives.</summary>
    private IEnumerable<Event> Watch(Server server, Peer peer)
    {
        while (true)
        {
            if (peer.IsHeard)
            {
                yield return peer.Watchdogs.Silence();
                peer.IsHeard = false;
                Act(server);
                if (server.Acts && engine.Clock >= warmup)
                    ReportTakeover(server, peer.Watchdogs);
            }
            yield return peer.Watchdogs.NextWatchdog();
            peer.IsHeard = true;
            Act(server);
        }
    }

    private void Act(Server server)
    {
        bool acts = server.IsUp && !Array.Exists(server.Peers, peer => peer.IsHeard);
        if (acts == server.Acts)
            return;
        Accrue(engine.Clock);
        (server.Acts, Acting) = (acts, Acting + (acts ? 1 : -1));
        Changed?.Invoke();
    }

    /// <summary>
    /// For the report only: finds the outage that began the silence. It is the latest on the watchdogs' planned way or, since they may
    /// have been rerouted, anywhere. A server can detect nothing before its repair.
    /// </summary>
    private void ReportTakeover(Server server, WatchedPeer peer)
    {
        long recently = peer.LastHeard - period;
        long? cause = peer.LastHeard == server.RepairedAt ? server.RepairedAt
            : peer.Downtime.LatestBegunBy(engine.Clock) is { } outage && outage.From >= recently ? outage.From
            : lastCut >= Math.Max(0, recently) && !datapath.Reaches(peer.Index, 0) ? lastCut
            : null;
        Takeovers++;
        FalseTakeovers += cause is null ? 1 : 0;
        SlowestDetection = Math.Max(SlowestDetection, engine.Clock - cause ?? -1);
    }

    private void Accrue(long now)
    {
        long span = Math.Max(0, now - Math.Max(since, warmup));
        Undriven += Acting == 0 ? span : 0;
        DoublyDriven += Acting > 1 ? span : 0;
        since = now;
    }

    private sealed record Server(int Node, Peer[] Peers)
    {
        public bool IsUp { get; set; }

        public bool Acts { get; set; }

        public long RepairedAt { get; set; } = -1;
    }

    private sealed record Peer(WatchedPeer Watchdogs)
    {
        public bool IsHeard { get; set; }
    }
}
