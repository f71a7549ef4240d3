using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>The part of a port that only a frame which waits, or is watched, comes to see.</summary>
internal sealed class OutputPort
{
    private readonly Link? link;
    private readonly long gap, cable, buffer, warmup, duration;
    private readonly IReadOnlyList<(long From, long Until)> outages;
    private readonly RandomSource? losses;
    private Queue<(long Start, int Bytes)>? timetable;
    private Queue<(Frame Frame, long Ready)>?[]? classes;
    private uint prioritiesCarried, prioritiesWaiting;
    private long waitingBytes;
    private int outage;
    private (long Frames, long Bytes)? atWarmup, atEnd;

    public OutputPort(Plan plan, int index, IReadOnlyList<(long From, long Until)> outages, Func<string, RandomSource> random)
    {
        var port = plan.Topology.Ports[index];
        (link, this.outages) = (port.Link, outages);
        (gap, cable) = link is null ? (0, 0) : (Wire.GapTime(link.Rate), link.CableDelay.Picoseconds);
        buffer = plan.Topology.Nodes[port.From].Buffer?.Bytes ?? long.MaxValue;
        (warmup, duration) = (plan.Scenario.Warmup.Picoseconds, plan.Scenario.Duration.Picoseconds);
        losses = link?.LossRate > 0 ? random($"losses {plan.Topology.Label(index)}") : null;
        atWarmup = warmup == 0 ? (0, 0) : null;
    }

    /// <summary>The radio that sends for this port; null on Ethernet.</summary>
    public WifiStation? Station { get; set; }

    /// <summary>Whether frames can overtake each other here. If not, a frame's start is known as soon as it is admitted.</summary>
    public bool Reorders => !BitOperations.IsPow2(prioritiesCarried);

    /// <summary>Whether frames wait for a choice.</summary>
    public bool HasChoice => prioritiesWaiting != 0;

    /// <summary>Whether the calendar holds an event for this port's next choice.</summary>
    public bool WillChoose { get; set; }

    public int WaitingFrames { get; private set; }

    public long PeakBytes { get; private set; }

    /// <summary>The earliest start at which <see cref="Fate"/> has something to do.</summary>
    public long NextConcern => losses is not null || link is null ? long.MinValue : Math.Min(
        atWarmup is null ? warmup : atEnd is null ? duration : Fabric.LatestStart,
        outage < outages.Count ? outages[outage].From - TimesOf(Wire.LargestFrame).Flight : long.MaxValue);

    public void Carries(int priority) => prioritiesCarried |= 1u << priority;

    /// <summary>How long a frame keeps the port, and how long it takes to arrive.</summary>
    public (long Occupies, long Flight) TimesOf(int bytes)
    {
        long time = link is null ? 0 : Wire.FrameTime(link.Rate, bytes);
        return (time + gap, time + cable);
    }

    /// <summary>
    /// Takes room in a first-come queue for a frame that waits from <paramref name="ready"/> to <paramref name="start"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryBook(long ready, long start, int bytes)
    {
        timetable ??= new();
        while (timetable.TryPeek(out var first) && first.Start <= ready)
            Release(timetable.Dequeue().Bytes);
        if (!TryReserve(ready, bytes))
            return false;
        timetable.Enqueue((start, bytes));
        return true;
    }

    /// <summary>Queues a frame until it is chosen.</summary>
    public bool TryHold(in Frame frame, long ready, int priority)
    {
        if (!TryReserve(ready, frame.Bytes))
            return false;
        ((classes ??= new Queue<(Frame, long)>[8])[priority] ??= new()).Enqueue((frame, ready));
        prioritiesWaiting |= 1u << priority;
        return true;
    }

    /// <summary>The rule by which a port chooses: highest priority first, then first come.</summary>
    public (Frame Frame, long Ready) Choose()
    {
        int priority = BitOperations.Log2(prioritiesWaiting);
        var queue = classes![priority]!;
        var chosen = queue.Dequeue();
        if (queue.Count == 0)
            prioritiesWaiting &= ~(1u << priority);
        Release(chosen.Frame.Bytes);
        return chosen;
    }

    /// <summary>Notes the port's counters as the counted time starts and ends, and says what loses this frame, if anything does.</summary>
    public DropCause? Fate(long start, long arrival, long frames, long bytes)
    {
        if (start >= warmup)
            atWarmup ??= (frames, bytes);
        if (start >= duration)
            atEnd ??= (frames, bytes);
        while (outage < outages.Count && outages[outage].Until <= start)
            outage++;
        bool unlucky = losses?.Chance(link!.LossRate) ?? false;
        return outage < outages.Count && outages[outage].From <= arrival ? DropCause.Outage : unlucky ? DropCause.LinkLoss : null;
    }

    /// <summary>What started in the counted time, given the port's counters at the end of the run.</summary>
    public PortCounts Counts(long frames, long bytes)
    {
        var (from, to) = (atWarmup ?? (frames, bytes), atEnd ?? (frames, bytes));
        return new PortCounts(to.Frames - from.Frames, to.Bytes - from.Bytes, PeakBytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReserve(long ready, int bytes)
    {
        if (bytes > buffer - waitingBytes)
            return false;
        waitingBytes += bytes;
        WaitingFrames++;
        if (ready >= warmup)
            PeakBytes = Math.Max(PeakBytes, waitingBytes);
        return true;
    }

    private void Release(int bytes)
    {
        waitingBytes -= bytes;
        WaitingFrames--;
    }
}

/// <summary>The frames and bytes that a port began to send in the counted time, and the most bytes that waited at it.</summary>
internal readonly record struct PortCounts(long Frames, long Bytes, long PeakBytes);
