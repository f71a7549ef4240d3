using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// Carries frames over links and through bridges. This part is the hot path: a frame that finds its port idle. A forwarding engine
/// and a port are each a "busy until" time. Frames reach a port in the order in which they reached its switch, so one event a hop
/// is enough, and the last hop needs none.
/// </summary>
internal sealed partial class Fabric
{
    private const int None = -1;

    private readonly Engine engine;
    private readonly Calendar calendar;
    private readonly Ledger ledger;
    private readonly Source[] sources;
    private readonly Hop[] hops;
    private readonly Line[] lines;
    private readonly Bridge[] bridges;
    private readonly IReceiver?[] receivers;

    private enum Ending : byte
    {
        Bridge,
        Count,
        Receiver,
        Reaction,
    }

    /// <summary>A periodic or Poisson flow's next message is due.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Bear(long now, int route, int cycle)
    {
        ref var source = ref sources[route];
        if (source.Blocks != 0)
            return;
        ledger.Sent(source.Series, now, source.Destinations);
        if (source.Parcels is null)
            Fan(source.FirstHop, now, now, cycle, source.Bytes);
        else
            source.Parcels.Bear();
    }

    /// <summary>Sends one frame now. The caller counts it.</summary>
    [MethodImpl(Hot.Path)]
    public void Send(int route, int tag, int bytes) => Fan(sources[route].FirstHop, engine.Clock, engine.Clock, tag, bytes);

    /// <summary>A frame's last bit has reached a bridge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Forward(long now, int hop, long born, int tag, int bytes)
    {
        ref var arrived = ref hops[hop];
        ref var bridge = ref bridges[arrived.Target];
        long done = bridge.FreeAt = Math.Max(bridge.FreeAt, now) + bridge.Service;
        Fan(arrived.FirstChild, done + bridge.Latency, born, tag, bytes);
    }

    /// <summary>A frame's last bit has reached a receiver that reacts to it.</summary>
    [MethodImpl(Hot.Path)]
    public void Hand(long now, int hop, long born, int tag, int bytes) => receivers[hop]!.Receive(new Frame(hop, born, tag, bytes), now);

    /// <summary>Gives a frame to the port of a hop, and a copy to that of each of its siblings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fan(int index, long ready, long born, int tag, int bytes)
    {
        do
            index = Offer(index, ready, born, tag, bytes);
        while (index != None);
    }

    /// <summary>Gives a frame to the port of one hop, and returns the hop's next sibling.</summary>
    [MethodImpl(Hot.Path)]
    private int Offer(int index, long ready, long born, int tag, int bytes)
    {
        ref var hop = ref hops[index];
        ref var line = ref lines[hop.Port];
        if (ready >= line.FreeAt && ready < line.WatchFrom && bytes == hop.Bytes)
        {
            line.FreeAt = ready + hop.Occupies;
            line.Frames++;
            line.Bytes += bytes;
            Arrive(index, ref hop, ready + hop.Flight, born, tag, bytes);
        }
        else
        {
            Admit(index, ready, born, tag, bytes);
        }
        return hop.Sibling;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive(int index, ref Hop hop, long arrival, long born, int tag, int bytes)
    {
        if (hop.Ending == Ending.Count)
            ledger.Received(hop.Target, born, arrival, hop.Data);
        else if (hop.Ending != Ending.Receiver)
            calendar.Add(engine.Clock, arrival, hop.Rank, index, born, tag, bytes);
        else
            Hand(arrival, index, born, tag, bytes);
    }

    /// <summary>What the hot path needs of a route's start.</summary>
    private struct Source
    {
        public Parcels? Parcels;
        public int FirstHop, Series, Destinations, Bytes, Blocks;
    }

    /// <summary>What the hot path needs of a hop. The times are those of the route's usual frame, of <see cref="Bytes"/>.</summary>
    private struct Hop
    {
        public long Occupies, Flight;
        public int Port, FirstChild, Sibling;

        /// <summary>The bridge at its end, or the series in which an arrival counts.</summary>
        public int Target;
        public ushort Bytes, Data, Rank;
        public Ending Ending;
        public byte Priority;
    }

    /// <summary>What the hot path needs of a port. Frames from <see cref="WatchFrom"/> on take the slow path.</summary>
    private struct Line
    {
        public long FreeAt, WatchFrom, Frames, Bytes;
    }

    private struct Bridge
    {
        public long FreeAt, Service, Latency;
    }
}
