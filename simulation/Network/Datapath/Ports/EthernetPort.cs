using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// A port that sends whole frames. Where no frame can overtake another, each is given its start as it is admitted, and waiting costs no
/// event. Otherwise frames wait in a queue discipline, which is asked whenever the port is free.
/// </summary>
internal sealed class EthernetPort : QueuedPort
{
    private const int NoPriority = -1;

    private readonly bool mayWait;
    private Fifo<(long Start, int Bytes)> booked;
    private PortDiscipline? discipline;

    /// <summary>The priority whose frames are given their starts at once, for as long as no other has had to wait.</summary>
    private readonly int bookedPriority;

    /// <summary>
    /// Makes a port, given a bit for each priority that it carries from the start, and for each that it may come to carry.
    /// </summary>
    public EthernetPort(Datapath datapath, PortState[] states, int index, StreamBuckets buckets, uint inUse, uint possible)
        : base(datapath, states, index, buckets)
    {
        var config = datapath.Plan.ConfigOf(index);
        int highest = BitOperations.Log2(possible);
        bookedPriority = (inUse & ~(1u << highest)) == 0 ? highest : NoPriority;
        if (config is { Discipline: null, Shares: null, IsShaped: false } && buckets.RegulatedAt(index) == 0)
            return;
        discipline = PortDiscipline.For(config, this);
        mayWait = discipline.MayWait;
        Settle();
    }

    public override string DisciplineClause => discipline is UserDisciplineGuard user ? $", under the queue discipline {user.Name}" : "";

    // These two repeat the base's, so that all that they call is inlined.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Enqueue(int hop, long ready, long born, int tag, int bytes)
    {
        if (IsUpFor(hop, ready, born, tag, bytes, out var frame))
            Admit(frame);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Wake(int entry)
    {
        if (!Expires(entry))
            return;
        Advance(Now);
        Settle();
    }

    public override void Crash()
    {
        State.FreeAt = Math.Min(State.FreeAt, Now);
        discipline?.Clear();
        Settle();
    }

    public override void Finish()
    {
        base.Finish();
        discipline?.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    protected override void Admit(in PortFrame frame)
    {
        Advance(frame.Ready);
        bool isFree = frame.Ready >= State.FreeAt;
        if (isFree && (mayWait ? discipline!.TryPass(frame) : discipline is not { Count: > 0 }))
        {
            Transmit(frame, frame.Ready);
        }
        else
        {
            ReleaseBooked(frame.Ready);
            if (discipline is null && frame.Priority == bookedPriority)
            {
                Book(frame);
            }
            else if (TryQueue(discipline ??= new StrictPriority(this), frame, isFree))
            {
                Advance(frame.Ready);
                NoteQueue(frame.Ready);
            }
        }
        Settle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    protected override void Advance(long time)
    {
        while (discipline is { Count: > 0 } && Math.Max(State.FreeAt, discipline.AskAt) is var now && now <= time)
            Serve(now);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    protected override void Settle()
    {
        bool holds = discipline is { Count: > 0 };
        if (holds && NeedsTimer)
            WakeAt(Math.Max(State.FreeAt, discipline!.AskAt));
        ChoosePath(needsEveryFrame: holds || mayWait);
    }

    [MethodImpl(Hot.Path)]
    private void Serve(long now)
    {
        if (TryTake(discipline!, now, out var frame))
            Transmit(frame, now);
    }

    /// <summary>A frame takes room until it starts. One that would start after a crash takes it until then, and is lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Book(in PortFrame frame)
    {
        if (!Buffer.Fits(bookedPriority, frame.Frame.Bytes))
        {
            Datapath.Drop(frame.Frame, DropCause.FullBuffer);
            return;
        }
        long start = State.FreeAt, crash = NextCrash;
        Buffer.Add(bookedPriority, frame.Frame.Bytes);
        booked.Enqueue((Math.Min(start, crash), frame.Frame.Bytes));
        NoteQueue(frame.Ready);
        if (start < crash)
            Transmit(frame, start);
        else
            DropWaiting(frame, crash, DropCause.Outage);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReleaseBooked(long time)
    {
        while (booked.Count > 0 && booked.First.Start <= time)
            Buffer.Remove(bookedPriority, booked.Dequeue().Bytes);
    }
}
