using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Runs a user's <see cref="QueueDiscipline"/>, and turns each of its mistakes into an error that names it and the port.</summary>
internal sealed class UserDisciplineGuard : PortDiscipline, IDisciplinedPort
{
    /// <summary>A discipline that asks this often in a row to be woken, and sends nothing, would keep the run from ending.</summary>
    private const int MostIdleWakes = 5_000_000;

    private readonly Func<QueueDiscipline> create;
    private readonly Datapath datapath;
    private readonly (string Flow, long Deadline)[] flows;
    private readonly Pool<Held> held = new();
    private QueueDiscipline user;
    private long arrivals, sent, now;
    private int slots, idleWakes;

    public UserDisciplineGuard(IDisciplineHost host, Func<QueueDiscipline> create) : base(host)
    {
        (this.create, datapath) = (create, host.Datapath);
        var plan = datapath.Plan;
        flows = [.. plan.Routes.Select(route => (plan.Series[route.Series].Name, route.Flow.Deadline?.Picoseconds ?? 0))];
        user = Create();
        if (host.Buckets.RegulatedAt(host.Port) != 0)
            throw Mistake("may get the frames of a regulated flow, and has no asynchronous shaper. Keep one of them.");
    }

    public override bool MayWait => true;

    public string Name => user.GetType().Name;

    string IDisciplinedPort.Name => Port;

    BitRate IDisciplinedPort.Rate => datapath.Plan.Topology.Ports[Host.Port].Link!.Rate;

    RandomSource IDisciplinedPort.Random => field ??= datapath.Context.Random($"discipline at {Port}");

    private string Port => datapath.Plan.Topology.Label(Host.Port);

    /// <summary>At the end of a run, every frame must have been sent or dropped.</summary>
    public override void Finish()
    {
        if (Count > 0)
        {
            throw Mistake($"{(sent == 0 ? "never sent a frame" : "lost frames, or never sends them")}: {Count:N0} that it took "
                + $"{(Count == 1 ? "is" : "are")} still waiting when nothing is left to happen. "
                + "Return each frame from Dequeue or pass it to Drop, and let WakeAt say when to ask again.");
        }
    }

    void IDisciplinedPort.Drop(in QueuedFrame frame) => Discard(Release(frame, "dropped"), DropCause.Discipline);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Enqueue(in PortFrame frame)
    {
        int slot = held.Rent();
        (slots, now) = (Math.Max(slots, slot + 1), frame.Ready);
        held[slot] = new Held { Frame = frame, Number = ++arrivals };
        var (flow, deadline) = flows[datapath.InfoOf(frame.Frame.Hop).Route];
        var queued = new QueuedFrame(flow, frame.Priority, frame.Frame.Bytes, frame.Frame.Born, frame.Ready, deadline)
        {
            Number = arrivals,
            Slot = slot,
        };
        bool taken;
        try
        {
            taken = user.Enqueue(queued);
        }
        catch (Exception e) when (IsUsers(e))
        {
            throw Threw(nameof(user.Enqueue), e);
        }
        if (!taken)
            Discard(Release(queued, "refused"), DropCause.Discipline);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool TryDequeue(long now, out PortFrame frame)
    {
        QueuedFrame? chosen;
        this.now = now;
        try
        {
            chosen = user.Dequeue(new Time(now));
        }
        catch (Exception e) when (IsUsers(e))
        {
            throw Threw(nameof(user.Dequeue), e);
        }
        frame = chosen is { } queued ? Release(queued, "sent") : default;
        if (chosen is not null)
            (sent, idleWakes) = (sent + 1, 0);
        return chosen is not null;
    }

    protected override long NextTime(long now)
    {
        Time? wake;
        try
        {
            wake = user.WakeAt(new Time(now));
        }
        catch (Exception e) when (IsUsers(e))
        {
            throw Threw(nameof(user.WakeAt), e);
        }
        if (wake is not { Picoseconds: var time })
            return Calendar.Never;
        if (time <= now || time > Time.Horizon)
        {
            throw Mistake(
                $"sent nothing at {new Time(now)}, and asked to be woken at {wake}. Give a later instant within 36 days, or null.");
        }
        return ++idleWakes <= MostIdleWakes ? time : throw Mistake(
            $"never sends: it has been woken {MostIdleWakes:N0} times in a row, up to {new Time(now)}, while frames wait. "
            + "Return a frame from Dequeue, and let WakeAt give the instant at which one may go.");
    }

    protected override IReadOnlyList<PortFrame> RemoveAll()
    {
        List<PortFrame> all = [];
        foreach (int slot in Enumerable.Range(0, slots).Where(slot => held[slot].Number != 0))
        {
            all.Add(held[slot].Frame);
            held[slot].Number = 0;
            held.Return(slot);
        }
        user = Create();
        return all;
    }

    /// <summary>A mistake that was found while the user's code ran has its message already.</summary>
    private static bool IsUsers(Exception e) =>
        e is not (OutOfMemoryException or OperationCanceledException) && !e.Data.Contains(typeof(UserDisciplineGuard));

    private QueueDiscipline Create()
    {
        QueueDiscipline? made;
        try
        {
            made = create();
        }
        catch (Exception e) when (IsUsers(e))
        {
            throw new InputException($"The queue discipline for port {Port} could not be made: {e.GetType().Name}: {e.Message}");
        }
        if (made is not { Owner: null })
        {
            throw new InputException(
                $"Port {Port} was given "
                    + $"{(made is null ? "null for a queue discipline" : $"a {made.GetType().Name} that is already in use")}. "
                + "Make a new one each time, as in WithDiscipline(() => new Edf(), at: \"sw\").");
        }
        made.Owner = this;
        return made;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PortFrame Release(in QueuedFrame frame, string verb)
    {
        if (frame.Number == 0 || frame.Slot >= slots || held[frame.Slot].Number != frame.Number
            || held[frame.Slot].Frame.Ready != frame.Arrived.Picoseconds)
        {
            throw NotHeld(verb);
        }
        held[frame.Slot].Number = 0;
        held.Return(frame.Slot);
        return held[frame.Slot].Frame;
    }

    private InputException NotHeld(string verb) => Mistake(
        $"{verb} a frame at {new Time(now)} that does not wait there. Send or drop each frame once, and share no queue between ports.");

    private InputException Threw(string method, Exception e) =>
        Mistake($"threw in {method} at {new Time(now)}: {e.GetType().Name}: {e.Message}");

    private InputException Mistake(string what) =>
        new($"The queue discipline {Name} at port {Port} {what}") { Data = { [typeof(UserDisciplineGuard)] = true } };

    private struct Held
    {
        public PortFrame Frame;

        /// <summary>Zero while the slot is free.</summary>
        public long Number;
    }
}
