namespace TrainNetLab.Wayside;

/// <summary>Injects faults into the data that a safety connection carries out, whatever its protocol.</summary>
public sealed record SafetyCampaign() : Campaign("Safety campaign")
{
    private static readonly string SdtNote =
        $"In a campaign, SDTv2's receiver forgets a wrong code after {SdtStream.ErrorSpacingInCampaigns} packets, not 1,000, "
        + "which only makes it more trusting.";

    /// <summary>The connection and its network. The campaign sets its own duration and faults.</summary>
    public SafetyTrial Trial { get; init; } = new();

    internal override bool IsPortable => Trial.IsPortable;

    internal override IEnumerable<object> UserCode => Trial.UserCode;

    // It is asked for before the settings have been checked for nulls.
    internal override IReadOnlyList<Threat> ThreatsClaimed => Trial?.Connection?.Protocol.Threats() ?? [];

    private protected override (Experiment, Time, Time, Defences) Given =>
        (Trial, Trial.Connection.Cycle, Trial.Connection.ActualTimeout(), Trial.Defences);

    internal override IEnumerable<string> Notes() => base.Notes()
        .Concat(SafetyTables.Notes(Subject(LongestRun).OnBench()))
        .Concat(Trial.Connection.Protocol == SafetyProtocol.Sdt ? [SdtNote] : []);

    private protected override IEnumerable<Problem> ProtocolProblems() => Subject(1.Seconds()).Problems();

    private protected override IEnumerable<string> SettingsLeftOut() => Trial.Faults.Count > 0 ? ["Trial.Faults"] : [];

    private protected override Scenario NetworkFor(Time duration) => Subject(duration).Wired();

    private protected override Verdicts Inject(Injector injector, int replication, CancellationToken cancellation)
    {
        var tally = new Tally(ThreatsClaimed);
        Subject(LongestRun).Wired(new Bench { Injector = injector, Tally = tally }).Run(replication, cancellation);
        return tally.ToVerdicts();
    }

    private SafetyTrial Subject(Time duration) => Trial with
    {
        Seed = Seeds.Of(Trial, this),
        Faults = [],
        Defences = JointDefences,
        Network = Trial.Network with { Duration = duration, Warmup = Time.Zero },
    };
}
