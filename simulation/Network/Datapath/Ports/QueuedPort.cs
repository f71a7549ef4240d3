using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>An Ethernet port's buffer and timer, and the way of frames into and out of its queue disciplines.</summary>
internal abstract class QueuedPort : OutputPort, IDisciplineHost
{
#pragma warning disable CA1051, IDE1006 // A mutable struct, which a property would copy.
    protected PortBuffer Buffer;
#pragma warning restore CA1051, IDE1006

    protected QueuedPort(Datapath datapath, PortState[] states, int index, StreamBuckets buckets)
        : base(datapath, states, index, buckets.PolicesAfter(index) ? buckets : null) =>
        (Buffer, Buckets) = (new PortBuffer(datapath.Plan, index), buckets);

    public StreamBuckets Buckets { get; }

    public override int WaitingFrames => Buffer.Frames;

    Datapath IDisciplineHost.Datapath => Datapath;

    int IDisciplineHost.Port => Index;

    /// <summary>Calls <see cref="Advance"/> when the port has something to do and no frame comes first.</summary>
    protected SimTimer Timer => field ??= new SimTimer(Datapath.Engine, Wake, Ranks.Port);

    public override PortCounts Counts() => base.Counts() with { PeakBytes = Buffer.PeakBytes };

    public void Discard(in PortFrame frame, DropCause cause)
    {
        Buffer.Remove(frame.Priority, frame.Frame.Bytes);
        Datapath.Drop(frame.Frame, cause);
    }

    /// <summary>Does all that the port does up to a time. Every frame that is ready before then has been admitted.</summary>
    protected abstract void Advance(long time);

    /// <summary>Sets the timer for what the port does next, and says whether frames may pass it by.</summary>
    protected abstract void Settle();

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
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void NoteQueue(long time)
    {
        if (time >= Warmup)
            Buffer.NotePeak();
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Wake()
    {
        Advance(Now);
        Settle();
    }
}
