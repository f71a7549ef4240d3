using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>
/// Finds a schedule: lays out each flow's way, searches for offsets, makes the gate lists, and has the result checked. It goes round again
/// where a port is left with no window for other traffic's largest frame, or a forwarding engine can take longer than was allowed for.
/// </summary>
internal sealed class Scheduler
{
    private const int MostRounds = 16;

    private readonly Scenario scenario;
    private readonly Plan plan;
    private readonly ScheduleGoal goal;
    private readonly CancellationToken cancellation;
    private readonly List<Route> routes;

    /// <summary>The time that the largest frame of another priority takes at each port.</summary>
    private readonly Dictionary<int, long> largestOther;

    /// <summary>The time allowed for each engine that serves other traffic too.</summary>
    private readonly Dictionary<int, long> allowances = [];

    /// <summary>How often each port must keep a window free for other traffic, where the first search left none.</summary>
    private readonly Dictionary<int, long> reserved = [];

    private bool isFlooded;

    public Scheduler(Scenario scenario, ScheduleGoal goal, CancellationToken cancellation)
    {
        (this.scenario, plan, this.cancellation) = (scenario, ScheduleCheck.SettledPlanOf(scenario), cancellation);
        routes = [.. plan.Routes.Where((route, index) => route.Priority == goal.Priority && plan.IsInUse(index))];
        this.goal = goal with
        {
            ClockError = goal.ClockError ?? new Time(ClockSpread.Of(plan, routes.SelectMany(NodesOf).Concat(GatedNodes())).Error),
            Tick = new Time(routes.Aggregate(goal.Tick.Picoseconds, (tick, route) =>
                Cycles.Gcd(tick, route.Flow.Period!.Value.Picoseconds))),
        };
        var others = scenario.Plan.Routes.Where((route, index) => route.Priority != goal.Priority && scenario.Plan.IsInUse(index)).ToList();
        // Recovery can lead other traffic over any port.
        var ours = routes.SelectMany(route => route.Hops).DistinctBy(hop => hop.Port).ToImmutableArray();
        largestOther = others.SelectMany(route => plan.Recovery is null ? route.Hops : ours, (route, hop) =>
            (hop.Port, route.FrameBytes))
            .Where(frame => Topology.Ports[frame.Port].Link is not null).GroupBy(frame => frame.Port)
            .ToDictionary(port => port.Key, port =>
            Wire.FrameTime(Topology.Ports[port.Key].Link!.Rate, port.Max(frame => frame.FrameBytes)));
        var shared = plan.Routes.Where((route, index) => route.Priority != goal.Priority && plan.IsInUse(index)).SelectMany(NodesOf)
            .Intersect(routes.SelectMany(NodesOf)).Where(node => Topology.Nodes[node] is Switch { ForwardingRate: not null }).ToList();
        var before = shared.Count == 0 ? null : new QueueNetwork(plan, cancellation);
        foreach (int node in shared)
        {
            // Gates change how other traffic bunches, so this is only a first guess.
            var visits = before!.Engines[node].Visits;
            double longest = visits.Max(visit => visit.Delay);
            allowances[node] = (long)(longest <= Limits.Latency.Picoseconds ? longest : visits.Count * visits[0].Cost);
        }

        IEnumerable<int> NodesOf(Route route) => route.Hops.Select(hop => Topology.Ports[hop.Port].From);

        IEnumerable<int> GatedNodes() =>
            plan.PortConfigs.Where(port => port.Value.Gates is not null).Select(port => Topology.Ports[port.Key].From);
    }

    private Topology Topology => plan.Topology;

    private long Error => goal.ClockError!.Value.Picoseconds;

    private long Tick => goal.Tick.Picoseconds;

    /// <summary>Whether a recovery or a takeover can bring frames to other ports, or at other times, than the schedule has them.</summary>
    public static bool MayStray(Plan plan) => plan.Recovery is not null || !plan.Scenario.Services.IsEmpty;

    /// <summary>If the copies of multicasts cannot all arrive together, each destination still gets its own steady delay.</summary>
    public GateSchedule Run() => Run(aligns: true) is var aligned && (aligned.IsFound || aligned.IsProvenImpossible || isFlooded
        || routes.TrueForAll(route => route.Flow.To.Length == 1)) ? aligned : Run(aligns: false);

    private GateSchedule Run(bool aligns)
    {
        reserved.Clear();
        var maker = new ItineraryMaker(Topology, Error, Tick, allowances, aligns);
        for (int round = 1; ; round++)
        {
            List<Itinerary> flows = [.. routes.Select(maker.Make), .. reserved.Select(Reserve)];
            var conflicts = new ScheduleConflicts(Topology, goal, flows);
            if (conflicts.Evident().ToList() is [_, ..] evident)
                return new(scenario, goal, evident);
            long?[] offsets = new OffsetSearch(flows, Tick, cancellation).Run();
            if (offsets.Contains(null))
                return new(scenario, goal, flows.Where((_, index) => offsets[index] is null).Select(conflicts.Unplaced));

            var placed = flows.Take(routes.Count).Select((flow, index) => (Flow: flow, Offset: offsets[index]!.Value)).ToList();
            var claims = placed.SelectMany(one => one.Flow.Claims.Where(claim => claim.Resource >= 0), (one, claim) =>
                (Claim: new TimeClaim(claim.Resource, claim.From + one.Offset, claim.Opens + one.Offset, claim.Until + one.Offset),
                    one.Flow.Period))
                .GroupBy(one => one.Claim.Resource).OrderBy(port => port.Key).ToList();
            var lists = claims.ToDictionary(port => port.Key, port => BestList(port.Key, [.. port]));
            if (claims.FindAll(port => lists[port.Key] is null) is [_, ..] crowded)
            {
                if (round < MostRounds && crowded.TrueForAll(port => TryReserve(port.Key, [.. port.Select(one => one.Period)])))
                    continue;
                return new(scenario, goal, crowded.Select(port => Crowded(conflicts, port.Key)));
            }

            var draft = new ScheduleDraft(scenario, goal, placed, lists!, aligns);
            var check = new ScheduleCheck(draft.Scenario, goal, aligns, cancellation);
            if (check.Faults.Count == 0)
                return new(draft);
            var slow = allowances.Keys.Where(node => check.EngineDelay(node) > allowances[node]).ToList();
            if (slow.Count == 0)
                return new(scenario, goal, check.Faults.Select(fault => Unconfirmed(conflicts, fault.Route, fault.Fault)));
            if (slow.FindAll(node => round == MostRounds || check.IsFlooded(node)) is [_, ..] flooded)
            {
                isFlooded = true;
                return new(scenario, goal, flooded.Select(node => Flooded(conflicts, node)));
            }
            // Missed windows make the engines further on look worse than they will be.
            slow.ForEach(node => allowances[node] = (long)Math.Min(check.EngineDelay(node), 1.5 * allowances[node]));
        }
    }

    private PortList? BestList(int port, List<(TimeClaim, long)> claims) => PortList
        .Options(claims, Topology.Ports[port].Link!.Rate, goal, preempts: plan.ConfigOf(port).Express != 0, MayStray(plan))
        .Where(list => list.Room >= goal.Room && (list.Gaps.Count > 0 ? list.Gaps[0] : 0) >= WindowForOthers(port))
        .MaxBy(list => list.Room);

    private long WindowForOthers(int port) => largestOther.TryGetValue(port, out long frame) ? frame + Error : 0;

    private Itinerary Reserve(KeyValuePair<int, long> port)
    {
        long guard = Cycles.Ceiling(Wire.GapTime(Topology.Ports[port.Key].Link!.Rate), Tick);
        return new(null, port.Value, [new TimeClaim(port.Key, 0, 0, Cycles.Ceiling(WindowForOthers(port.Key), Tick) + guard)], 0);
    }

    /// <summary>Keeps a window free once in the port's hyperperiod, or else in the shortest cycle that its list can have.</summary>
    private bool TryReserve(int port, List<long> periods)
    {
        long longest = periods.Aggregate(Cycles.Lcm), shortest = periods.Aggregate(Cycles.Gcd);
        if (WindowForOthers(port) == 0 || reserved.GetValueOrDefault(port) == shortest)
            return false;
        reserved[port] = reserved.ContainsKey(port) || longest > Limits.Latency.Picoseconds ? shortest : longest;
        return true;
    }

    private ScheduleConflict Crowded(ScheduleConflicts conflicts, int port) => conflicts.At(port, false,
        $"Port {Topology.Label(port)} got no list of at most {goal.MostEntries:N0} gate entries that holds its windows"
        + (goal.Room > 0 ? $", and leaves {ScheduleConflicts.Percent(goal.Room)} of its time to other traffic" : "")
        + (WindowForOthers(port) > 0 ? $", with a gap of {new Time(WindowForOthers(port))} for the largest other frame" : "")
        + ". Allow longer lists, ask for less room, or use periods that divide each other.");

    private ScheduleConflict Flooded(ScheduleConflicts conflicts, int node) => conflicts.At([~node],
        routes.Where(route => route.Hops.Any(hop => Topology.Ports[hop.Port].From == node)).Select(route => route.Flow.Name), false,
        $"Other traffic can flood {ScheduleConflicts.Label(Topology, ~node)}, which knows no priorities, so no gate can make up for the "
            + "wait. "
        + "Raise the forwarding-rate, or police that traffic.");

    private static ScheduleConflict Unconfirmed(ScheduleConflicts conflicts, Route route, string fault) =>
        conflicts.At(route.Hops.Select(hop => hop.Port), [route.Flow.Name], false,
            $"The check could not confirm the schedule that was found: {route.Flow.Name} {fault}. It follows at most "
            + $"{Timetable.MostFrames:N0} frames of a port's hyperperiod. "
            + "Use periods that divide each other, or faster forwarding engines.");
}
