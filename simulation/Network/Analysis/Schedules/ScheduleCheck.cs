namespace TrainNetLab;

/// <summary>
/// Confirms a schedule from the written scenario alone, by the analysis behind the bounds, which shares no code with the search. It follows
/// every frame of a hyperperiod through the gate lists, with other traffic at its worst: once with true clocks, and once with the margin.
/// </summary>
internal sealed class ScheduleCheck
{
    private readonly QueueNetwork network;

    public ScheduleCheck(Scenario scheduled, ScheduleGoal goal, bool isAligned, CancellationToken cancellation)
    {
        var (plan, error) = (SettledPlanOf(scheduled), goal.ClockError ?? Time.Zero);
        network = new QueueNetwork(plan, cancellation, error);
        var exact = error == Time.Zero ? network : new QueueNetwork(plan, cancellation, Time.Zero);
        var overflowing = network.Ports.Values.Where(port => port.Visits.Exists(visit => visit.Priority == goal.Priority))
            .Where(port => port.MayOverflow().Contains(goal.Priority)).ToHashSet();
        Faults =
        [
            .. from route in plan.Routes.Index()
               where route.Item.Priority == goal.Priority && plan.IsInUse(route.Index)
               let fault = FaultOf(route.Index, route.Item)
               where fault is not null
               select (route.Item, fault),
        ];

        string? FaultOf(int index, Route route) =>
            exact.EndsOf(index).Any(end => end.LatestEnd > end.EarliestEnd) ? "may have jitter"
            : isAligned && exact.EndsOf(index).GroupBy(end => end.Server).DistinctBy(last => last.Max(end => end.LatestEnd)).Count() > 1
                ? "reaches its destinations at different times"
            : network.EndsOf(index).Any(end => end.LatestEnd - end.EarliestEnd > 2 * error.Picoseconds) ? "may miss a window as clocks err"
            : network.EndsOf(index).Max(end => end.SinceBirth) > route.Flow.Deadline?.Picoseconds ? "may be late"
            : network.EndsOf(index).SelectMany(end => end.Way()).Any(visit => overflowing.Contains(visit.Server)) ? "may find a buffer full"
            : route.Hops.Any(hop => plan.ConfigOf(hop.Port).Gates is not { } gates || gates.Entries.Length > goal.MostEntries)
                ? "meets a gate list that is missing or too long"
            : route.Hops.Select(hop => plan.ConfigOf(hop.Port).Gates!).Any(gates =>
                gates[(goal.Priority + 1) % PortConfig.Priorities].OpenTime < (goal.Room - 1e-12) * gates.Cycle) ? "leaves too little room"
            : null;
    }

    /// <summary>Each flow that is not sure of the goal, and why.</summary>
    public IReadOnlyList<(Route Route, string Fault)> Faults { get; }

    /// <summary>The scenario without what no schedule can answer for: faults, and links that lose frames.</summary>
    public static Scenario Undisturbed(Scenario scenario) =>
        scenario.Plan.Scenario is var whole && whole.Faults.IsEmpty && whole.Links.All(link => link.LossRate == 0)
            ? scenario
            : whole with { Faults = [], Links = [.. whole.Links.Select(link => link with { LossRate = 0 })] };

    /// <summary>Its plan, with each flow on the way on which the recovery protocols settle.</summary>
    public static Plan SettledPlanOf(Scenario scenario) =>
        Undisturbed(scenario).Plan is var plan && plan.Recovery is null ? plan : SettledPlan.Of(plan, []);

    /// <summary>The longest time that a frame spends in a node's forwarding engine.</summary>
    public double EngineDelay(int node) => network.Engines[node].Visits.Max(visit => visit.Delay);

    /// <summary>Whether traffic that gates cannot tame brings an engine more than it can forward.</summary>
    public bool IsFlooded(int node) =>
        network.Engines[node].Visits is var visits && (Aggregate.Load(visits) > 1 + ArrivalCurve.SlopeTolerance
        || Aggregate.Of(visits.Where(visit => visit.Traffic.WhyUnlimited is not null)) is not { Pieces: [.., { Slope: < 1 }] });
}
