using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// The queues of IEEE 802.1Q, with gates, credit-based and asynchronous shapers, and round robin. Of the queues that may send, the
/// highest does, or the one whose turn it is. If none may, it works out when one will, so a gate's changes cost no events.
/// </summary>
internal sealed class TransmissionSelection : PortDiscipline
{
    private readonly ShapedQueue?[] queues = new ShapedQueue[PortConfig.Priorities];
    private readonly Datapath datapath;
    private readonly PortConfig config;
    private readonly RoundRobin? turns;
    private readonly BitRate rate;
    private readonly long gap;
    private readonly uint regulated;
    private uint waiting;

    /// <summary>No frame that waits may start before this.</summary>
    private long nextTime = Calendar.Never;

    public TransmissionSelection(IDisciplineHost host, PortConfig config) : base(host)
    {
        (datapath, this.config, regulated) = (host.Datapath, config, host.Buckets.RegulatedAt(host.Port));
        rate = datapath.Plan.Topology.Ports[host.Port].Link!.Rate;
        gap = Wire.GapTime(rate);
        turns = config.Shares is { } shares ? new RoundRobin(shares, queues) : null;
    }

    public override bool MayWait => config.IsShaped || regulated != 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryPass(in PortFrame frame) =>
        turns is null && LengthOf(frame) is var length && CanPass(frame, length)
            && QueueOf(frame.Priority).TryPass(frame.Ready, length, gap);

    public override bool TakesWithoutRoom(in PortFrame frame, bool isPortFree)
    {
        var (bucket, now, length) = (BucketOf(frame), datapath.Engine.Clock, LengthOf(frame));
        // One that can never pass takes no room either, and is dropped for its own cause.
        if (!CanPass(frame, length)
            || (isPortFree && QueueOf(frame.Priority).WouldSend(frame.Ready, length, bucket?.EligibleAt(now, frame.Frame.Bytes) ?? now)))
        {
            return true;
        }
        // The shaper stands before the queue, so a frame that finds no room has taken its tokens.
        bucket?.Take(now, frame.Frame.Bytes);
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long FirstSend(long time)
    {
        long first = Calendar.Never;
        for (uint left = waiting; left != 0; left &= left - 1)
            first = Math.Min(first, queues[BitOperations.TrailingZeroCount(left)]!.SendAt(time));
        return first;
    }

    public override void Occupy(int priority, long from, long until) => queues[priority]!.Occupy(from, until);

    public override void Interrupt(int priority, long until)
    {
        // The credit that it gets back may let its queue send sooner.
        queues[priority]!.Interrupt(until);
        AskAt = nextTime = Math.Min(nextTime, until);
    }

    public override void Finish()
    {
        foreach (var queue in queues)
            queue?.RemoveAll(OutputPort.LatestStart);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Enqueue(in PortFrame frame)
    {
        // A port is handed a frame as its last bit reaches the switch.
        long arrival = datapath.Engine.Clock, eligible = arrival, length = LengthOf(frame);
        if (!CanPass(frame, length))
        {
            Discard(frame, DropCause.Gate);
            return;
        }
        if (BucketOf(frame) is { } bucket)
        {
            eligible = bucket.EligibleAt(arrival, frame.Frame.Bytes);
            bucket.Take(arrival, frame.Frame.Bytes);
            (datapath.Tap as IShaperTap)?.Regulated(frame, eligible);
        }
        var queue = QueueOf(frame.Priority);
        if (queue.Count == 0)
            turns?.Join(frame.Priority);
        queue.Add(frame, length, eligible);
        waiting |= 1u << frame.Priority;
        AskAt = nextTime = Math.Min(nextTime, queue.SendAt(frame.Ready));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool TryDequeue(long now, out PortFrame frame)
    {
        uint maySend = 0;
        nextTime = Calendar.Never;
        for (uint left = waiting; left != 0 && (maySend == 0 || turns is not null);)
        {
            int highest = BitOperations.Log2(left);
            long time = queues[highest]!.SendAt(now);
            (left, nextTime, maySend) = (left ^ (1u << highest), Math.Min(nextTime, time), maySend | (time == now ? 1u << highest : 0));
        }
        if (maySend == 0)
        {
            frame = default;
            return false;
        }
        int priority = turns?.Choose(maySend) ?? BitOperations.Log2(maySend);
        var queue = queues[priority]!;
        frame = queue.Send(now, gap);
        waiting &= ~(queue.Count == 0 ? 1u << priority : 0);
        turns?.Sent(priority);
        AskAt = nextTime = FirstSend(now);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override long NextTime(long now) => nextTime;

    protected override IReadOnlyList<PortFrame> RemoveAll()
    {
        (waiting, nextTime) = (0, Calendar.Never);
        turns?.Clear();
        return [.. queues.SelectMany(queue => queue?.RemoveAll(datapath.Engine.Clock) ?? [])];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long LengthOf(in PortFrame frame) => datapath.TimesOf(frame.Frame).Occupies - gap;

    /// <summary>Planning has checked the planned frames. Others come from processes, from standby flows, or by another way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanPass(in PortFrame frame, long length) =>
        config.Gates is not { } gates || (length <= gates[frame.Priority].Longest && (config.Express == 0
            || ShaperRules.ReleaseNeeded(config, rate, frame.Priority, frame.Frame.Bytes) <= gates.Released.Longest));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Bucket? BucketOf(in PortFrame frame) => (regulated & (1u << frame.Priority)) == 0 ? null : Host.Buckets.ShaperOf(frame.Frame);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ShapedQueue QueueOf(int priority) => queues[priority] ??= NewQueue(priority);

    private ShapedQueue NewQueue(int priority)
    {
        var gate = Gate.Of(datapath.Context, Host.Port, priority);
        Action<CreditSpan>? watch = datapath.Tap is IShaperTap tap ? span => tap.CreditRose(Host.Port, priority, span) : null;
        var credit = config.IdleSlopes?.GetValueOrDefault(priority) is { BitsPerSecond: > 0 } slope
            ? new CreditShaper(slope, rate, gate, watch)
            : null;
        return new ShapedQueue(gate, credit, isRegulated: (regulated & (1u << priority)) != 0);
    }
}

/// <summary>A tap that also sees why shapers hold frames back.</summary>
internal interface IShaperTap : IFrameTap
{
    void CreditRose(int port, int priority, CreditSpan span);

    void Regulated(in PortFrame frame, long eligible);
}
