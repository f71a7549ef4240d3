using System.Runtime.CompilerServices;

namespace TrainNetLab;

// The slow path: frames that wait, are dropped, go over the air, or are watched.
internal sealed partial class Fabric
{
    /// <summary>No frame starts later than this, so that no time overflows.</summary>
    public const long LatestStart = 2 * Time.Horizon;

    /// <summary>How many frames a port may gain before all queues are added up.</summary>
    private const int CensusStep = 1 << 14;

    public PortCounts CountsOf(int port) => ports[port].Counts(lines[port].Frames, lines[port].Bytes);

    /// <summary>The gap after a frame has ended at a port with priorities.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Choose(int port)
    {
        ports[port].WillChoose = false;
        ChooseUntil(port, engine.Clock);
        AwaitChoice(port);
    }

    /// <summary>Puts a frame on its wire, or on the air, and tells the far end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Carry(in Frame frame, long ready, long start, long arrival)
    {
        ref var hop = ref hops[frame.Hop];
        ref var line = ref lines[hop.Port];
        var fate = start >= line.WatchFrom ? Inspect(frame, ready, start, arrival) : null;
        line.Frames++;
        line.Bytes += frame.Bytes;
        if (fate is null)
            Arrive(frame.Hop, ref hop, arrival, frame.Born, frame.Tag, frame.Bytes);
        else
            Drop(frame, fate.Value);
    }

    public void Drop(in Frame frame, DropCause cause)
    {
        tap?.Lost(frame, cause);
        if (receivers[frame.Hop] is { } receiver)
            receiver.Lose(frame, cause);
        else
            ledger.Dropped(sources[routeOfHop[frame.Hop]].Series, frame.Born, cause, destinationsBeyond[frame.Hop]);
    }

    /// <summary>Ends the run if the queues hold more than memory should. Call it with a queue's length whenever that grows.</summary>
    public void CheckBacklog(int waiting)
    {
        if (waiting % CensusStep == 0 && Census() > Limits.Backlog)
            throw BacklogTooLarge();
    }

    public InputException BacklogTooLarge()
    {
        var topology = plan.Topology;
        var (port, queue) = ports.Select(port => port.Station?.WaitingFrames ?? port.WaitingFrames).Index().MaxBy(x => x.Item);
        var (node, work) = bridges.Select(b => b.Service == 0 ? 0 : (b.FreeAt - engine.Clock) / b.Service).Index().MaxBy(x => x.Item);
        string sender = topology.Nodes[topology.Ports[port].From].Name;
        string cause = work > Math.Max(queue, CensusStep)
            ? $"Most wait for the forwarding engine of {topology.Nodes[node].Name}. Raise its forwarding-rate, or send less."
            : queue >= CensusStep / 16
            ? $"Most wait at {topology.Label(port)}. Raise its rate, give {sender} a buffer, or send less."
            : "Most are on their way. Shorten the longest delays and latencies, or send less.";
        return new InputException($"Scenario {plan.Scenario.Name} stopped at {new Time(engine.Clock)}, "
            + $"with a backlog of over {Limits.Backlog:N0} frames. {cause}");
    }

    [MethodImpl(Hot.Path)]
    private void Admit(int index, long ready, long born, int tag, int bytes)
    {
        var frame = new Frame(index, born, tag, bytes);
        ref var hop = ref hops[frame.Hop];
        ref var line = ref lines[hop.Port];
        var port = ports[hop.Port];
        if (port.Station is not null)
        {
            port.Station.Enqueue(frame, tagged: plan.Routes[routeOfHop[frame.Hop]].Flow.Priority is not null);
            return;
        }
        // Every frame that could be chosen up to this one's arrival is already here, so those choices can be made now.
        if (port.HasChoice)
            ChooseUntil(hop.Port, ready);
        if (ready >= line.FreeAt)
        {
            Transmit(frame, ready, ready);
            return;
        }
        if (!(port.Reorders ? port.TryHold(frame, ready, hop.Priority) : port.TryBook(ready, line.FreeAt, frame.Bytes)))
        {
            Drop(frame, DropCause.FullBuffer);
            return;
        }
        CheckBacklog(port.WaitingFrames);
        if (port.Reorders)
            AwaitChoice(hop.Port);
        else
            Transmit(frame, ready, line.FreeAt);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Transmit(in Frame frame, long ready, long start)
    {
        ref var hop = ref hops[frame.Hop];
        var (occupies, flight) = frame.Bytes == hop.Bytes ? (hop.Occupies, hop.Flight) : ports[hop.Port].TimesOf(frame.Bytes);
        lines[hop.Port].FreeAt = start + occupies;
        Carry(frame, ready, start, start + flight);
    }

    private void ChooseUntil(int index, long time)
    {
        var port = ports[index];
        while (port.HasChoice && lines[index].FreeAt <= time)
        {
            var (frame, ready) = port.Choose();
            Transmit(frame, ready, lines[index].FreeAt);
        }
    }

    private void AwaitChoice(int index)
    {
        var port = ports[index];
        if (!port.HasChoice)
            return;
        lines[index].WatchFrom = long.MinValue;
        if (!port.WillChoose)
            calendar.Add(engine.Clock, lines[index].FreeAt, Ranks.Choice, index, 0, 0, 0);
        port.WillChoose = true;
    }

    private DropCause? Inspect(in Frame frame, long ready, long start, long arrival)
    {
        int port = hops[frame.Hop].Port;
        if (start >= LatestStart)
        {
            throw new InputException($"Scenario {plan.Scenario.Name} would not drain before the clock ends: frames queue for weeks at "
                + $"{plan.Topology.Label(port)}. Raise its rate, or send less.");
        }
        tap?.Sent(frame, ready, start, arrival);
        var fate = ports[port].Fate(start, arrival, lines[port].Frames, lines[port].Bytes);
        Watch(port);
        return fate;
    }

    private long Census() => ports.Sum(port => (long)port.WaitingFrames) + Cells.Sum(cell => cell.WaitingFrames);

    private void Watch(int port) =>
        lines[port].WatchFrom = tap is not null || ports[port].HasChoice ? long.MinValue : ports[port].NextConcern;
}
