using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// A timer that can be set again and cancelled. Putting it off costs no event: the entry that is already in the calendar comes too
/// early, and schedules the next.
/// </summary>
internal sealed class SimTimer(Engine engine, Action expired, long rank = Ranks.Timer) : ITimerHandler
{
    private long newestEntryTime = Calendar.Never;
    private int handler, entries, newestEntry;

    /// <summary>When it expires; <see cref="Calendar.Never"/> if it is not running.</summary>
    public long Due { get; private set; } = Calendar.Never;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(long time)
    {
        Due = time;
        if (time < newestEntryTime)
            AddEntry();
    }

    public void Cancel() => Due = Calendar.Never;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void ITimerHandler.OnTimer(int tag)
    {
        if (tag == newestEntry)
        {
            newestEntryTime = Calendar.Never;
            if (Due > engine.Clock)
            {
                Set(Due);
            }
            else
            {
                Cancel();
                expired();
            }
        }
        // The engine holds on to a timer only while it has entries, so that those of closed connections can be collected.
        if (--entries == 0)
            engine.Unregister(handler);
    }

    [MethodImpl(Hot.Path)]
    private void AddEntry()
    {
        if (entries++ == 0)
            handler = engine.Register(this);
        newestEntryTime = Due;
        engine.ScheduleCall(handler, Due, ++newestEntry, rank);
    }
}
