using SimSharp;

namespace TrainNetLab;

/// <summary>
/// One server. It knows of the others only through the watchdogs that reach it, and applies the failover rule to what it knows. Two
/// servers can therefore disagree.
/// </summary>
internal sealed class ServerRun(ScenarioRun run, TrainRun train, int self, IEnumerable<(int Flow, int From)> watchdogs) : IApplication
{
    private readonly Failover view = new(train.Layout.Train);
    private readonly List<(int Server, WatchedPeer Watchdogs)> peers = [];
    private bool isUp = true;
    private long repairedAt = -1;

    public IEnumerable<int> Nodes => [run.Plan.Topology[view.NameOf(self)]];

    private long Now => run.Engine.Clock;

    public void Start()
    {
        foreach (var (flow, server) in watchdogs)
        {
            var peer = new WatchedPeer(run.Datapath, flow, train.Layout.Train.Watchdog.Silence, () => Trust(server));
            peers.Add((server, peer));
            run.Engine.Process(Watch(server, peer));
        }
    }

    /// <summary>A repaired server starts afresh: it trusts every peer until that stays silent.</summary>
    public void NodeChanged(int node, bool isUp)
    {
        if (Now >= run.Engine.Duration)
            return;
        this.isUp = isUp;
        if (isUp)
        {
            repairedAt = Now;
            foreach (var (server, peer) in peers)
            {
                view.Repair(server);
                peer.Hear();
            }
        }
        Act();
    }

    /// <summary>Gives a peer up once it has missed enough watchdogs, and trusts it again on the next that arrives.</summary>
    private IEnumerable<Event> Watch(int server, WatchedPeer peer)
    {
        while (true)
        {
            yield return peer.Silence();
            if (peer.LastHeard == repairedAt)
                CatchUp();
            else
                view.Fail(server);
            if (Act())
                ReportTakeOver(peer);
            yield return peer.NextWatchdog();
            Trust(server);
        }
    }

    /// <summary>
    /// For the report only: finds the outage, if any, that began the silence. A server can detect nothing before its repair.
    /// </summary>
    private void ReportTakeOver(WatchedPeer peer)
    {
        var outage = peer.Downtime.LatestBegunBy(Now);
        train.Log.TakeOver(Now, outage?.Until > peer.LastHeard ? Now - Math.Max(outage.Value.From, repairedAt) : null);
    }

    private void Trust(int server)
    {
        view.Repair(server);
        Act();
    }

    /// <summary>
    /// Peers that have been silent since this server's repair failed in an order that it cannot know. It gives each wagon its first
    /// live choice, as the others did when they heard of the repair.
    /// </summary>
    private void CatchUp()
    {
        foreach (var (server, _) in peers.Where(peer => peer.Watchdogs.LastHeard == repairedAt))
            view.Fail(server);
        view.Repair(self);
    }

    /// <summary>Drives and entertains as its view says. True if it took a wagon over.</summary>
    private bool Act()
    {
        bool tookOver = false;
        for (int wagon = 0; wagon < view.Wagons; wagon++)
        {
            bool drives = isUp && view.DriverOf(wagon) == self;
            tookOver |= drives && !train.Duties[wagon][self].Drives;
            train.SetDriving(wagon, self, drives);
            if (self == Failover.E(wagon))
                train.SetEntertained(wagon, isUp && view.Entertains(wagon));
        }
        return tookOver;
    }
}
