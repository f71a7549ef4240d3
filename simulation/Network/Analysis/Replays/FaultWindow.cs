namespace TrainNetLab;

/// <summary>Finds the span of a replication that holds a failure and its healing.</summary>
internal sealed class FaultWindow : IFrameTap
{
    /// <summary>A Poisson flow is silent for this many of its mean periods once in 20,000 times.</summary>
    private const int PoissonPeriods = 10;

    private readonly ScenarioRun run;
    private readonly HashSet<(int Route, int? Destination)> heard = [];
    private readonly Dictionary<int, long> firstSent = [], resumed = [];
    private readonly long nextFailure;

    /// <summary>Runs the replication up to the failure after the one with this number.</summary>
    public FaultWindow(Plan plan, int replication, int number, CancellationToken cancellation)
    {
        run = new ScenarioRun(plan, replication, this);
        var failures = FailuresOf(run.Context);
        if (number < 0 || number >= failures.Count)
        {
            throw new InputException(failures.Count == 0
                ? $"Nothing fails during replication {replication} of {plan.Scenario.Name}. "
                    + "Add a fault after 0 s, or give a time to Replay."
                : $"Replication {replication} of {plan.Scenario.Name} has no fault {number}. "
                    + $"Give a number from 0 to {failures.Count - 1}.");
        }
        (At, nextFailure) = (failures[number], number + 1 < failures.Count ? failures[number + 1] : plan.Scenario.Duration.Picoseconds);
        long nextChange = PartChange.OfFaults(run.Context).Select(change => change.At).Where(time => time > At).Append(nextFailure).Min();
        long settled = At;
        run.Recovery?.Ports?.Changed += _ => settled = run.Engine.Clock < nextChange ? Math.Max(settled, run.Engine.Clock) : settled;
        run.Engine.Wait(new Time(nextFailure)).AddCallback(_ => run.Engine.Abandon());
        run.Run(cancellation);
        HealedAt = resumed.Values.Append(settled).Max();
    }

    public long At { get; }

    /// <summary>When the ports had settled, and the last flow that was interrupted and came back had done so.</summary>
    public long HealedAt { get; }

    /// <summary>When each series that was interrupted arrived again.</summary>
    public IReadOnlyDictionary<int, long> Resumed => resumed;

    /// <summary>The instants after 0 at which a node or a link fails, or a sender or a clock goes wrong at a set time.</summary>
    public static List<long> FailuresOf(RunContext run) =>
    [
        .. PartChange.OfFaults(run).Where(change => change.State != PartChange.Up).Select(change => change.At)
            .Concat(SetUpsets(run.Plan.Scenario).Select(fault => fault.At.Picoseconds)).Where(time => time > 0).Distinct().Order(),
    ];

    /// <summary>The faults that take nothing down, and start at a set time in the run.</summary>
    public static IEnumerable<Outage> SetUpsets(Scenario scenario) =>
        scenario.Faults.Where(fault =>
            fault is { TakesDown: false, MeanUptime: null, Within.Picoseconds: 0 } && fault.At < scenario.Duration);

    public void Sent(in Transmission transmission)
    {
        var crossing = new Crossing(run.Datapath.InfoOf(transmission.Frame.Hop), transmission);
        var (route, born) = (run.Plan.Routes[crossing.Route], crossing.Frame.Born);
        if (born >= At)
            firstSent.TryAdd(crossing.Route, born);
        // A standby flow that was heard before the failure does not take over because of it.
        bool isFirst = crossing.ReachesDestination && (born >= At || route.Flow.IsStandby)
            && heard.Add((crossing.Route, crossing.Place.Destination));
        if (isFirst && born >= At && crossing.Arrival < nextFailure && run.Plan.Series[route.Series].Kind != SeriesKind.Control
            && (route.Flow.IsStandby || born > firstSent[crossing.Route] || WasSilent(crossing.Route, born)))
        {
            resumed[route.Series] = Math.Max(resumed.GetValueOrDefault(route.Series), crossing.Arrival);
        }
    }

    /// <summary>Whether a steady flow has sent nothing for too long since the failure, as when its source was down.</summary>
    private bool WasSilent(int route, long until) => run.Plan.Routes[route].Flow is { Period: { } period, Bursts: null } flow
        && until - Math.Max(At, run.Sources.Offsets[route]) - flow.Jitter.Picoseconds
            > period.Picoseconds * (flow.Arrivals == Arrivals.Poisson ? PoissonPeriods : 1);
}
