using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// The seam for a port's queues: does a frame get in, which goes next, and if none may go, when should the port ask again?
/// </summary>
internal abstract class PortDiscipline(IDisciplineHost host)
{
    /// <summary>How many frames wait.</summary>
    public int Count { get; private set; }

    /// <summary>The earliest time at which it is worth asking for a frame.</summary>
    public long AskAt { get; protected set; }

    /// <summary>
    /// Whether it can hold a frame back from a free port, or must see every frame. If not, frames that find the port idle skip it.
    /// </summary>
    public virtual bool MayWait => false;

    protected IDisciplineHost Host => host;

    public static PortDiscipline For(PortConfig config, IDisciplineHost host) =>
        config.Discipline is { } create ? new UserDisciplineGuard(host, create)
        : config.Shares is not null || config.IsShaped || host.Buckets.RegulatedAt(host.Port) != 0 ? new TransmissionSelection(host, config)
        : new StrictPriority(host);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in PortFrame frame)
    {
        (Count, AskAt) = (Count + 1, frame.Ready);
        // The same call twice: once the type is known, the JIT inlines it.
        if (this is StrictPriority plain)
            ((PortDiscipline)plain).Enqueue(frame);
        else
            Enqueue(frame);
    }

    /// <summary>The frame to send now. If there is none, <see cref="AskAt"/> moves on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(long now, out PortFrame frame)
    {
        if (this is StrictPriority plain ? ((PortDiscipline)plain).TryDequeue(now, out frame) : TryDequeue(now, out frame))
        {
            Count--;
            return true;
        }
        AskAt = Count == 0 ? Calendar.Never : NextTime(now);
        return false;
    }

    /// <summary>A short cut for a frame that finds the port free and no other that may go. True if it goes now, unqueued.</summary>
    public virtual bool TryPass(in PortFrame frame) => false;

    /// <summary>Asked of a frame for which the buffer has no room. It needs none if it can be sent at once.</summary>
    public virtual bool TakesWithoutRoom(in PortFrame frame, bool isPortFree) => isPortFree && Count == 0;

    /// <summary>For preemption: the first instant from a time on at which a frame may start.</summary>
    public virtual long FirstSend(long time) => Count == 0 ? Calendar.Never : time;

    /// <summary>For preemption: the frame that was taken last gives the port up at this time, and its rest waits.</summary>
    public virtual void Interrupt(int priority, long until)
    {
    }

    /// <summary>For preemption: a piece of that frame has the port, its gap included.</summary>
    public virtual void Occupy(int priority, long from, long until)
    {
    }

    /// <summary>Called when nothing is left to happen.</summary>
    public virtual void Finish()
    {
    }

    /// <summary>Loses all frames, and starts afresh.</summary>
    public void Clear()
    {
        foreach (var frame in RemoveAll())
            Discard(frame, DropCause.Outage);
    }

    /// <summary>Keeps a frame, or discards it.</summary>
    protected abstract void Enqueue(in PortFrame frame);

    /// <summary>It is asked only while frames wait.</summary>
    protected abstract bool TryDequeue(long now, out PortFrame frame);

    /// <summary>After it gave no frame: a later time at which it may, or <see cref="Calendar.Never"/> for the next arrival.</summary>
    protected virtual long NextTime(long now) => Calendar.Never;

    protected abstract IReadOnlyList<PortFrame> RemoveAll();

    protected void Discard(in PortFrame frame, DropCause cause)
    {
        Count--;
        host.Discard(frame, cause);
    }
}

/// <summary>The port that a discipline serves.</summary>
internal interface IDisciplineHost
{
    Datapath Datapath { get; }

    int Port { get; }

    StreamBuckets Buckets { get; }

    /// <summary>Frees a waiting frame's room, and counts it as dropped.</summary>
    void Discard(in PortFrame frame, DropCause cause);
}
