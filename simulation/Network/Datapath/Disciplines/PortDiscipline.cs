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
    public long AskAt { get; private set; }

    /// <summary>
    /// Whether it can hold a frame back from a free port, or must see every frame. If not, frames that find the port idle skip it.
    /// </summary>
    public virtual bool MayWait => false;

    protected IDisciplineHost Host => host;

    public static PortDiscipline For(PortConfig config, IDisciplineHost host) =>
        config.Discipline is { } create ? new UserDisciplineGuard(host, create)
        : config.Shares is { } shares ? new RoundRobin(host, shares)
        : new StrictPriority(host);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in PortFrame frame)
    {
        (Count, AskAt) = (Count + 1, frame.Ready);
        Enqueue(frame);
    }

    /// <summary>The frame to send now. If there is none, <see cref="AskAt"/> moves on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(long now, out PortFrame frame)
    {
        if (TryDequeue(now, out frame))
        {
            Count--;
            return true;
        }
        AskAt = Count == 0 ? Calendar.Never : NextTime(now);
        return false;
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

    /// <summary>Frees a waiting frame's room, and counts it as dropped.</summary>
    void Discard(in PortFrame frame, DropCause cause);
}
