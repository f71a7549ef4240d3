namespace TrainNetLab;

/// <summary>
/// One access point's channel under DCF. Every station hears every other, so all count the same idle slots: a backoff is kept as
/// the number of the slot in which it ends, and only a transmission needs an event.
/// </summary>
internal sealed class WifiCell : IAlarm
{
    private readonly Engine engine;
    private readonly List<WifiStation> contenders = [], senders = [];
    private readonly long warmup, duration;
    private readonly int alarm;
    private long busyUntil, countingFrom, slotsCounted, dueSlot = long.MaxValue;
    private int setting;

    private WifiCell(Scenario scenario, AccessPoint radio, Engine engine, Fabric fabric)
    {
        (Radio, this.engine, Fabric, Timing) = (radio, engine, fabric, new WifiTiming(radio));
        (warmup, duration) = (scenario.Warmup.Picoseconds, scenario.Duration.Picoseconds);
        alarm = engine.Register(this);
        countingFrom = Timing.Difs;
    }

    public AccessPoint Radio { get; }

    public Fabric Fabric { get; }

    public WifiTiming Timing { get; }

    public long Now => engine.Clock;

    public long WaitingFrames => contenders.Sum(station => (long)station.WaitingFrames);

    /// <summary>The channel's use in the counted time.</summary>
    public CellCounts Counts { get; private set; }

    /// <summary>Makes the cell of each access point, and tells each radio port who sends for it.</summary>
    public static List<WifiCell> AllOf(
        Plan plan, Engine engine, Fabric fabric, Func<string, RandomSource> random, Action<int, WifiStation> assign)
    {
        var topology = plan.Topology;
        List<WifiCell> cells = [];
        foreach (var radio in topology.Nodes.OfType<AccessPoint>())
        {
            var cell = new WifiCell(plan.Scenario, radio, engine, fabric);
            var own = new WifiStation(cell, radio, random);
            foreach (int down in topology.Outgoing[topology[radio.Name]].Where(port => topology.Ports[port].Link is null))
            {
                assign(down, own);
                assign(down ^ 1, new WifiStation(cell, topology.Nodes[topology.Ports[down].To], random));
            }
            cells.Add(cell);
        }
        return cells;
    }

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

    /// <summary>A backoff has ended. All whose backoff ends in this slot send, and collide if they are several.</summary>
    public void Ring(int tag, long data)
    {
        if (tag != setting)
            return;
        (slotsCounted, dueSlot) = (dueSlot, long.MaxValue);
        senders.Clear();
        long longest = 0;
        foreach (var station in contenders)
        {
            if (station.Slot != slotsCounted)
                continue;
            senders.Add(station);
            longest = Math.Max(longest, station.Airtime);
        }
        bool heard = senders.Count == 1 && !senders[0].MeetsError();
        busyUntil = Now + longest + Timing.Extension + (heard ? Timing.Acknowledgement : 0);
        countingFrom = busyUntil + Timing.Difs + (!heard && Radio.Eifs ? Timing.Acknowledgement : 0);
        if (Now >= warmup && Now < duration)
            Counts += new CellCounts(busyUntil - Now, heard ? senders[0].Bytes : 0);
        foreach (var station in senders)
        {
            station.Conclude(heard);
            station.BackOff(slotsCounted);
            if (station.WaitingFrames == 0)
                contenders.Remove(station);
        }
        long first = long.MaxValue;
        foreach (var station in contenders)
            first = Math.Min(first, station.Slot);
        Await(first);
    }

    private void Await(long slot)
    {
        if (slot >= dueSlot)
            return;
        dueSlot = slot;
        engine.SetTimer(alarm, countingFrom + ((slot - slotsCounted) * WifiTiming.Slot), ++setting);
    }
}

/// <summary>How many picoseconds a channel was busy, and the Ethernet bytes that got through.</summary>
internal readonly record struct CellCounts(Int128 Busy, long Bytes)
{
    public static CellCounts operator +(CellCounts a, CellCounts b) => new(a.Busy + b.Busy, a.Bytes + b.Bytes);
}
