using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// Counts the copies of each frame whose way a forwarder decides. A destination receives the first copy to reach it, and has lost the
/// frame once none is left. On the wire, such a frame's tag is its slot here.
/// </summary>
internal sealed class CopyTracker(Datapath datapath)
{
    /// <summary>PRP and HSR forget a frame after this time, or after half a turn of their 16-bit count.</summary>
    public const long EntryLifetime = 400 * Time.PerSecond / 1_000;

    public const int MostRemembered = 1 << 15;

    private const long NotReached = -1;

    private readonly Pool<Tracked> pool = new();
    private readonly int[] numberings = ReplicationRules.Numberings(datapath.Plan);
    private readonly FlowCounters counters = datapath.Counters;
    private readonly IDeliveryTap? tap = datapath.Tap as IDeliveryTap;
    private readonly RouteState[] routes = [.. datapath.Plan.Routes.Select(route => new RouteState
    {
        IsShared = datapath.Plan.Series[route.Series].IsShared,
        Mode = route.Paths is null ? null : route.Flow.Redundancy,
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
        (tracked.Route, tracked.Tag, tracked.Sequence) = (route, tag, routes[numberings[route]].Sent++);
        (tracked.Copies, tracked.Missing, tracked.Cause) = (1, state.Destinations, null);
        if (tracked.ReachedAt is null || tracked.ReachedAt.Length < state.Destinations)
            tracked.ReachedAt = new long[state.Destinations];
        tracked.ReachedAt.AsSpan(0, state.Destinations).Fill(NotReached);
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
        if (tracked.ReachedAt![destination] is not NotReached and var first)
        {
            bool isForgotten = arrival - first > EntryLifetime
                || routes[numberings[tracked.Route]].Sent - tracked.Sequence > MostRemembered;
            // A copy that gets here under UniPRP has passed its discard.
            if (state.Mode is null or RedundancyMode.UniPrp || (state.Mode != RedundancyMode.Frer && isForgotten))
                counters.Duplicated(sink, copy.Born);
            return;
        }
        (tracked.ReachedAt[destination], tracked.Missing) = (arrival, tracked.Missing - 1);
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
        slot.Cause = cause == DropCause.Discarded ? slot.Cause ?? cause : cause ?? slot.Cause;
        if (--slot.Copies > 0)
            return;
        var tracked = slot;
        ref var state = ref routes[tracked.Route];
        for (int destination = 0; tracked.Missing > 0 && destination < state.Destinations; destination++)
        {
            if (tracked.ReachedAt![destination] != NotReached)
                continue;
            counters.NoteLoss(tracked.Route, destination);
            if (state.Receiver is { } receiver)
                receiver.Lose(AsSent(copy), destination, tracked.Cause ?? DropCause.NoPath);
            else
                counters.Lost(tracked.Route, destination, copy.Born, tracked.Cause ?? DropCause.NoPath);
        }
        state.Receiver?.Release(tracked.Tag);
        pool.Return(copy.Tag);
    }

    private struct RouteState
    {
        public IReceiver? Receiver;
        public long Sent, Data;
        public int Destinations;
        public bool IsShared;
        public RedundancyMode? Mode;
    }

    private struct Tracked
    {
        public long[]? ReachedAt;
        public long Sequence;
        public int Route, Tag, Copies, Missing;

        /// <summary>What lost the latest copy to be lost.</summary>
        public DropCause? Cause;
    }
}
