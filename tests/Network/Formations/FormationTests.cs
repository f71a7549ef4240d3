using static TrainNetLab.Tests.Formations;

namespace TrainNetLab.Tests;

public class FormationTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("")]
    [InlineData("network: ladder")]
    [InlineData("network: planes")]
    [InlineData("protocol: rstp, replication: frer, make-up: [1, 2], backbone: { cables: 4 }")]
    public void An_intact_train_loses_nothing_and_keeps_within_its_bounds(string settings)
    {
        var train = Scenario.Parse($"formation: {{ {settings} }}");
        var (result, bounds) = (train.Result(), train.Bounds(Cancel));
        Assert.Equal((true, 0, 0, 0),
            (result.MeetsDeadlines, result.Flows.Sum(flow => flow.Dropped), result.Trdp!.Timeouts, result.Formation!.TrafficStop.Mean));
        Assert.Empty(result.Warnings);
        Assert.All(result.Flows.Where(flow => flow.Name != "passengers"), flow =>
            Assert.True(flow.Delay!.Max <= bounds[flow.Name].Delay, flow.Name));
        Assert.Equal(result["brake command"].Delay!.Max, result.SlowestFrame("brake command", Cancel).Delay);
        Assert.Same(train, result.Scenario);
        Assert.Equal(train.ToYaml(),
            ((Scenario)new ExperimentCatalog(typeof(Scenario).Assembly).Unpack(ExperimentCatalog.Pack(train))).ToYaml());
    }

    [Fact]
    public async Task Only_what_is_for_another_consist_crosses_the_backbone_and_it_carries_the_topology_counter()
    {
        using var folder = new TempFolder();
        var train = new Formation { Cameras = new() { Watched = 0 } }.ToScenario();
        var crossing = train.Capture(["etb2a", "etb2b"], cancellation: Cancel);
        Assert.Equal(["C2 report", "brake command", "door command", "traction command"], crossing.Frames
            .Select(frame => frame.Comment!.Split(',')[0]).Where(flow => !flow.Contains("etbn")).Distinct().Order(StringComparer.Ordinal));

        new Capture(crossing.Frames.Concat(train.Capture(["C2.car1.brake1"], cancellation: Cancel).Frames)).Save(folder["etb.pcapng"]);
        var telegrams = (await Tshark.Fields(folder["etb.pcapng"], "udp.payload")).Select(frame => frame[0]).Where(hex => hex.Length > 0)
            .ToLookup(hex => Convert.ToUInt32(hex[16..24], 16));
        // The counter is at byte 12 of a header, and at byte 48 of the status's data.
        string counter = telegrams[100].Select(hex => hex[176..184]).Distinct().Single();
        Assert.NotEqual("00000000", counter);
        Assert.Equal([counter], telegrams[1100].Select(hex => hex[24..32]).Distinct());
        Assert.Equal(["00000000"], telegrams[1101].Select(hex => hex[24..32]).Distinct());
    }

    [Fact]
    public void A_silent_cut_costs_brake_commands_for_as_long_as_the_rings_protocol_takes()
    {
        var cut = Outage.OfLink("C2.sw1", "C2.sw2", 300.Milliseconds()) with { Silent = true };
        double Oldest(Formation formation) => formation.Run(1, cut).BrakesOf(2).Max(one => one.MaxAge)!.Value.TotalMilliseconds;
        Assert.InRange(Oldest(BrakesOnly), 3 * 20, 200 + 20);
        Assert.InRange(Oldest(BrakesOnly with { Promise = 30.Milliseconds() }), 20, 30 + 20);
        Assert.InRange(Oldest(BrakesOnly with { Protocol = RecoveryProtocol.Rstp }), 700, 1_000);
        Assert.InRange(Oldest(BrakesOnly with { Replication = RedundancyMode.Frer }), 20, 20.1);
    }

    [Theory]
    [InlineData(ConsistNetwork.Ring, "C1.sw1 C1.sw2 C2.sw1 C2.sw2")]
    [InlineData(ConsistNetwork.Ladder, "")]
    [InlineData(ConsistNetwork.Planes, "")]
    public async Task Only_a_switch_with_devices_of_one_port_is_a_single_point_of_failure(ConsistNetwork network, string points)
    {
        var train = (BrakesOnly with { Network = network, Cars = 2 }).ToScenario(100.Milliseconds());
        var study = await train.FailureStates(upTo: 1).RunAsync(cancellation: Cancel);
        Assert.Equal(points, string.Join(' ', study.SinglePointsOfFailure));
        Assert.All(["C1.ccu1", "C1.etbn2", "etb2a"], part => Assert.True(study[part].MeetsDeadlines));
    }

    [Fact]
    public async Task Without_relays_or_spare_cables_the_backbone_has_single_points_of_failure()
    {
        var train = BrakesOnly with { Cars = 1, Backbone = new() { Bypass = false, Cables = 1 } };
        var study = await train.ToScenario(100.Milliseconds()).FailureStates(upTo: 1).RunAsync(cancellation: Cancel);
        Assert.Equal(["C1.sw1", "C2.sw1", "C1.etbn2", "C2.etbn1", "etb2a"], study.SinglePointsOfFailure);
    }

    [Fact]
    public void A_schedule_takes_all_jitter_away_and_deadlines_survive_a_cut_and_a_takeover()
    {
        var train = (BrakesOnly with { TrunkRate = 100.Mbps(), Cameras = new() }).ToScenario(200.Milliseconds());
        Assert.True(train.Result()["brake command"].Delay!.Jitter > 50.Microseconds());
        var scheduled = Scenario.Parse(train.Schedule(6).Scenario.SuggestIdleSlopes(2).Scenario.ToYaml());
        Assert.All(scheduled.Result(2).Flows.Where(flow => flow.Name.Contains("brake")), flow =>
            Assert.Equal(Time.Zero, flow.Delay!.Jitter));
        Assert.True((scheduled with { Faults = [Outage.OfLink("C2.sw1", "C2.sw2"), Outage.Of("C1.ccu1")] }).Result().MeetsDeadlines);
    }

    [Theory]
    [InlineData("formation: { cars: 0 }", "1:20: the formation has cars 0. Give more than zero.")]
    [InlineData("formation: { network: ladder, protocol: mrp }", "a ladder rstp")]
    [InlineData("formation: { doors: { status: 2 kB } }", "each door device has status 2 kB. Give at most 1.432 kB.")]
    [InlineData("formation: { consists: 31, cars: 32 }", "has 15,872 devices. Give at most 10,000.")]
    [InlineData("formation: { backbone: { hello: 200 ms } }", "has hello-timeout 130 ms, which would run out between two frames.")]
    [InlineData("formation: { changes: [{ at: 1 s, uncouple: 1 }] }", "names consist 1 of 2.")]
    [InlineData("formation: { changes: [{ at: 1 s, couple: 2 }, { at: 2 s, couple: 2 }] }", "finds consist 2 coupled already.")]
    [InlineData("formation: {}\nrecovery: [{ protocol: rstp }]", "covers a formation, which brings its own.")]
    [InlineData("formation: {}\nlinks: [{ from: C1.sw1, to: C2.sw1, rate: 1 Gbps }]", "joins two consists' networks without the backbone.")]
    [InlineData("formation: {}\ntrain: {}", "has both a train and a formation.")]
    public void A_mistake_is_named_with_its_cure(string yaml, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Scenario.Parse(yaml)).Message);
}
