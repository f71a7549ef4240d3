using SimSharp;

namespace TrainNetLab;

/// <summary>The watchdogs from one other server. They tell of its restarts, even after an outage too short to be missed.</summary>
internal sealed class WatchedPeer : IReceiver
{
    private readonly Datapath datapath;
    private readonly Engine engine;
    private readonly SimTimer timer;
    private readonly IReadOnlyList<(long From, long Until)> outages;
    private readonly Action? restarted;
    private readonly long silence, data;
    private Event? silent, heard;
    private int restarts;

    public WatchedPeer(Datapath datapath, int route, Time silence, Action? restarted = null)
    {
        (this.datapath, engine, Route, this.silence) = (datapath, datapath.Engine, datapath.Plan.Routes[route], silence.Picoseconds);
        (outages, this.restarted, data) = (datapath.Context.Faults.OfNode(Route.Source).Spans, restarted, Route.Data);
        Index = route;
        timer = new SimTimer(engine, () => Trigger(ref silent));
        datapath.Attach(route, this);
        Hear();
    }

    public Route Route { get; }

    /// <summary>The index of the route.</summary>
    public int Index { get; }

    /// <summary>When the watchdogs' way is broken.</summary>
    public Downtime Downtime => field ??= datapath.Context.Faults.OfWay(Route.Hops);

    public long LastHeard { get; private set; }

    public bool Reacts => true;

    /// <summary>An event that comes when the peer has missed enough watchdogs.</summary>
    public Event Silence() => silent = new Event(engine);

    public Event NextWatchdog() => heard = new Event(engine);

    public void Hear()
    {
        LastHeard = engine.Clock;
        timer.Set(LastHeard + silence);
        Trigger(ref heard);
    }

    public void Receive(in Frame frame, int destination, long arrival)
    {
        datapath.Counters.Received(Route.Series, frame.Born, arrival, data);
        int known = restarts;
        while (restarts < outages.Count && outages[restarts].Until <= frame.Born)
            restarts++;
        if (restarts > known && heard is null && arrival < engine.Duration)
            restarted?.Invoke();
        Hear();
    }

    public void Lose(in Frame frame, int destination, DropCause cause) => datapath.Counters.Dropped(Route.Series, frame.Born, cause);

    private static void Trigger(ref Event? awaited)
    {
        awaited?.Succeed();
        awaited = null;
    }
}
