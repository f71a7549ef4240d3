using System.Runtime.CompilerServices;
using SimSharp;

namespace TrainNetLab;

/// <summary>
/// A SimSharp simulation with one clock, in picoseconds, and two event lists: SimSharp events for processes, and a
/// <see cref="Calendar"/> of structs for frames and timers. Processes stop at the end of the duration.
/// </summary>
internal sealed class Engine : Simulation
{
    private const long PicosecondsPerTick = Time.PerSecond / TimeSpan.TicksPerSecond;

    private static readonly Correction Timeouts = new(1, "SimSharp's own time-outs and clock now mean what they say.");

    // SimSharp's own queue reorders simultaneous events when it grows.
    private readonly PriorityQueue<Event, (long Time, int Priority, long Order)> processes = new();
    private readonly Pool<Registration> handlers = new();
    private long scheduled;
    private bool hasNotedTimeouts;

    public Engine(Time duration, int seed, int bucketShift) : base(DateTime.MinValue, seed)
    {
        Duration = duration.Picoseconds;
        Calendar = new Calendar(bucketShift);
    }

    /// <summary>The time in picoseconds. Only the event loop sets it.</summary>
    public long Clock { get; set; }

    /// <summary>When sources and processes stop, in picoseconds.</summary>
    public long Duration { get; }

    public Calendar Calendar { get; }

    /// <summary>When the next SimSharp event is due.</summary>
    public long NextProcessTime { get; private set; } = Calendar.Never;

    public int PendingProcessEvents => processes.Count;

    public bool IsAbandoned { get; private set; }

    /// <summary>The clock as SimSharp sees it, rounded down to its ticks of 100 ns.</summary>
    public override DateTime Now
    {
        get => new(Clock / PicosecondsPerTick);
        protected set => Clock = value.Ticks * PicosecondsPerTick;
    }

    /// <summary>A time-out that is exact to a picosecond.</summary>
    public Event Wait(Time delay)
    {
        if (delay < Time.Zero)
            throw new InputException($"A process cannot wait for {delay}. Wait for zero or more.");
        var timeout = new ExactTimeout(this);
        Enqueue(timeout, delay.Picoseconds, priority: 0);
        return timeout;
    }

    /// <summary>
    /// Gives a handler the number by which it schedules calls. For a timer that can be cancelled, see <see cref="SimTimer"/>.
    /// </summary>
    public int Register(ITimerHandler handler)
    {
        int number = handlers.Rent();
        handlers[number].Handler = handler;
        return number;
    }

    public int Register(Action<int> handler) => Register(new CallHandler(handler));

    /// <summary>Acts at a first time and then once a period, until the duration ends.</summary>
    public void Every(long first, long period, Action act)
    {
        int handler = 0;
        handler = Register(_ =>
        {
            act();
            CallAt(Clock + period);
        });
        CallAt(first);

        void CallAt(long time)
        {
            if (time < Duration)
                ScheduleCall(handler, time, 0);
        }
    }

    /// <summary>Frees the number of a handler for which no call is scheduled.</summary>
    public void Unregister(int handler)
    {
        handlers[handler].Handler = null;
        handlers.Return(handler);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ScheduleCall(int handler, long time, int tag, long rank = Ranks.Timer) =>
        Calendar.Add(Clock, time, rank, handler, 0, tag, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Call(int handler, int tag) => handlers[handler].Handler!.OnTimer(tag);

    public override void Schedule(Event @event, int priority = 0) => Enqueue(@event, 0, priority);

    public override void Schedule(TimeSpan delay, Event @event, int priority = 0)
    {
        if (delay < TimeSpan.Zero)
            throw new InputException($"A process cannot wait for {delay}. Wait for zero or more.");
        if (delay > TimeSpan.Zero && !hasNotedTimeouts)
        {
            hasNotedTimeouts = true;
            Timeouts.Note();
        }
        Enqueue(@event, Math.Min(delay.Ticks, Time.Horizon / PicosecondsPerTick) * PicosecondsPerTick, priority);
    }

    public override DateTime Peek() => processes.Count == 0 ? DateTime.MaxValue : new DateTime(NextProcessTime / PicosecondsPerTick);

    public override void StopAsync() =>
        throw new InputException("A run ends at its duration, and a process cannot stop it. End the process with \"yield break\".");

    public override void Step() => throw RunsItself();

    public override object Run(Event? stopEvent = null) => throw RunsItself();

    public override void Reset(int randomSeed) => throw RunsItself();

    public void ProcessNextEvent()
    {
        Clock = NextProcessTime;
        var next = processes.Dequeue();
        NextProcessTime = processes.TryPeek(out _, out var after) ? after.Time : Calendar.Never;
        next.Process();
    }

    /// <summary>Lets a process end the run at once, for an experiment that keeps its own results. Nothing drains.</summary>
    public void Abandon() => IsAbandoned = true;

    private static InputException RunsItself() =>
        new("The lab runs the simulation, so a process cannot run, step or reset it. Yield an event to let time pass.");

    private void Enqueue(Event @event, long delay, int priority)
    {
        if (delay >= Duration - Clock)
            return;
        processes.Enqueue(@event, (Clock + delay, priority, scheduled++));
        NextProcessTime = Math.Min(NextProcessTime, Clock + delay);
    }

    private struct Registration
    {
        public ITimerHandler? Handler;
    }

    private sealed class CallHandler(Action<int> call) : ITimerHandler
    {
        public void OnTimer(int tag) => call(tag);
    }

    private sealed class ExactTimeout : Event
    {
        public ExactTimeout(Engine engine) : base(engine) => (IsOk, IsTriggered) = (true, true);
    }
}

/// <summary>Something that acts about once a frame, which is too often for a SimSharp process.</summary>
internal interface ITimerHandler
{
    void OnTimer(int tag);
}
