namespace TrainNetLab.Wayside;

/// <summary>Injects faults into the commands and the feedback of an LC/FC system: half on one path, and half on both at once.</summary>
public sealed record LcFcCampaign() : Campaign("LC/FC")
{
    /// <summary>The controllers and their network. The campaign sets its own duration and faults, and has no maintenance.</summary>
    public LcFcSystem System { get; init; } = new() { Devices = 1 };

    private protected override (Experiment, Time, Time, Defences) Given =>
        (System, System.Settings.Cycle, System.Settings.Timeout, System.Settings.Defences);

    private LcFcSystem Subject => System with
    {
        Seed = Seeds.Of(System, this),
        Faults = [],
        Maintenance = [],
        Settings = System.Settings with { Defences = JointDefences },
    };

    private protected override IEnumerable<Problem> ProtocolProblems() => Subject.Problems();

    private protected override IEnumerable<string> SettingsLeftOut()
    {
        if (System.Duration != new LcFcSystem().Duration)
            yield return "System.Duration";
        if (System.Faults.Count > 0)
            yield return "System.Faults";
        if (System.Maintenance.Count > 0)
            yield return "System.Maintenance";
    }

    private protected override Scenario NetworkFor(Time duration) => LcFcNetwork.Of(Subject with { Duration = duration });

    private protected override Verdicts Inject(Injector injector, int replication, CancellationToken cancellation) =>
        new LcFcRun(Subject with { Duration = LongestRun }, replication, injector).Run(cancellation).Verdicts;
}
