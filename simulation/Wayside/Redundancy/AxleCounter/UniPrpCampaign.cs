namespace TrainNetLab.Wayside;

/// <summary>
/// Injects faults between two axle counter modules: half of them on one or both networks, and half between the safety layer and
/// UniPRP, where the duplicate discard cannot hide them from the safety checks.
/// </summary>
public sealed record UniPrpCampaign() : Campaign("UniPRP axle counter")
{
    /// <summary>The modules and their networks. The campaign sets its own duration and faults.</summary>
    public AxleCounter Counter { get; init; } = new() { Modules = 2 };

    private protected override (Experiment, Time, Time, Defences) Given =>
        (Counter, Counter.Period, Counter.Timeout, Counter.Defences);

    private AxleCounter Subject => Counter with { Seed = Seeds.Of(Counter, this), Faults = [], Defences = JointDefences };

    private protected override IEnumerable<Problem> ProtocolProblems() => Subject.Problems();

    private protected override IEnumerable<string> SettingsLeftOut()
    {
        if (Counter.Duration != new AxleCounter().Duration)
            yield return "Counter.Duration";
        if (Counter.Faults.Count > 0)
            yield return "Counter.Faults";
    }

    private protected override Scenario NetworkFor(Time duration) =>
        ModuleNetwork.Of(Subject with { Duration = duration }).Scenario;

    private protected override Verdicts Inject(Injector injector, int replication, CancellationToken cancellation)
    {
        var counter = Subject with { Duration = LongestRun };
        return new AxleRun(counter, ModuleNetwork.Of(counter), replication, injector).Run(cancellation).Verdicts;
    }
}
