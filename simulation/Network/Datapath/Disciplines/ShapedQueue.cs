using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>One priority's queue behind its gate and its credit. It is first-come, or else ordered by eligibility time.</summary>
internal sealed class ShapedQueue(Gate gate, CreditShaper? credit, bool isRegulated)
{
    private const long Unknown = long.MinValue;

    private readonly PriorityQueue<Entry, (long Eligible, long Order)>? byEligibility = isRegulated ? new() : null;
    private long arrivals, sendAt = Unknown;
    private Entry head;
    private Fifo<Entry> firstCome;

    public int Count { get; private set; }

    public int HeadBytes => head.Frame.Frame.Bytes;

    /// <summary>Adds a frame, given how long its preamble and bytes take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in PortFrame frame, long length, long eligible)
    {
        var entry = new Entry(frame, length, eligible, arrivals++);
        if (Count++ == 0)
        {
            credit?.Wake(frame.Ready);
            (head, sendAt) = (entry, Unknown);
        }
        else
        {
            AddBehind(entry);
        }
    }

    /// <summary>The first instant from a time on at which the first frame may start. The times that are asked for never go back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long SendAt(long time) => sendAt >= time ? sendAt : sendAt = FirstStart(time, head.Length, head.Eligible);

    /// <summary>Whether a frame that came now would be the first, and could start at once.</summary>
    public bool WouldSend(long now, long length, long eligible) =>
        (Count == 0 || (isRegulated && eligible < head.Eligible)) && FirstStart(now, length, eligible) == now;

    /// <summary>Gives the port to a frame that has just come, if the queue is empty and first-come, and the frame may start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPass(long now, long length, long gap)
    {
        if (Count > 0 || isRegulated || credit?.ZeroAt > now || gate.FirstFit(now, length).Start > now)
            return false;
        credit?.Wake(now);
        credit?.Occupy(now, now + length + gap);
        return true;
    }

    /// <summary>Takes the first frame, which then has the port until the gap after it ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PortFrame Send(long now, long gap)
    {
        Occupy(now, now + head.Length + gap);
        return Remove();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Occupy(long from, long until)
    {
        credit?.Occupy(from, until);
        sendAt = Unknown;
    }

    public void Interrupt(long until)
    {
        credit?.Interrupt(until);
        sendAt = Unknown;
    }

    /// <summary>Empties it, and starts its credit afresh.</summary>
    public List<PortFrame> RemoveAll(long now)
    {
        credit?.Restart(now, isIdle: Count == 0);
        List<PortFrame> all = [];
        while (Count > 0)
            all.Add(Remove());
        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long FirstStart(long time, long length, long eligible) =>
        gate.FirstFit(Math.Max(Math.Max(time, eligible), credit?.ZeroAt ?? 0), length).Start;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBehind(Entry entry)
    {
        if (byEligibility is null)
        {
            firstCome.Enqueue(entry);
            return;
        }
        if (entry.Eligible < head.Eligible)
            (head, entry, sendAt) = (entry, head, Unknown);
        byEligibility.Enqueue(entry, (entry.Eligible, entry.Order));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PortFrame Remove()
    {
        var frame = head.Frame;
        if (--Count > 0)
            head = byEligibility is null ? firstCome.Dequeue() : byEligibility.Dequeue();
        return frame;
    }

    private readonly record struct Entry(PortFrame Frame, long Length, long Eligible, long Order);
}
