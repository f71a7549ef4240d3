using System.Runtime.CompilerServices;
using SimSharp;

namespace TrainNetLab;

/// <summary>
/// A SimSharp simulation with one clock and two calendars: SimSharp events for processes, and structs for frames. A tick is a
/// picosecond. Within one picosecond, frames move first, then processes, then new messages are born. Processes stop at the end
/// of the duration; frames then drain.
/// </summary>
internal sealed class Engine : Simulation
{
    /// <summary>Cancellation and the size of the backlog are looked at once in this many events.</summary>
    private const int Batch = 1 << 12;

    // SimSharp's own queue reorders simultaneous events when it grows.
    private readonly PriorityQueue<Event, (long Time, int Priority, long Order)> processes = new();
    private readonly List<IAlarm> timers = [];
    private readonly long duration;
    private long nextProcess = Calendar.Never, scheduled;
    private bool abandoned;

    public Engine(Time duration, int seed, int bucketShift) : base(DateTime.MinValue, seed)
    {
        this.duration = duration.Picoseconds;
        Calendar = new Calendar(bucketShift);
    }

    /// <summary>The time in picoseconds.</summary>
    public long Clock { get; private set; }

    public Calendar Calendar { get; }

    public override DateTime Now
    {
        get => new(Math.Min(Clock, Time.Horizon));
        protected set => Clock = value.Ticks;
    }

    public Event Wait(Time delay) => delay >= Time.Zero
        ? Timeout(new TimeSpan(delay.Picoseconds))
        : throw new InputException($"A process cannot wait for {delay}. Wait for zero or more.");

    /// <summary>Gives an owner the number by which it sets timers in the frame calendar.</summary>
    public int Register(IAlarm owner)
    {
        timers.Add(owner);
        return timers.Count - 1;
    }

    public void SetTimer(int owner, long time, int tag = 0, long data = 0) => Calendar.Add(Clock, time, Ranks.Timer, owner, data, tag, 0);

    public override void Schedule(Event @event, int priority = 0) => Schedule(TimeSpan.Zero, @event, priority);

    public override void Schedule(TimeSpan delay, Event @event, int priority = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(delay.Ticks);
        if (delay.Ticks >= duration - Clock)
            return;
        processes.Enqueue(@event, (Clock + delay.Ticks, priority, scheduled++));
        nextProcess = Math.Min(nextProcess, Clock + delay.Ticks);
    }

    public override void StopAsync() =>
        throw new InputException("A run ends at its duration, and a process cannot stop it. End the process with \"yield break\".");

    public override DateTime Peek() => nextProcess == Calendar.Never ? DateTime.MaxValue : new DateTime(nextProcess);

    /// <summary>Processes the next SimSharp event.</summary>
    public override void Step()
    {
        Clock = nextProcess;
        var next = processes.Dequeue();
        nextProcess = processes.TryPeek(out _, out var after) ? after.Time : Calendar.Never;
        next.Process();
    }

    /// <summary>Lets a process end the run at once, for an experiment that keeps its own results. Nothing drains.</summary>
    public void Abandon() => abandoned = true;

    /// <summary>Runs until nothing is left to happen.</summary>
    public void Run(Births births, Fabric fabric, CancellationToken cancellation)
    {
        while (RunBatch(births, fabric))
        {
            cancellation.ThrowIfCancellationRequested();
            if (Calendar.IsFull)
                throw fabric.BacklogTooLarge();
            if (processes.Count > Limits.Backlog)
                throw new InputException($"At {new Time(Clock)}, processes wait for over {Limits.Backlog:N0} events. Start fewer.");
        }
    }

    // Optimised at once: a short run would otherwise end before tiered compilation reached its hot loop.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RunBatch(Births births, Fabric fabric)
    {
        var calendar = Calendar;
        for (int i = 0; i < Batch; i++)
        {
            long frame = calendar.NextTime, birth = births.NextTime, other = Math.Min(birth, nextProcess);
            if (frame <= other)
            {
                if (frame == Calendar.Never)
                    return false;
                Clock = frame;
                ref readonly var due = ref calendar.Take();
                if (due.Rank >= Ranks.Arrival)
                    fabric.Forward(frame, due.Hop, due.Born, due.Tag, due.Bytes);
                else if (due.Rank == Ranks.Delivery)
                    fabric.Hand(frame, due.Hop, due.Born, due.Tag, due.Bytes);
                else if (due.Rank == Ranks.Choice)
                    fabric.Choose(due.Hop);
                else
                    timers[due.Hop].Ring(due.Tag, due.Born);
            }
            else if (birth < nextProcess)
            {
                Clock = birth;
                fabric.Bear(birth, births.Take(out int cycle), cycle);
            }
            else
            {
                Step();
                if (abandoned)
                    return false;
            }
        }
        return true;
    }
}

/// <summary>Something that reacts once a frame or so, which is too often for a SimSharp process.</summary>
internal interface IAlarm
{
    void Ring(int tag, long data);
}
