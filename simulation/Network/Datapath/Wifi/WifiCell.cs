namespace TrainNetLab;

/// <summary>
/// One access point's channel under DCF. Every station hears every other, so all count the same idle slots: a backoff is kept as
/// the number of the slot in which it ends, and only a transmission needs an event.
/// </summary>
internal sealed class WifiCell
{
    private readonly RunContext context;
    private readonly Backlog backlog;
    private readonly SimTimer timer;
    private readonly Dictionary<string, WifiStation> stations = [];
    private readonly List<WifiStation> contenders = [], senders = [];
    private long busyUntil, countingFrom, slotsCounted, dueSlot = long.MaxValue;

    private WifiCell(RunContext context, Backlog backlog, AccessPoint radio)
    {
        (this.context, this.backlog, Radio, Timing) = (context, backlog, radio, new WifiTiming(radio));
        (timer, countingFrom) = (new SimTimer(context.Engine, Transmit), Timing.Difs);
    }

    public AccessPoint Radio { get; }

    public WifiTiming Timing { get; }

    /// <summary>The channel's use in the counted time.</summary>
    public CellCounts Counts { get; private set; }

    private long Now => context.Engine.Clock;

    public static List<WifiCell> AllOf(RunContext context, Backlog backlog) =>
        [.. context.Plan.Topology.Nodes.OfType<AccessPoint>().Select(radio => new WifiCell(context, backlog, radio))];

    /// <summary>The radio of the access point, or of one of its stations.</summary>
    public WifiStation StationOf(Node node) =>
        stations.GetValueOrDefault(node.Name) ?? (stations[node.Name] = new WifiStation(this, node, context, backlog));

    /// <summary>A station has a frame. If its last backoff has run out, it takes the next slot, or backs off from a busy channel.</summary>
    public void Join(WifiStation station)
    {
        long slot = slotsCounted + (Math.Max(0, Now - countingFrom + WifiTiming.Slot - 1) / WifiTiming.Slot);
        if (station.Slot < slot && Now < busyUntil)
            station.BackOff(slot);
        station.Slot = Math.Max(station.Slot, slot);
        contenders.Add(station);
        Await(station.Slot);
    }

    public void Leave(WifiStation station)
    {
        contenders.Remove(station);
        AwaitFirstContender();
    }

    /// <summary>A backoff has ended. All whose backoff ends in this slot send, and collide if they are several.</summary>
    private void Transmit()
    {
        slotsCounted = dueSlot;
        senders.Clear();
        long longest = 0, bytes = 0;
        foreach (var station in contenders)
        {
            if (station.Slot != slotsCounted)
                continue;
            senders.Add(station);
            longest = Math.Max(longest, station.Airtime);
        }
        bool succeeded = senders.Count == 1 && !senders[0].MeetsError();
        busyUntil = Now + longest + Timing.Extension + (succeeded ? Timing.Acknowledgement : 0);
        countingFrom = busyUntil + (!succeeded && Radio.Eifs ? Timing.Eifs : Timing.Difs);
        foreach (var station in senders)
        {
            bytes += station.EndAttempt(succeeded);
            station.BackOff(slotsCounted);
            if (station.WaitingFrames == 0)
                contenders.Remove(station);
        }
        if (Now >= context.Plan.Scenario.Warmup.Picoseconds && Now < context.Engine.Duration)
            Counts += new CellCounts(busyUntil - Now, bytes);
        AwaitFirstContender();
    }

    private void AwaitFirstContender()
    {
        long first = dueSlot = long.MaxValue;
        foreach (var station in contenders)
            first = Math.Min(first, station.Slot);
        timer.Cancel();
        Await(first);
    }

    private void Await(long slot)
    {
        if (slot >= dueSlot)
            return;
        dueSlot = slot;
        timer.Set(countingFrom + ((slot - slotsCounted) * WifiTiming.Slot));
    }
}

/// <summary>How many picoseconds a channel was busy, and the Ethernet bytes that got through.</summary>
internal readonly record struct CellCounts(Int128 Busy, long Bytes)
{
    public static CellCounts operator +(CellCounts a, CellCounts b) => new(a.Busy + b.Busy, a.Bytes + b.Bytes);
}
