namespace TrainNetLab;

/// <summary>
/// An output port or a forwarding engine. It serves the highest rank first, and each priority in order of arrival. Priorities under round
/// robin share a rank, and only an express frame interrupts another. Times are picoseconds.
/// </summary>
internal sealed class QueueServer(string name)
{
    /// <summary>Waits are worked out for this many frame sizes a priority; a frame between two takes the safer one's.</summary>
    private const int MostSizes = 64;

    private readonly List<(List<Visit> Visits, ArrivalCurve? Curve)> known = [];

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

    /// <summary>The latency of the switch that it belongs to.</summary>
    public double SwitchLatency { get; init; }

    /// <summary>How the clock that its gates follow can err.</summary>
    public ClockError Clock { get; init; }

    /// <summary>What the frames' known times of birth guarantee; null if none is known.</summary>
    public Timetable? Timetable { get; set; }

    public List<Visit> Visits { get; } = [];

    /// <summary>The servers whose arrivals depend on this one.</summary>
    public HashSet<QueueServer> Next { get; } = [];

    /// <summary>What its gates leave to each priority. Ask only once all visits are made.</summary>
    public GateService Gates => field ??= new GateService(this);

    /// <summary>The longest time from a frame's last bit, at which its eligibility is set, to this port.</summary>
    public double Passage => SwitchLatency + Visits.Max(visit => visit.Engine?.Delay ?? 0);

    /// <summary>How much longer work takes if each express frame cuts another short.</summary>
    public double CutFactor => Config.Express == 0 || Visits.TrueForAll(IsExpress) ? 1
        : 1 + (Wire.CutOverhead * ByteTime / Visits.Where(IsExpress).Select(v => v.Cost).DefaultIfEmpty(double.PositiveInfinity).Min());

    /// <summary>Whether it can be idle while frames wait.</summary>
    private bool HoldsBack => Config.IsShaped || Visits.Exists(visit => visit.Regulator is not null);

    public int RankOf(int priority) => (Config.IsExpress(priority) ? PortConfig.Priorities : 0)
        + (Config.Shares is { Quanta: var quanta } && quanta.ContainsKey(priority) ? quanta.Keys.Max() : priority);

    public List<Visit> Level(int priority) => Visits.FindAll(visit => visit.Priority == priority);

    /// <summary>The visits that can be served before one of a priority that has come earlier.</summary>
    public IEnumerable<Visit> Rivals(int priority) => RankOf(priority) is var rank && Config is { Express: 0, Shares: null }
        ? Visits.Where(visit => visit.Priority >= rank)
        : Visits.Where(visit => RankOf(visit.Priority) >= rank);

    public IEnumerable<Visit> Below(int priority) => Visits.Where(visit => RankOf(visit.Priority) < RankOf(priority));

    /// <summary>How long a frame that has begun holds a priority up. An express one waits only for what cannot be cut.</summary>
    public double HoldUp(Visit begun, int priority) => Config.IsExpress(priority) && !IsExpress(begun)
        ? Math.Min(begun.Cost, Math.Ceiling((Wire.SmallestPiece + Wire.SmallestFrame - 1 + Wire.Preamble + Wire.Gap) * ByteTime))
        : begun.Cost;

    public bool CanBeCut(int priority) => !Config.IsExpress(priority) && (CutFactor > 1 || Config.Gates?.Released.IsAlwaysOpen == false);

    /// <summary>
    /// The work of its own priority that goes before a frame. A queue in order of eligibility lets later frames in ahead.
    /// </summary>
    public ArrivalCurve? Ahead(List<Visit> level) => !IsRegulated(level) ? Arrivals(level)
        : double.IsFinite(Passage) ? Arrivals(level)?.Widened(Passage) : null;

    /// <summary>
    /// The sum of some of its visits. Adding up is most of the analysis, so each sum is kept until the jitters change. That of regulated
    /// frames also depends on this server's own delays.
    /// </summary>
    public ArrivalCurve? Arrivals(List<Visit> visits)
    {
        if (known.Find(sum => sum.Visits.SequenceEqual(visits)) is { Visits: not null } found)
            return found.Curve;
        var curve = Aggregate.Of(visits);
        if (!IsRegulated(visits))
            known.Add((visits, curve));
        return curve;
    }

    /// <summary>The delays upstream have changed.</summary>
    public void ForgetArrivals() => known.Clear();

    /// <summary>The most work of some visits that their buffers hold.</summary>
    public double FullBuffers(IEnumerable<Visit> visits) =>
        visits.GroupBy(PoolOf).Sum(pool => RoomOf(pool.Key) * Aggregate.CostOfByte(pool));

    /// <summary>Each visit's longest delay and latest departure, for the jitters found so far.</summary>
    public IEnumerable<(Visit Visit, double Delay, double Due)> Delays() => Delays(Visits, dropping: true);

    /// <summary>The most unfinished work.</summary>
    public double Backlog() => (HoldsBack ? null : Arrivals(Visits))?.Times(CutFactor).Backlog(Latency) ?? double.PositiveInfinity;

    /// <summary>The buffer with which no frame is dropped, in bytes. The frame being sent is not in it.</summary>
    public double BufferNeed() => BufferNeed(Visits);

    /// <summary>The priorities whose frames may find no room.</summary>
    public IEnumerable<int> MayOverflow() => Visits.GroupBy(PoolOf)
        .Where(pool => double.IsFinite(RoomOf(pool.Key)) && BufferNeed([.. pool]) > RoomOf(pool.Key))
        .SelectMany(pool => pool.Select(visit => visit.Priority)).Distinct();

    private static bool IsRegulated(List<Visit> level) => level.Exists(visit => visit.Regulator is not null);

    private bool IsExpress(Visit visit) => Config.IsExpress(visit.Priority);

    /// <summary>The priority whose own room a frame waits in; null for the shared one.</summary>
    private int? PoolOf(Visit visit) => Config.Buffers?.ContainsKey(visit.Priority) ?? false ? visit.Priority : null;

    private double RoomOf(int? pool) => pool is { } priority ? Config.Buffers![priority].Bytes : Buffer;

    private double BufferNeed(List<Visit> visits)
    {
        if (Config.Discipline is not null)
            return double.PositiveInfinity;
        double byWork = Backlog() * visits.Max(visit => visit.Traffic.Bytes / visit.Cost);
        // Where others can be held back, even a frame that goes at once must find room first.
        double leastWait = HoldsBack ? double.NegativeInfinity : 0.5;
        // The waits behind a finite buffer are short because it drops, so they say nothing of the need.
        double byWait = Delays(visits, dropping: false)
            .Select(found => (found.Visit, Wait: found.Delay - (found.Visit.LeastCost - found.Visit.Rest)))
            .Sum(pair => pair.Wait < leastWait ? 0 : pair.Visit.FramesIn(Math.Max(0, pair.Wait)) * pair.Visit.Traffic.Bytes);
        return Math.Round(Math.Min(byWork, byWait));
    }

    private IEnumerable<(Visit Visit, double Delay, double Due)> Delays(List<Visit> visits, bool dropping)
    {
        var shaped = Config.IsShaped ? new ShapedService(this) : null;
        return visits.GroupBy(visit => visit.Priority, (_, level) => level.ToList()).SelectMany(level =>
        {
            if (Config.Discipline is not null)
                return level.Select(visit => (visit, double.PositiveInfinity, double.PositiveInfinity));
            var dues = Timetable?.Departures(level);
            bool isExact = dues is not null && level.TrueForAll(visit => dues[visit] <= visit.EarliestStart + visit.LeastDelay);
            bool isCapped = dropping && !IsRegulated(level);
            var waits = isExact ? [] : shaped?.Waits(level, isCapped) ?? PlainService.Waits(this, level, isCapped);
            return from found in Delays(level, [.. waits])
                   let due = dues?[found.Visit] ?? double.PositiveInfinity
                   select (found.Visit, Math.Min(found.Delay, due - found.Visit.EarliestArrival), due);
        });
    }

    private IEnumerable<(Visit Visit, double Delay)> Delays(List<Visit> level, List<Func<double, double>> waits)
    {
        // A frame that can be cut short is not safe once it has begun, so it counts as waiting for its own service too.
        bool canBeCut = CanBeCut(level[0].Priority);

        // The smaller the frame, the more of the work is ahead of it and open to being overtaken: so the smallest is safe for all.
        var sizes = level.GroupBy(visit => visit.LeastCost).OrderBy(size => size.Key).ToList();
        return sizes.Chunk((sizes.Count + MostSizes - 1) / MostSizes).SelectMany(chunk =>
        {
            double cost = canBeCut ? 0 : chunk[0].Key;
            double wait = waits.Select(waitFor => waitFor(cost)).DefaultIfEmpty(double.PositiveInfinity).Min();
            return chunk.SelectMany(size => size).Select(visit => (visit, Math.Max(wait + cost, visit.Cost) - visit.Rest));
        });
    }
}
