namespace TrainNetLab.Wayside;

/// <summary>
/// One safety connection on a network, under faults and with some of its checks off. Its channel is <c>data</c>, with
/// <c>requests</c> for RSSP-1; where data flows both ways, they are <c>data out</c> and <c>data back</c>.
/// </summary>
public sealed record SafetyTrial() : Experiment<SafetyResult>("Safety trial")
{
    /// <summary>The connection. It takes the place of any of its name in <see cref="Network"/>.</summary>
    public SafetyConnection Connection { get; init; } = new("RSSP-2", SafetyProtocol.Rssp2, "sender", "receiver");

    /// <summary>
    /// The network, with its own duration, flows and outages. The default is two 100 Mbps cables and a switch, for 10 s.
    /// </summary>
    public Scenario Network { get; init; } = new Rssp1Connection().Network with { Name = "one switch", Duration = 10.Seconds() };

    /// <summary>What the channels do to the safety layer's frames.</summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>The checks that the receivers make.</summary>
    public Defences Defences { get; init; } = Defences.All;

    internal override bool IsPortable => Network.IsPortable;

    internal override IEnumerable<object> UserCode => Network.UserCode;

    /// <summary>A protocol with its default settings, on the default network.</summary>
    public static SafetyTrial Of(SafetyProtocol protocol) =>
        new() { Name = Require.Defined(protocol).Title(), Connection = new(protocol.Title(), protocol, "sender", "receiver") };

    /// <summary>A campaign of random faults against this connection, on this network.</summary>
    public SafetyCampaign Campaign(int faults = 6_000, CampaignKind kind = CampaignKind.OneFault) =>
        new() { Name = Name, Trial = this, Faults = faults, Kind = kind };

    /// <summary>Runs the first replication, and gives the frames on the receiver's links as they were on the wire.</summary>
    public Capture Capture(CancellationToken cancellation = default)
    {
        Check();
        return Wired().Capture([Connection.To], cancellation: cancellation);
    }

    /// <summary>The connection with the trial's faults and defences.</summary>
    internal SafetyConnection OnBench(Bench? bench = null) =>
        Connection with { Bench = (bench ?? Bench.Plain) with { Faults = Faults, Defences = Defences } };

    /// <summary>The network with the connection on it.</summary>
    internal Scenario Wired(Bench? bench = null)
    {
        var connection = OnBench(bench);
        var all = Network.Safety.IsDefault ? [] : Network.Safety;
        return Network with
        {
            Seed = Seeds.Of(Network, this),
            Safety = all.FirstOrDefault(other => other?.Name == Connection.Name) is { } old
                ? all.Replace(old, connection)
                : all.Add(connection),
        };
    }

    internal IEnumerable<Problem> Problems() =>
    [
        .. Wired().Problems(),
        .. Defences.Problems(),
        .. Fault.Problems(Faults, Connection.Channels(), isOpen: Connection.Protocol == SafetyProtocol.Rssp2),
    ];

    internal override void Check()
    {
        Require.Complete(this);
        Require.None(Problems());
    }

    internal override RunOutput Run(int replication, CancellationToken cancellation) => Wired().Run(replication, cancellation);

    internal override IResultBuilder<SafetyResult> NewResult() => new Builder(this, Wired().NewResult());

    internal override Table Compare(IReadOnlyList<SafetyResult> results) => SafetyTables.Summary(SafetyTables.Title, results);

    internal override IEnumerable<string> Warnings(SafetyResult result) => result.Warnings;

    private sealed class Builder(SafetyTrial trial, IResultBuilder<ScenarioResult> network) : IResultBuilder<SafetyResult>
    {
        public void Add(byte[] run) => network.Add(run);

        public SafetyResult Build(RunTotals totals)
        {
            var result = network.Build(totals);
            return result.Connection(trial.Connection.Name).StandFor(trial.Name, result);
        }
    }
}
