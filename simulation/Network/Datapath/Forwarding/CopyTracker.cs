using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// Counts the copies of each frame whose way a forwarder decides. A destination receives the first copy to reach it, and has lost the
/// frame once none is left. On the wire, such a frame's tag is its slot here.
/// </summary>
internal sealed class CopyTracker(Datapath datapath)
{
    private readonly Pool<Tracked> pool = new();
    private readonly FlowCounters counters = datapath.Counters;
    private readonly IDeliveryTap? tap = datapath.Tap as IDeliveryTap;
    private readonly RouteState[] routes = [.. datapath.Plan.Routes.Select(route => new RouteState
    {
        IsShared = datapath.Plan.Series[route.Series].IsShared,
        IsReplicated = route.Paths is not null,
        Destinations = route.Destinations.Length,
        Data = route.Data,
    })];

    public void Attach(int route, IReceiver receiver) => routes[route].Receiver = receiver;

    public bool Reacts(int route) => routes[route].Receiver?.Reacts ?? false;

    /// <summary>Starts on a frame that is one copy so far, and returns its slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Track(int route, int tag)
    {
        int slot = pool.Rent();
        ref var tracked = ref pool[slot];
        ref var state = ref routes[route];
        (tracked.Route, tracked.Tag, tracked.Sequence) = (route, tag, state.Sent++);
        (tracked.Copies, tracked.Missing, tracked.Cause) = (1, state.Destinations, DropCause.NoPath);
        if (tracked.Reached is { } reached && reached.Length >= state.Destinations)
            reached.AsSpan(0, state.Destinations).Clear();
        else
            tracked.Reached = new bool[state.Destinations];
        state.Receiver?.Retain(tag);
        return slot;
    }

    public long SequenceOf(int slot) => pool[slot].Sequence;

    public Frame AsSent(in Frame copy) => copy with { Tag = pool[copy.Tag].Tag };

    public void AddCopies(int slot, int count) => pool[slot].Copies += count;

    /// <summary>A copy has reached a destination. It still counts as a copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Arrive(in Frame copy, int destination, long arrival)
    {
        ref var tracked = ref pool[copy.Tag];
        ref var state = ref routes[tracked.Route];
        int sink = counters.SinkOf(tracked.Route, destination);
        if (tracked.Reached![destination])
        {
            if (!state.IsReplicated)
                counters.Duplicated(sink, copy.Born);
            return;
        }
        (tracked.Reached[destination], tracked.Missing) = (true, tracked.Missing - 1);
        tap?.Delivered(AsSent(copy), arrival);
        if (state.Receiver is null)
        {
            counters.Delivered(sink, copy.Born, arrival, state.Data);
            return;
        }
        if (state.IsShared)
            counters.NoteArrival(sink, copy.Born, arrival);
        state.Receiver.Receive(AsSent(copy), destination, arrival);
    }

    /// <summary>A copy is gone: lost for a cause, or else no longer needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Discard(in Frame copy, DropCause? cause)
    {
        ref var slot = ref pool[copy.Tag];
        slot.Cause = cause ?? slot.Cause;
        if (--slot.Copies > 0)
            return;
        var tracked = slot;
        ref var state = ref routes[tracked.Route];
        for (int destination = 0; tracked.Missing > 0 && destination < state.Destinations; destination++)
        {
            if (tracked.Reached![destination])
                continue;
            if (state.Receiver is { } receiver)
                receiver.Lose(AsSent(copy), destination, tracked.Cause);
            else
                counters.Lost(tracked.Route, destination, copy.Born, tracked.Cause);
        }
        state.Receiver?.Release(tracked.Tag);
        pool.Return(copy.Tag);
    }

    private struct RouteState
    {
        public IReceiver? Receiver;
        public long Sent, Data;
        public int Destinations;
        public bool IsShared, IsReplicated;
    }

    private struct Tracked
    {
        public bool[]? Reached;
        public long Sequence;
        public int Route, Tag, Copies, Missing;

        /// <summary>What lost the latest copy to be lost.</summary>
        public DropCause Cause;
    }
}
