namespace TrainNetLab.Dependability;

/// <summary>
/// How a train's servers fail and are repaired, and so how likely each of its failure states is. The paper gives no rates: the
/// defaults are assumptions. Switches, links and devices do not fail, and every failover succeeds at once.
/// </summary>
/// <param name="Train">The train, whose design gives the failover rules.</param>
public sealed record TrainDependability(Train Train)
{
    /// <summary>The name in tables and charts; by default, that of the design.</summary>
    public string Name
    {
        get => field
            ?? $"{Train.Supervisor}{(Train.Wagons == 2 ? "" : $", {Train.Wagons} wagons")}{(RepairTime is null ? ", no repair" : "")}";
        init;
    }

    /// <summary>λK, the failure rate of each controller.</summary>
    public Rate ControllerFailure { get; init; } = 1e-5.PerHour();

    /// <summary>λE, the failure rate of each entertainment server.</summary>
    public Rate EntertainmentFailure { get; init; } = 2e-5.PerHour();

    /// <summary>λS, the failure rate of the supervisor. The paper assumes that it outlives the other servers.</summary>
    public Rate SupervisorFailure { get; init; } = 1e-6.PerHour();

    /// <summary>The mean time to repair a server, whatever others are being repaired; null for no repair.</summary>
    public Duration? RepairTime { get; init; } = 1.Days();

    /// <summary>The time over which reliability, availability and performability are taken.</summary>
    public Duration Mission { get; init; } = 20.Years();

    internal Rate Repair => RepairTime is { } time ? Rate.Every(time).Setting("repair") : Rate.Zero;

    /// <summary>Control and entertainment under each of several designs, side by side, with the assumptions behind them.</summary>
    public static Findings Compare(params IEnumerable<TrainDependability> designs) => DesignComparison.Of([.. designs]);

    /// <summary>
    /// The chain, whose states have the simulator's names. Its labels are <c>controlled</c>, <c>control-lost</c>, <c>all-entertained</c>
    /// and <c>none-entertained</c>. Its rewards, shares of the wagons, are <c>entertained-share</c> and <c>unentertained-share</c>.
    /// </summary>
    public MarkovChain Chain() => new TrainChain(this).Chain;

    /// <summary>A scenario for each state of the chain in which every wagon has a driver, those without the supervisor included.</summary>
    public IReadOnlyList<Scenario> FailureStates(Time? duration = null) =>
        [.. new TrainChain(this).Controlled.Select(train => train.ToScenario(duration))];

    /// <summary>The same, with a scenario's duration and additions. Mirror states are kept apart where those set wagons apart.</summary>
    public IReadOnlyList<Scenario> FailureStatesOf(Scenario scenario)
    {
        var own = Experiment.Given(scenario) with { Train = Train };
        // This refuses a scenario that cannot be built, or that has too many states.
        TrainStates.Of(own);
        var symmetry = WagonSymmetry.Of(own);
        return [.. new TrainChain(this, symmetry).Controlled.Select(train =>
            own with { Name = TrainStates.Current(train, symmetry).Name, Train = train })];
    }

    /// <summary>A simulated measure, weighted by the share of the mission that the train spends in each state.</summary>
    /// <param name="study">The results of this train's failure states.</param>
    /// <param name="measure">The measure of one state, such as <c>r => r["G1"].MaxDelay</c>.</param>
    public Performability Performability(IEnumerable<ScenarioResult> study, Func<ScenarioResult, Estimate> measure) =>
        new(this, [.. study], measure);

    /// <summary>The same, of a measure that has no interval, such as <c>r => r.Train.IntermediateSwitchMbps</c>.</summary>
    public Performability Performability(IEnumerable<ScenarioResult> study, Func<ScenarioResult, double> measure) =>
        Performability(study, result => new Estimate([measure(result)]));

    /// <summary>An experiment that draws each server's failures and repairs without the chain, and sets the outcome beside it.</summary>
    /// <param name="missions">How many missions one replication plays.</param>
    /// <param name="seed">The seed of the draws.</param>
    public Experiment<Findings> MonteCarlo(int missions = 1_000, long seed = 1) => new TrainMonteCarlo(this, missions) { Seed = seed };

    internal Rate FailureOf(int server) =>
        server == 2 * Train.Wagons ? SupervisorFailure.Setting("supervisor failure")
        : server == Failover.K(server / 2) ? ControllerFailure.Setting("controller failure")
        : EntertainmentFailure.Setting("entertainment failure");

    /// <summary>The mean of a label or a reward over the mission.</summary>
    internal double Share(MarkovChain chain, string reward) => chain.RewardOver(reward, Mission).Value / Mission.TotalHours;

    internal void Check()
    {
        // This refuses a train that cannot be built, or that has too many states.
        TrainStates.Of(Train.ToScenario());
        if (Mission.Checked() == 0)
            throw new InputException("The mission has no length. Give it one, such as 20.Years().");
        if (RepairTime?.Checked() == 0)
            throw new InputException("A repair cannot take no time. Give a RepairTime such as 8.Hours(), or null for no repair.");
    }
}
