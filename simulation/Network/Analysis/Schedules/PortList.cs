using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>One port's gate list. The scheduled priority has its windows to itself, and all others share the time between them.</summary>
/// <param name="Entries">The list.</param>
/// <param name="Offset">When its first entry starts.</param>
/// <param name="Cycle">Its length in picoseconds.</param>
/// <param name="Gaps">The windows of the other priorities, longest first.</param>
internal sealed record PortList(ImmutableArray<GateEntry> Entries, long Offset, long Cycle, IReadOnlyList<long> Gaps)
{
    private const int MostWindows = 200_000, MostCycles = 12;

    public double Room => (double)Gaps.Sum() / Cycle;

    /// <summary>
    /// The lists that the claims allow, within the limit on entries. A list is shortened in two ways: the shortest gaps are given up, or
    /// the cycle is a divisor of the hyperperiod, so that slow flows leave some of their windows empty.
    /// </summary>
    /// <param name="claims">The claims on the port, with their offsets added, and their periods.</param>
    /// <param name="rate">The link's rate.</param>
    /// <param name="goal">The priority, the limit on entries, and the tick that all times are multiples of.</param>
    /// <param name="preempts">Whether the rest of a cut frame must be held off.</param>
    /// <param name="mayStray">Whether frames can come at other times. Their gate then stays open, but for where it holds them.</param>
    public static IEnumerable<PortList> Options(
        List<(TimeClaim Claim, long Period)> claims, BitRate rate, ScheduleGoal goal, bool preempts, bool mayStray)
    {
        var periods = claims.Select(claim => claim.Period).Distinct().Order().ToList();
        List<long> cycles = [periods.Aggregate(Cycles.Gcd)];
        periods.ForEach(period => cycles.Add(Cycles.Lcm(cycles[^1], period)));
        return cycles.Distinct()
            .Where(cycle => cycle <= Limits.Latency.Picoseconds
                && claims.Sum(claim => (double)cycle / Cycles.Gcd(cycle, claim.Period)) <= MostWindows)
            .Reverse().Take(MostCycles)
            .Select(cycle => Make(claims, cycle, rate, goal, preempts, mayStray)).OfType<PortList>();
    }

    private static PortList? Make(
        List<(TimeClaim Claim, long Period)> claims, long cycle, BitRate rate, ScheduleGoal goal, bool preempts, bool mayStray)
    {
        if (ShutTimes(claims, cycle) is not { } shut)
            return null;
        // Another priority's last bit may come just as its gate shuts, and the gap after it must be over when a window opens.
        long guard = Cycles.Ceiling(Wire.GapTime(rate), goal.Tick.Picoseconds);
        // A time in which frames are held takes two entries, and one or two more if others get it. Any other takes two, or none.
        int spare = goal.MostEntries - (2 * shut.Count(gap => gap.Holds));
        if (spare < 0)
            return null;
        HashSet<Gap> kept = [];
        foreach (var gap in shut.Where(gap => gap.Length - guard >= Wire.FrameTime(rate, Wire.SmallestFrame)).OrderByDescending(gap =>
            gap.Length))
        {
            int cost = gap.Holds && !mayStray ? 1 : 2;
            if (cost > spare)
                continue;
            spare -= cost;
            kept.Add(gap);
        }
        var gaps = shut.FindAll(gap => gap.Holds || kept.Contains(gap));
        ImmutableArray<int> all = [.. Enumerable.Range(0, PortConfig.Priorities)], others = all.Remove(goal.Priority);
        List<GateEntry> entries = [];
        foreach (var (i, gap) in gaps.Index())
        {
            long shared = kept.Contains(gap) ? gap.Length - guard : 0, closed = gap.Holds ? gap.Length - shared : 0;
            long next = i + 1 < gaps.Count ? gaps[i + 1].From : gaps[0].From + cycle;
            long free = mayStray ? Math.Min(shared, gap.Length - gap.Held) : 0;
            entries.AddRange([new(all, new Time(free)), new(others, new Time(shared - free))]);
            entries.AddRange([Exclusive([], closed), Exclusive([goal.Priority], next - gap.From - shared - closed)]);
        }
        return gaps.Count == 0
            ? new([Exclusive([goal.Priority], cycle)], 0, cycle, [])
            : new([.. entries.Where(entry => entry.For > Time.Zero)], Cycles.Mod(gaps[0].From, cycle), cycle,
                [.. kept.Select(gap => gap.Length - guard).OrderDescending()]);

        GateEntry Exclusive(ImmutableArray<int> open, long length) => new(open, new Time(length)) { Hold = preempts };
    }

    /// <summary>The times between windows, in order; null if in this cycle a window would let a frame out that must be held.</summary>
    private static List<Gap>? ShutTimes(List<(TimeClaim Claim, long Period)> claims, long cycle)
    {
        var windows = (
            from one in claims
            let step = Cycles.Gcd(cycle, one.Period)
            from index in Enumerable.Range(0, (int)(cycle / step))
            let start = Cycles.Mod(one.Claim.From, step) + (index * step)
            orderby start
            select (From: start, Opens: start + one.Claim.Opens - one.Claim.From, Until: start + one.Claim.Length)).Distinct().ToList();
        List<Gap> shut = [];
        long reach = windows.Max(window => window.Until) - cycle, heldUntil = windows.Max(window => window.Opens) - cycle;
        foreach (var (from, opens, until) in windows)
        {
            if (from < heldUntil || (opens > from && from < reach))
                return null;
            if (opens > reach)
                shut.Add(new(reach, opens - reach, Held: opens - from));
            (reach, heldUntil) = (Math.Max(reach, until), opens);
        }
        return shut;
    }

    /// <summary>A time between windows, in whose last part the gate may hold a frame.</summary>
    private readonly record struct Gap(long From, long Length, long Held)
    {
        public bool Holds => Held > 0;
    }
}
