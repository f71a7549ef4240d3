using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// What the hot path needs of a port. A frame that is ready from <see cref="SlowFrom"/> on goes to its <see cref="OutputPort"/>.
/// </summary>
internal struct PortState
{
    public long FreeAt, SlowFrom, Frames, Bytes;
}

/// <summary>A frame at a port, and when it got there.</summary>
internal readonly record struct PortFrame(Frame Frame, long Ready, int Priority);

/// <summary>The frames and bytes that a port began to send in the counted time, and the most bytes that waited at it.</summary>
internal readonly record struct PortCounts(long Frames, long Bytes, long PeakBytes)
{
    /// <summary>How often a frame was cut short.</summary>
    public long Preemptions { get; init; }

    public static PortCounts operator +(PortCounts a, PortCounts b) =>
        new(a.Frames + b.Frames, a.Bytes + b.Bytes, Math.Max(a.PeakBytes, b.PeakBytes)) { Preemptions = a.Preemptions + b.Preemptions };
}

/// <summary>
/// A port's outages, losses and counters; its subclasses add the queues. A frame that finds an idle, plain port skips it.
/// </summary>
internal abstract class OutputPort
{
    /// <summary>No frame starts later than this, so that no time overflows.</summary>
    public const long LatestStart = 2 * Time.Horizon;

    private readonly PortState[] states;
    private readonly Link? link;
    private readonly Downtime linkDowntime, nodeDowntime;
    private readonly RandomSource? losses;
    private readonly StreamBuckets? meters;
    private readonly long gap, cable, longestFlight;
    private (long Frames, long Bytes)? atWarmup, atEnd;
    private long nextCrash, nextCheck = long.MinValue;

    /// <summary>Makes a port. It has meters if the switch at the far end polices some of its frames.</summary>
    protected OutputPort(Datapath datapath, PortState[] states, int index, StreamBuckets? meters = null)
    {
        (Datapath, this.states, Index, this.meters) = (datapath, states, index, meters);
        var (context, port) = (datapath.Context, datapath.Plan.Topology.Ports[index]);
        (link, linkDowntime, nodeDowntime) = (port.Link, context.Faults.OfPort(index), context.Faults.OfNode(port.From));
        (gap, cable) = link is null ? (0, 0) : (Wire.GapTime(link.Rate), link.CableDelay.Picoseconds);
        losses = link?.LossRate > 0 ? context.Random($"losses {Label}") : null;
        (Warmup, longestFlight) = (context.Plan.Scenario.Warmup.Picoseconds, TimesOf(Wire.LargestFrame).Flight);
        PlanNextCheck(0);
        ChoosePath(needsEveryFrame: false);
    }

    public string Label => Datapath.Plan.Topology.Label(Index);

    public abstract int WaitingFrames { get; }

    /// <summary>For messages about the port: the user's discipline that it has, if any.</summary>
    public virtual string DisciplineClause => "";

    protected Datapath Datapath { get; }

    protected int Index { get; }

    protected long Warmup { get; }

    protected long Now
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Datapath.Engine.Clock;
    }

    protected ref PortState State => ref states.At(Index);

    /// <summary>When the port's node next crashes, or did if it is down now. No frame that is here now starts after that.</summary>
    protected long NextCrash
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => nextCrash > Now ? nextCrash : nextCrash = nodeDowntime.NextFailure(Now);
    }

    /// <summary>Makes each port of a plan.</summary>
    /// <param name="datapath">The datapath that is being wired.</param>
    /// <param name="states">The hot path's part of each port.</param>
    /// <param name="mayStray">Whether a route's frames may come to any port, and not only to those of its planned hops.</param>
    public static OutputPort[] AllOf(Datapath datapath, PortState[] states, Func<int, bool> mayStray)
    {
        var plan = datapath.Plan;
        var (inUse, possible) = (new uint[states.Length], new uint[states.Length]);
        uint anywhere = 0;
        for (int index = 0; index < plan.Routes.Length; index++)
        {
            var route = plan.Routes[index];
            uint priority = 1u << route.Priority;
            anywhere |= mayStray(index) ? priority : 0;
            foreach (var hop in route.Hops)
            {
                possible[hop.Port] |= priority;
                inUse[hop.Port] |= route.Flow.IsStandby ? 0 : priority;
            }
        }
        var buckets = new StreamBuckets(datapath, mayStray);
        var cells = datapath.Cells.ToDictionary(cell => plan.Topology[cell.Radio.Name]);
        var all = new OutputPort[states.Length];
        for (int index = 0; index < all.Length; index++)
        {
            var port = plan.Topology.Ports[index];
            all[index] = port.Link is null ? new WifiPort(datapath, states, index, cells.GetValueOrDefault(port.From) ?? cells[port.To])
                : plan.ConfigOf(index).Express != 0 ? new PreemptingPort(datapath, states, index, buckets)
                : new EthernetPort(datapath, states, index, buckets, inUse[index] | anywhere, possible[index] | anywhere);
        }
        return all;
    }

    /// <summary>Takes a frame. Frames come in the order of their ready times, which may lie ahead of the clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual void Enqueue(int hop, long ready, long born, int tag, int bytes)
    {
        if (IsUpFor(hop, ready, born, tag, bytes, out var frame))
            Admit(frame);
    }

    /// <summary>The port's node has gone down. All that waits is lost.</summary>
    public abstract void Crash();

    /// <summary>One of the port's entries in the calendar has come.</summary>
    public virtual void Wake(int entry)
    {
    }

    /// <summary>In a run in stages, which has no timers: does all that the port does up to a time.</summary>
    public virtual void CatchUp(long time)
    {
    }

    /// <summary>Called when nothing is left to happen.</summary>
    public virtual void Finish()
    {
    }

    /// <summary>How long a frame keeps the port, and how long it takes to arrive.</summary>
    public (long Occupies, long Flight) TimesOf(int bytes)
    {
        long time = link is null ? 0 : Wire.FrameTime(link.Rate, bytes);
        return (time + gap, time + cable);
    }

    /// <summary>What started in the counted time. Ask after the run.</summary>
    public virtual PortCounts Counts()
    {
        var (from, to) = (atWarmup ?? (State.Frames, State.Bytes), atEnd ?? (State.Frames, State.Bytes));
        return new PortCounts(to.Frames - from.Frames, to.Bytes - from.Bytes, 0);
    }

    protected abstract void Admit(in PortFrame frame);

    /// <summary>Drops a frame that would be ready only after the node has crashed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool IsUpFor(int hop, long ready, long born, int tag, int bytes, out PortFrame frame)
    {
        frame = new PortFrame(new Frame(hop, born, tag, bytes), ready, Datapath.PriorityOf(hop));
        if (ready < NextCrash)
            return true;
        Datapath.Drop(frame.Frame, DropCause.Outage);
        return false;
    }

    protected bool IsLinkDown(long time) => linkDowntime.IsDownAt(time);

    /// <summary>Sends a whole frame over the link.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Transmit(in PortFrame frame, long start)
    {
        var (occupies, flight) = Datapath.TimesOf(frame.Frame);
        ref var state = ref State;
        state.FreeAt = start + occupies;
        if (start < nextCheck)
        {
            state.Frames++;
            state.Bytes += frame.Frame.Bytes;
            Datapath.Arrive(frame.Frame, start + flight, flight);
        }
        else
        {
            LaunchWhole(frame, start, start + flight);
        }
    }

    /// <summary>Counts a frame that has been sent, and has it arrive or be lost. True if it arrives.</summary>
    [MethodImpl(Hot.Path)]
    protected bool Launch(in Transmission sent)
    {
        if (sent.Start >= LatestStart)
        {
            throw new InputException($"Scenario {Datapath.Plan.Scenario.Name} would not drain before the clock ends: frames queue for "
                + $"weeks at {Label}{DisciplineClause}. Raise its rate, or send less.");
        }
        PlanNextCheck(sent.Start);
        long outage = linkDowntime.NextFailure(sent.Start);
        bool unlucky = losses?.Chance(link!.LossRate) ?? false;
        DropCause? loss = outage <= sent.Arrival ? DropCause.Outage : unlucky ? DropCause.LinkLoss
            : meters?.TryAdmit(sent.Frame, sent.Arrival) == false ? DropCause.Policing : null;
        // A link that is down carries nothing, though its port's queue empties at the usual pace.
        if (outage > sent.Start)
        {
            State.Frames++;
            State.Bytes += sent.Frame.Bytes;
        }
        Datapath.Tap?.Sent(sent with { Loss = loss });
        if (loss is null)
            Datapath.Arrive(sent.Frame, sent.Arrival, sent.Arrival - (sent.Pieces?[^1].From ?? sent.Start));
        else
            Datapath.Drop(sent.Frame, loss.Value);
        return loss is null;
    }

    /// <summary>Says whether the next frames may take the hot path, if they find the port free.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void ChoosePath(bool needsEveryFrame) => State.SlowFrom = needsEveryFrame ? long.MinValue : nextCheck;

    // Out of line, or each caller would clear a Transmission on its stack for every frame.
    [MethodImpl(Hot.Path)]
    private void LaunchWhole(in PortFrame frame, long start, long arrival) =>
        Launch(new Transmission(frame.Frame, frame.Ready, start, arrival));

    /// <summary>
    /// Notes the counters as the counted time starts and ends, and finds the next start at which a frame must be looked at.
    /// </summary>
    private void PlanNextCheck(long start)
    {
        long duration = Datapath.Engine.Duration;
        if (start >= Warmup)
            atWarmup ??= (State.Frames, State.Bytes);
        if (start >= duration)
            atEnd ??= (State.Frames, State.Bytes);
        nextCheck = losses is not null || meters is not null || link is null || Datapath.Tap is not null ? long.MinValue : Math.Min(
            atWarmup is null ? Warmup : atEnd is null ? duration : LatestStart, linkDowntime.NextFailure(start) - longestFlight);
    }
}
