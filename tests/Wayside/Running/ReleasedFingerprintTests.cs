namespace TrainNetLab.Wayside.Tests;

/// <summary>Experiments that no correction touches give the fingerprints of the first release, over two replications.</summary>
public sealed class ReleasedFingerprintTests
{
    private static readonly OrderedDictionary<string, (string Fingerprint, Experiment Design)> Released = new()
    {
        ["RSSP-1"] = ("6aaacf029d11f86d", new Rssp1Connection()),
        ["RSSP-1, strict, drifting, seeded"] = ("3436af8add237b5f",
            new Rssp1Connection { Settings = new() { Strict = true }, DriftPpm = 100, Seed = 5, FirstCycle = uint.MaxValue - 9 }),
        ["RSSP-1, split frames"] = ("c9a18a1a10316fc3", new Rssp1Connection { Data = 2054.Bytes(), Priority = 3 }),
        ["RSSP-1, repeated frames"] = ("420dff5828880a56",
            new Rssp1Connection { Faults = [Fault.Repetition(50.Milliseconds()).On("data")] }),
        ["RSSP-1, beside a camera"] = ("e96f02425a1323aa", new Rssp1Connection
        {
            Duration = 4.Seconds(),
            Seed = 3,
            Priority = 7,
            Network = new Rssp1Connection().Network with
            {
                Flows =
                [
                    new Flow("video", "sender", "receiver")
                    {
                        Frame = 1500.Bytes(), Period = 300.Microseconds(), Arrivals = Arrivals.Poisson,
                    },
                ],
            },
        }),
        ["axle counter"] = ("ba9d1c96020365b9", new AxleCounter()),
        ["axle counter, cut and spoilt"] = ("d9055a2484935ccc", new AxleCounter
        {
            Modules = 4,
            Seed = 2,
            A = NetworkConditions.CutAt(2.Seconds(), 6.Seconds()),
            Faults = [Fault.Outage(3.Seconds(), 4.Seconds()).On("M1-M2 B"), Fault.Corruption().WithChance(0.02)],
        }),
        ["axle counter, loaded"] = ("e129ce1acff2a365", new AxleCounter
        {
            Duration = 3.Seconds(),
            Priority = 6,
            A = new() { Load = 60.Mbps() },
            B = new() { Loss = 0.1, Lag = 5.Milliseconds() },
        }),
        ["LC/FC"] = ("4097ce01b41e49ad", new LcFcSystem { Duration = 2.Seconds() }),
        ["LC/FC, two PONs and outages"] = ("aa192db877a07602", new LcFcSystem
        {
            Devices = 34,
            Duration = 4.Seconds(),
            Seed = 4,
            Faults = [Fault.Outage(1.Seconds(), 3.Seconds()).On("A"), Fault.Outage(2.Seconds(), 2.5.Seconds()).On("FC3 B")],
        }),
        ["LC/FC, monitored and maintained"] = ("1585ef0c584a2d56", new LcFcSystem
        {
            Devices = 3,
            Duration = 3.Seconds(),
            Monitoring = 50.Mbps(),
            Maintenance = [new(2, 1.Seconds(), 2.Seconds())],
        }),
        ["LC/FC capacity"] = ("3e9f61e8606ef60d",
            new LcFcCapacity { Seed = 2, System = new() { Devices = 4, Duration = 1.Seconds() } }),
        ["RSSP-1 campaign"] = ("ec4467a890d536a3", new Rssp1Campaign { Faults = 120, Seed = 3 }),
        ["RSSP-1 campaign, no safety code"] = ("c0de20d81e2802a7",
            new Rssp1Campaign { Faults = 120, Defences = Defences.Without(Threat.Corruption) }),
        ["LC/FC campaign"] = ("5b525453a796fc77", new LcFcCampaign { Faults = 120, Seed = 3 }),
        ["LC/FC campaign, no time-out"] = ("48ae3a2bec016c5c",
            new LcFcCampaign { Faults = 120, Defences = Defences.Without(Threat.Delay) }),
        ["UniPRP campaign"] = ("a7c7365aa14c03ce", new UniPrpCampaign { Faults = 120, Seed = 3 }),
        ["UniPRP campaign, no identity"] = ("a12533ceaf643fd7",
            new UniPrpCampaign { Faults = 120, Defences = Defences.Without(Threat.Insertion) }),
        ["UniPRP, lossy and lagging"] = ("d7e0070fdec3e99a",
            new RedundancyTrial { Duration = 0.3.Seconds(), A = new() { Loss = 0.05 }, B = new() { Lag = 3.Milliseconds() } }),
        ["PRP, loaded"] = ("db842bac78f041d0", new RedundancyTrial
        {
            Protocol = RedundancyProtocol.Prp,
            Duration = 0.3.Seconds(),
            Seed = 9,
            Priority = 5,
            A = new() { Load = 80.Mbps() },
        }),
        ["HSR, cut"] = ("d1655d4e105d0d4d", Cut(RedundancyProtocol.Hsr)),
    };

    public static TheoryData<string> Names => [.. Released.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_experiment_keeps_its_fingerprint(string name)
    {
        var (expected, design) = Released[name];
        design.Check();
        var runs = Enumerable.Range(0, 2).Select(replication => design.Run(replication, TestContext.Current.CancellationToken));
        Assert.Equal(expected, runs.Aggregate(new Fingerprinter(), (hash, run) => hash.Add(run.Data)).ToString());
    }

    private static RedundancyTrial Cut(RedundancyProtocol protocol) =>
        new() { Protocol = protocol, Duration = 0.5.Seconds(), A = NetworkConditions.CutAt(0.1.Seconds(), 0.4.Seconds()) };
}
