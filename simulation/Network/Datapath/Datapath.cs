using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// Carries frames over links and through bridges. This part is the hot path: a frame that finds its port idle. A forwarding engine
/// and a port are each a "busy until" time. Frames reach a port in the order in which they reached its switch, so a port can run
/// ahead of the clock. One event a hop is then enough, and the last hop needs none.
/// </summary>
internal sealed partial class Datapath
{
    private const int None = -1;

    private readonly Calendar calendar;
    private readonly Source[] sources;
    private readonly PortState[] portStates;
    private readonly Bridge[] bridges;
    private Hop[] hops;
    private IReceiver?[] receivers;

    /// <summary>What happens to a frame at the end of a hop.</summary>
    private enum Ending : byte
    {
        /// <summary>It is counted as received, with no event.</summary>
        Count,

        /// <summary>A receiver gets it ahead of the clock.</summary>
        Receiver,

        /// <summary>A receiver gets it when it arrives.</summary>
        ReactingReceiver,

        /// <summary>A bridge passes it to the hops that are laid out after this one.</summary>
        Bridge,

        /// <summary>A bridge must ask the forwarder, or count copies.</summary>
        Forwarder,
    }

    public Engine Engine { get; }

    public FlowCounters Counters { get; }

    /// <summary>A periodic or Poisson flow's next message is due.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Generate(long now, int route, int cycle)
    {
        ref var source = ref sources.At(route);
        if (source.IsPlain)
        {
            Counters.Sent(source.Series, now, source.Destinations);
            Replicate(source.FirstHop, now, now, cycle, source.Bytes);
        }
        else if (source.Pauses == 0)
        {
            GenerateSlowly(route, cycle);
        }
    }

    /// <summary>Sends one frame now. At a switch, it first passes the forwarding engine. The caller counts it.</summary>
    [MethodImpl(Hot.Path)]
    public void Send(int route, int tag, int bytes)
    {
        ref var source = ref sources.At(route);
        long now = Engine.Clock;
        if (source.FirstHop == None)
            forwarded!.Send(route, tag, bytes);
        else
            Replicate(source.FirstHop, source.IsSwitch ? PassEngine(source.Node, now) : now, now, tag, bytes);
    }

    /// <summary>A frame's last bit has reached a bridge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Forward(long now, int hop, long born, int tag, int bytes)
    {
        ref var arrived = ref hops.At(hop);
        if (arrived.Ending == Ending.Bridge)
            Replicate(arrived.FirstChild, PassEngine(arrived.Target, now), born, tag, bytes);
        else
            ForwardSlowly(hop, born, tag, bytes);
    }

    /// <summary>Gives a frame to the receiver at the end of its hop.</summary>
    [MethodImpl(Hot.Path)]
    public void Deliver(long arrival, int hop, long born, int tag, int bytes)
    {
        ref var ended = ref hops.At(hop);
        if (ended.Sink != None)
            Counters.NoteArrival(ended.Sink, born, arrival);
        receivers.At(hop)!.Receive(new Frame(hop, born, tag, bytes), ended.Target, arrival);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PriorityOf(int hop) => hops.At(hop).Priority;

    /// <summary>A port's timer has come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wake(int port, int entry) => ports.At(port).Wake(entry);

    /// <summary>How long a frame keeps its port, gap included, and how long it takes to arrive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long Occupies, long Flight) TimesOf(in Frame frame)
    {
        ref var hop = ref hops.At(frame.Hop);
        return frame.Bytes == hop.Bytes ? (hop.Occupies, hop.Flight) : ports[hop.Port].TimesOf(frame.Bytes);
    }

    /// <summary>A port has sent a frame, whose last bit will arrive at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrive(in Frame frame, long arrival, long flight) =>
        Arrive(frame.Hop, ref hops.At(frame.Hop), arrival, flight, frame.Born, frame.Tag, frame.Bytes);

    /// <summary>When a frame that reaches a node now is ready at its ports.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long PassEngine(int node, long now)
    {
        ref var bridge = ref bridges.At(node);
        return (bridge.FreeAt = Math.Max(bridge.FreeAt, now) + bridge.Service) + bridge.Latency;
    }

    /// <summary>Gives a frame to the port of a hop, and a copy to that of each of its siblings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Replicate(int index, long ready, long born, int tag, int bytes)
    {
        do
        {
            int sibling = hops.At(index).Sibling;
            Enqueue(index, ready, born, tag, bytes);
            index = sibling;
        }
        while (index != None);
    }

    /// <summary>Gives a frame to the port of one hop.</summary>
    [MethodImpl(Hot.Path)]
    private void Enqueue(int index, long ready, long born, int tag, int bytes)
    {
        ref var hop = ref hops.At(index);
        ref var port = ref portStates.At(hop.Port);
        if (ready < port.FreeAt || ready >= port.SlowFrom || bytes != hop.Bytes)
        {
            ports.At(hop.Port).Enqueue(index, ready, born, tag, bytes);
            return;
        }
        port.FreeAt = ready + hop.Occupies;
        port.Frames++;
        port.Bytes += bytes;
        Arrive(index, ref hop, ready + hop.Flight, hop.Flight, born, tag, bytes);
    }

    [MethodImpl(Hot.Path)]
    private void ForwardSlowly(int hop, long born, int tag, int bytes) => forwarded!.Forward(new Frame(hop, born, tag, bytes));

    [MethodImpl(Hot.Path)]
    private void GenerateSlowly(int route, int cycle)
    {
        ref var source = ref sources.At(route);
        if (source.IsDown)
        {
            Counters.NotSent(route, source.Series, Engine.Clock, source.Destinations);
            source.Sender?.SkipMessage();
            return;
        }
        Counters.Sent(source.Series, Engine.Clock, source.Destinations);
        if (source.Sender is { } sender)
            sender.SendMessage();
        else
            Send(route, cycle, source.Bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive(int index, ref Hop hop, long arrival, long flight, long born, int tag, int bytes)
    {
        if (hop.Ending == Ending.Count)
            Counters.Delivered(hop.Sink, born, arrival, hop.Data);
        else if (inboxes is not null)
            Stage(index, arrival, born, tag, bytes, Ranks.Arrival(flight));
        else if (hop.Ending != Ending.Receiver)
            calendar.Add(Engine.Clock, arrival, RankOf(hop.Ending, flight), index, born, tag, bytes);
        else
            Deliver(arrival, index, born, tag, bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long RankOf(Ending ending, long flight) => ending == Ending.ReactingReceiver ? Ranks.Delivery : Ranks.Arrival(flight);

    /// <summary>What the hot path needs of a route's start.</summary>
    private struct Source
    {
        public IMessageSender? Sender;

        /// <summary>None if a forwarder decides the route.</summary>
        public int FirstHop;

        public int Node, Series, Destinations, Bytes, Pauses;
        public bool IsDown, IsSwitch;

        /// <summary>Whether a message that is due goes straight to the first hop, as one frame.</summary>
        public bool IsPlain;

        public void Refresh() => IsPlain = Sender is null && FirstHop != None && Pauses == 0 && !IsDown && !IsSwitch;
    }

    /// <summary>
    /// What the hot path needs of a hop. Its children are the cached answer to where a frame goes next. The times are those of the
    /// route's usual frame, of <see cref="Bytes"/>.
    /// </summary>
    private struct Hop
    {
        public long Occupies, Flight;
        public int Port, FirstChild, Sibling;

        /// <summary>The bridge at its end, or the destination that a receiver is told.</summary>
        public int Target;

        public ushort Bytes, Data;
        public Ending Ending;
        public byte Priority;

        /// <summary>
        /// Where its arrivals count, if no receiver sees to that. A hop that ends a route has no children, so it needs no more room.
        /// </summary>
        public int Sink { readonly get => FirstChild; set => FirstChild = value; }
    }

    private struct Bridge
    {
        public long FreeAt, Service, Latency;
    }
}
