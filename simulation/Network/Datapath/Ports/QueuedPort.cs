using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>An Ethernet port's buffer and timer, and the way of frames into and out of its queue disciplines.</summary>
internal abstract class QueuedPort : OutputPort, IDisciplineHost
{
#pragma warning disable CA1051, IDE1006 // A mutable struct, which a property would copy.
    protected PortBuffer Buffer;
#pragma warning restore CA1051, IDE1006

    // A timer for when the port has something to do and no frame comes first. It works as a SimTimer does, with fewer calls.
    private long due, newestEntryTime = Calendar.Never;
    private int newestEntry;

    private readonly IQueueTap? tap;

    protected QueuedPort(Datapath datapath, PortState[] states, int index, StreamBuckets buckets)
        : base(datapath, states, index, buckets.PolicesAfter(index) ? buckets : null)
    {
        var plan = datapath.Plan;
        (Buffer, Buckets, tap) = (new PortBuffer(plan, index), buckets, datapath.Tap as IQueueTap);
        NeedsTimer = datapath.Tap is not null || NextCrash != Calendar.Never || plan.ConfigOf(index).Discipline is not null
            || plan.Topology.Outgoing[plan.Topology.Ports[index].To].Count > 1;
    }

    public StreamBuckets Buckets { get; }

    public override int WaitingFrames => Buffer.Frames;

    Datapath IDisciplineHost.Datapath => Datapath;

    int IDisciplineHost.Port => Index;

    /// <summary>
    /// Whether anything waits to hear of its frames. If they are only counted, at a node that no other port leads to, the port need not
    /// keep up with the clock: it catches up when its next frame comes, or the run ends.
    /// </summary>
    protected bool NeedsTimer { get; private set; }

    public override PortCounts Counts() => base.Counts() with { PeakBytes = Buffer.PeakBytes };

    public override void Finish() => Advance(Calendar.Never - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Wake(int entry)
    {
        if (!Expires(entry))
            return;
        Advance(Now);
        Settle();
    }

    public override void CatchUp(long time)
    {
        Advance(time);
        Settle();
    }

    public void Discard(in PortFrame frame, DropCause cause)
    {
        Buffer.Remove(frame.Priority, frame.Frame.Bytes);
        DropWaiting(frame, Now, cause);
    }

    /// <summary>Drops a frame that waits until some time.</summary>
    protected void DropWaiting(in PortFrame frame, long until, DropCause cause)
    {
        tap?.Discarded(Index, frame, until);
        Datapath.Drop(frame.Frame, cause);
    }

    /// <summary>Does all that the port does up to a time. Every frame that is ready before then has been admitted.</summary>
    protected abstract void Advance(long time);

    /// <summary>Sets the timer for what the port does next, and says whether frames may pass it by.</summary>
    protected abstract void Settle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void WakeAt(long time)
    {
        due = time;
        if (time < newestEntryTime && !Datapath.RunsInStages)
            AddEntry();
    }

    /// <summary>Whether an entry that has come means that the timer has expired.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool Expires(int entry)
    {
        if (entry != newestEntry)
            return false;
        newestEntryTime = Calendar.Never;
        if (due <= Now)
            return true;
        WakeAt(due);
        return false;
    }

    /// <summary>Queues a frame, or drops it for want of room. The caller then sends what may go, and notes the queue's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool TryQueue(PortDiscipline discipline, in PortFrame frame, bool isPortFree)
    {
        if (!Buffer.Fits(frame.Priority, frame.Frame.Bytes) && !discipline.TakesWithoutRoom(frame, isPortFree))
        {
            Datapath.Drop(frame.Frame, DropCause.FullBuffer);
            return false;
        }
        Buffer.Add(frame.Priority, frame.Frame.Bytes);
        discipline.Add(frame);
        NeedsTimer = NeedsTimer || !Datapath.IsOnlyCounted(frame.Frame.Hop);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void NoteQueue(long time)
    {
        if (time >= Warmup)
            Buffer.NotePeak();
        tap?.Queued(Index, time, Buffer.Bytes);
        if (Buffer.Frames > 0)
            Datapath.Backlog.Check(Buffer.Frames);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool TryTake(PortDiscipline discipline, long now, out PortFrame frame)
    {
        if (!discipline.TryTake(now, out frame))
            return false;
        Buffer.Remove(frame.Priority, frame.Frame.Bytes);
        return true;
    }

    [MethodImpl(Hot.Path)]
    private void AddEntry() => Datapath.Engine.ScheduleCall(Index, newestEntryTime = due, ++newestEntry, Ranks.Port);
}
