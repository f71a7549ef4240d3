namespace TrainNetLab;

/// <summary>
/// An output port or a forwarding engine: it serves the highest priority first, each priority in order of arrival, and never
/// interrupts a frame. Times are picoseconds.
/// </summary>
internal sealed class QueueServer(string name)
{
    /// <summary>Waits are worked out for this many frame sizes a priority; a frame between two takes the safer one's.</summary>
    private const int MostSizes = 64;

    public string Name => name;

    /// <summary>How long the server may do nothing at the start of a busy period.</summary>
    public double Latency { get; init; }

    /// <summary>The bytes that can wait; frames beyond them are dropped.</summary>
    public double Buffer { get; init; } = double.PositiveInfinity;

    /// <summary>The frames that its line can deliver in no time: one, since a frame counts only once it is whole.</summary>
    public double LineBurst { get; init; } = 1;

    public List<Visit> Visits { get; } = [];

    /// <summary>The servers whose arrivals depend on this one.</summary>
    public HashSet<QueueServer> Next { get; } = [];

    /// <summary>Each visit's longest delay, for the jitters found so far.</summary>
    public IEnumerable<(Visit Visit, double Delay)> Delays() =>
        Visits.GroupBy(visit => visit.Priority).SelectMany(level => Delays(level.Key, [.. level]));

    /// <summary>The most unfinished work.</summary>
    public double Backlog() => Arrivals(Visits)?.Backlog(Latency) ?? double.PositiveInfinity;

    /// <summary>The buffer with which no frame is dropped, in bytes. The frame being sent is not in it.</summary>
    public double BufferNeed()
    {
        double byWork = Backlog() * Visits.Max(visit => visit.Traffic.Bytes / visit.Cost);
        // The waits behind a finite buffer are short because it drops, so they say nothing of the need.
        double byWait = Visits.GroupBy(visit => visit.Priority)
            .SelectMany(level => Delays(level.Key, [.. level], dropping: false))
            .Select(pair => (pair.Visit, Wait: pair.Delay - (pair.Visit.Cost - pair.Visit.Rest)))
            .Sum(pair => pair.Wait < 0.5 ? 0 : pair.Visit.FramesIn(pair.Wait) * pair.Visit.Traffic.Bytes);
        return Math.Round(Math.Min(byWork, byWait));
    }

    /// <summary>The share of the server's time that traffic with a limit takes, from a priority upwards.</summary>
    public double Load(int priority = int.MinValue) => Visits
        .Where(visit => visit.Priority >= priority && double.IsFinite(visit.Traffic.Frames))
        .Sum(visit => visit.Traffic.Frames * visit.Cost / visit.Traffic.Period);

    private IEnumerable<(Visit Visit, double Delay)> Delays(int priority, List<Visit> level, bool dropping = true)
    {
        if (Arrivals(Visits.Where(visit => visit.Priority > priority)) is not { } higher)
            return level.Select(visit => (visit, double.PositiveInfinity));

        double blocking = Latency + Visits.Where(visit => visit.Priority < priority).Select(v => v.Cost).DefaultIfEmpty().Max();
        var own = Arrivals(level);
        double busy = Arrivals(Visits.Where(visit => visit.Priority >= priority))?.BusyPeriod(blocking) ?? double.PositiveInfinity;
        var service = new LeftoverService(higher, blocking);

        // However much arrives, an admitted frame finds no more than the frame being sent and a full buffer, itself included.
        var afterOneFrame = dropping && double.IsFinite(Buffer) ? new LeftoverService(higher, Latency + Visits.Max(v => v.Cost)) : null;
        double fullBuffer = Buffer * Visits.Where(visit => visit.Priority >= priority).Max(v => v.Cost / v.Traffic.Bytes);

        // The smaller the frame, the more of the work is ahead of it and open to being overtaken: so the smallest is safe for all.
        var sizes = level.GroupBy(visit => visit.Cost).OrderBy(size => size.Key).ToList();
        return sizes.Chunk((sizes.Count + MostSizes - 1) / MostSizes).SelectMany(chunk =>
        {
            double cost = chunk[0].Key;
            double wait = own is null ? double.PositiveInfinity : service.LongestWait(own, cost, busy);
            wait = Math.Min(wait, afterOneFrame?.TimeFor(Math.Max(0, fullBuffer - cost)) ?? wait);
            return chunk.SelectMany(size => size).Select(visit => (visit, Math.Max(wait + cost, visit.Cost) - visit.Rest));
        });
    }

    /// <summary>The sum of some visits' arrivals, with those from one line capped together by it; null if it has no limit.</summary>
    private static ArrivalCurve? Arrivals(IEnumerable<Visit> visits)
    {
        List<ArrivalCurve.Change> total = [];
        foreach (var group in visits.GroupBy(visit => visit.Line?.Server))
        {
            var unlimited = group.Where(visit => visit.IsUnlimited).GroupBy(visit => visit.Bottleneck?.Line.Server)
                .Select(sharing => Bucket(sharing, visit => visit.Bottleneck)).ToList();
            List<ArrivalCurve.Change>? changes = unlimited.Contains(null) ? null
                : [.. group.Where(visit => !visit.IsUnlimited).SelectMany(v => v.Arrivals()), .. unlimited.Select(bucket => bucket!.Value)];
            if (Bucket(group, visit => visit.LineCap) is { } line)
                changes = changes is null ? [line] : [.. ArrivalCurve.Of(changes).CappedBy(line.Jump, line.Bend)];
            if (changes is null)
                return null;
            total.AddRange(changes);
        }
        return ArrivalCurve.Of(total);
    }

    /// <summary>The token bucket over visits that crossed one line; null if they did not, or may have bunched without limit.</summary>
    private static ArrivalCurve.Change? Bucket(IGrouping<QueueServer?, Visit> visits, Func<Visit, Cap?> capOf)
    {
        if (visits.Key is not { } line)
            return null;
        var caps = visits.Select(visit => (visit.Cost, Cap: capOf(visit)!.Value)).ToList();
        double squeeze = caps.Max(x => x.Cap.Most) - caps.Min(x => x.Cap.Least), slope = caps.Max(x => x.Cost / x.Cap.Line.Cost);
        return double.IsFinite(squeeze) ? new(0, (line.LineBurst * caps.Max(x => x.Cost)) + (slope * squeeze), slope) : null;
    }
}
