namespace TrainNetLab;

/// <summary>
/// An output port or a forwarding engine. It serves the highest rank first, and each priority in order of arrival. Priorities under round
/// robin share a rank, and only an express frame interrupts another. Times are picoseconds.
/// </summary>
internal sealed class QueueServer(string name)
{
    /// <summary>Waits are worked out for this many frame sizes a priority; a frame between two takes the safer one's.</summary>
    private const int MostSizes = 64;

    public string Name => name;

    /// <summary>How long the server may do nothing at the start of a busy period.</summary>
    public double Latency { get; init; }

    public PortConfig Config { get; init; } = PortConfig.Plain;

    /// <summary>The time of one byte on its link.</summary>
    public double ByteTime { get; init; }

    /// <summary>The bytes that can wait, of the priorities that have no room of their own; frames beyond them are dropped.</summary>
    public double Buffer { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// The frames that its line can deliver in no time: one, since a frame counts once it is whole; two if one can be cut short.
    /// </summary>
    public double LineBurst { get => field + (Config.Express == 0 ? 0 : 1); init; } = 1;

    public List<Visit> Visits { get; } = [];

    /// <summary>The servers whose arrivals depend on this one.</summary>
    public HashSet<QueueServer> Next { get; } = [];

    /// <summary>How much longer work takes if each express frame cuts another short.</summary>
    private double CutFactor => Config.Express == 0 || Visits.TrueForAll(IsExpress) ? 1
        : 1 + (Wire.CutOverhead * ByteTime / Visits.Where(IsExpress).Select(v => v.Cost).DefaultIfEmpty(double.PositiveInfinity).Min());

    public int RankOf(int priority) => (Config.IsExpress(priority) ? PortConfig.Priorities : 0)
        + (Config.Shares is { Quanta: var quanta } && quanta.ContainsKey(priority) ? quanta.Keys.Max() : priority);

    /// <summary>The visits that can be served before one of a priority that has come earlier.</summary>
    public IEnumerable<Visit> Rivals(int priority) => RankOf(priority) is var rank && Config is { Express: 0, Shares: null }
        ? Visits.Where(visit => visit.Priority >= rank)
        : Visits.Where(visit => RankOf(visit.Priority) >= rank);

    /// <summary>Each visit's longest delay, for the jitters found so far.</summary>
    public IEnumerable<(Visit Visit, double Delay)> Delays() =>
        Visits.GroupBy(visit => visit.Priority).SelectMany(level => Delays([.. level], dropping: true));

    /// <summary>The most unfinished work.</summary>
    public double Backlog() => Arrivals(Visits)?.Times(CutFactor).Backlog(Latency) ?? double.PositiveInfinity;

    /// <summary>The buffer with which no frame is dropped, in bytes. The frame being sent is not in it.</summary>
    public double BufferNeed() => BufferNeed(Visits);

    /// <summary>The priorities whose frames may find no room.</summary>
    public IEnumerable<int> MayOverflow() => Visits.GroupBy(PoolOf)
        .Where(pool => double.IsFinite(RoomOf(pool.Key)) && BufferNeed([.. pool]) > RoomOf(pool.Key))
        .SelectMany(pool => pool.Select(visit => visit.Priority)).Distinct();

    /// <summary>The share of the server's time that some traffic takes, as far as it has a limit.</summary>
    public static double Load(IEnumerable<Visit> visits) => visits
        .Where(visit => double.IsFinite(visit.Traffic.Frames))
        .Sum(visit => visit.Traffic.Frames * visit.Cost / visit.Traffic.Period);

    private bool IsExpress(Visit visit) => Config.IsExpress(visit.Priority);

    /// <summary>The priority whose own room a frame waits in; null for the shared one.</summary>
    private int? PoolOf(Visit visit) => Config.Buffers?.ContainsKey(visit.Priority) ?? false ? visit.Priority : null;

    private double RoomOf(int? pool) => pool is { } priority ? Config.Buffers![priority].Bytes : Buffer;

    /// <summary>The most work of some visits that their buffers hold.</summary>
    private double FullBuffers(IEnumerable<Visit> visits) =>
        visits.GroupBy(PoolOf).Sum(pool => RoomOf(pool.Key) * pool.Max(visit => visit.Cost / visit.Traffic.Bytes));

    private double BufferNeed(List<Visit> visits)
    {
        if (Config.Discipline is not null)
            return double.PositiveInfinity;
        double byWork = Backlog() * visits.Max(visit => visit.Traffic.Bytes / visit.Cost);
        // The waits behind a finite buffer are short because it drops, so they say nothing of the need.
        double byWait = visits.GroupBy(visit => visit.Priority)
            .SelectMany(level => Delays([.. level], dropping: false))
            .Select(pair => (pair.Visit, Wait: pair.Delay - (pair.Visit.Cost - pair.Visit.Rest)))
            .Sum(pair => pair.Wait < 0.5 ? 0 : pair.Visit.FramesIn(pair.Wait) * pair.Visit.Traffic.Bytes);
        return Math.Round(Math.Min(byWork, byWait));
    }

    private IEnumerable<(Visit Visit, double Delay)> Delays(List<Visit> level, bool dropping)
    {
        if (Config.Discipline is not null)
            return level.Select(visit => (visit, double.PositiveInfinity));
        var waits = Waits(level, dropping).ToList();
        // A frame that can be cut short is not safe once it has begun, so it counts as waiting for its own service too.
        bool canBeCut = CutFactor > 1 && !IsExpress(level[0]);

        // The smaller the frame, the more of the work is ahead of it and open to being overtaken: so the smallest is safe for all.
        var sizes = level.GroupBy(visit => visit.Cost).OrderBy(size => size.Key).ToList();
        return sizes.Chunk((sizes.Count + MostSizes - 1) / MostSizes).SelectMany(chunk =>
        {
            double cost = canBeCut ? 0 : chunk[0].Key;
            double wait = waits.Select(waitFor => waitFor(cost)).DefaultIfEmpty(double.PositiveInfinity).Min();
            return chunk.SelectMany(size => size).Select(visit => (visit, Math.Max(wait + cost, visit.Cost) - visit.Rest));
        });
    }

    /// <summary>Each argument that bounds the wait of one priority's frames, as a function of a frame's own cost.</summary>
    private IEnumerable<Func<double, double>> Waits(List<Visit> level, bool dropping)
    {
        int priority = level[0].Priority, rank = RankOf(priority);
        var rivals = Rivals(priority).ToList();
        double factor = IsExpress(level[0]) ? 1 : CutFactor;
        double blocking = Latency + Visits.Where(visit => RankOf(visit.Priority) < rank).Select(HoldsUp).DefaultIfEmpty().Max();
        // However much arrives, an admitted frame finds no more than the frames that have begun and full buffers, itself included.
        double begun = Latency + (Visits.Max(visit => visit.Cost) * (factor > 1 ? 2 * factor : 1));
        var own = Arrivals(level);

        // Whatever the order within a rank, it is no worse than coming last.
        if (Arrivals(rivals.Where(visit => visit.Priority != priority))?.Times(factor) is { } others)
        {
            var (service, afterBegun) = (new LeftoverService(others, blocking), new LeftoverService(others, begun));
            double busy = Arrivals(rivals)?.Times(factor).BusyPeriod(blocking) ?? double.PositiveInfinity;
            if (own is not null)
                yield return cost => service.LongestWait(own, cost, busy);
            if (dropping && FullBuffers(rivals) is < double.PositiveInfinity and var full)
                yield return cost => afterBegun.TimeFor(Math.Max(0, (full * factor) - cost));
        }

        var above = rivals.FindAll(visit => RankOf(visit.Priority) > rank);
        if (above.Count + level.Count == rivals.Count || Arrivals(above)?.Times(factor) is not { } higher)
            yield break;
        var turns = RoundRobinService.Of(Config.Shares!, level, rivals.Except(above).Except(level));
        var shared = new LeftoverService(higher, begun + turns.Latency);
        if (own?.Times(turns.Stretch) is { } stretched)
            yield return cost => shared.LongestWait(stretched, cost * turns.Stretch, double.PositiveInfinity);
        // A frame that joins a queue in the middle of its turn may wait for one more round.
        if (dropping && (FullBuffers(above) * factor) + (FullBuffers(level) * turns.Stretch) is < double.PositiveInfinity and var ahead)
            yield return _ => shared.TimeFor(ahead + turns.Round);

        // An express frame waits for at most the longest frame that cannot be cut.
        double HoldsUp(Visit visit) => IsExpress(level[0]) && !IsExpress(visit)
            ? Math.Min(visit.Cost, Math.Ceiling((Wire.SmallestPiece + Wire.SmallestFrame - 1 + Wire.Preamble + Wire.Gap) * ByteTime))
            : visit.Cost;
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
