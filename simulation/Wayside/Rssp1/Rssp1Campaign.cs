namespace TrainNetLab.Wayside;

/// <summary>Injects faults into the frames from an RSSP-1 sender to its receiver.</summary>
public sealed record Rssp1Campaign() : Campaign("RSSP-1")
{
    /// <summary>The connection and its network. The campaign sets its own duration and faults.</summary>
    public Rssp1Connection Connection { get; init; } = new();

    internal override bool IsPortable => Connection.IsPortable;

    internal override IEnumerable<object> UserCode => Connection.UserCode;

    private protected override (Experiment, Time, Time, Defences) Given =>
        (Connection, Connection.Settings.Cycle, Connection.Settings.Timeout, Connection.Settings.Defences);

    // A campaign has no result of the network's, to which a warm-up could apply.
    private Rssp1Connection Subject => Connection with
    {
        Seed = Seeds.Of(Connection, this),
        Faults = [],
        Settings = Connection.Settings with { Defences = JointDefences },
        Network = Connection.Network with { Warmup = Time.Zero },
    };

    private protected override IEnumerable<Problem> ProtocolProblems() => Subject.Problems();

    private protected override IEnumerable<string> SettingsLeftOut()
    {
        var usual = new Rssp1Connection();
        if (Connection.Duration != usual.Duration)
            yield return "Connection.Duration";
        if (Connection.Faults.Count > 0)
            yield return "Connection.Faults";
        if (Connection.Network.Duration != usual.Network.Duration)
            yield return "Connection.Network.Duration";
        if (Connection.Network.Warmup != Time.Zero)
            yield return "Connection.Network.Warmup";
    }

    private protected override Scenario NetworkFor(Time duration) => (Subject with { Duration = duration }).Wired();

    private protected override Verdicts Inject(Injector injector, int replication, CancellationToken cancellation) =>
        new Rssp1Run(Subject with { Duration = LongestRun }, replication, injector).Run(cancellation).Verdicts;

    private protected override void NoteCorrections()
    {
        base.NoteCorrections();
        Subject.NoteCorrections();
    }
}
