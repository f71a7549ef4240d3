using static TrainNetLab.Tests.Formations;

namespace TrainNetLab.Tests;

/// <summary>Each expected span of time is the sum of the timers that the manual gives, at their best and worst phases.</summary>
public class InaugurationTests
{
    private static readonly Formation Three = BrakesOnly with { Consists = 3, Cars = 2 };

    [Fact]
    public void After_a_coupling_traffic_stops_until_all_nodes_agree_and_the_devices_have_the_new_counter()
    {
        var result = (Three with { Changes = [new(1.Seconds()) { Couple = 3 }] }).ToScenario(4.Seconds()).Result(5);
        var done = Events(result, BackboneEventKind.Inaugurated);
        Assert.Equal((5, 6), (result.Formation!.Inaugurations, done.Count));
        Assert.Equal([[1, 2, 3]], done.DistinctBy(one => one.Counter).Select(one => one.Consists));
        // A HELLO, a TOPOLOGY frame to be heard, another to agree, and the configuration.
        Assert.All(done, one => Assert.InRange(one.At.TotalMilliseconds - 1_000, 200, 100 + 100 + 100 + 200));
        Assert.All(result.Formation.TrafficStop.Values, stop => Assert.InRange(stop, 200, 500 + 1_000 + 50));
        Assert.All(result.BrakesOf(1), brake => Assert.Equal((0, 0), (brake.Lost, brake.Timeouts)));
        Assert.All(result.BrakesOf(2), brake => Assert.Equal((true, 5), (brake.Refused > 0, brake.Timeouts)));
        Assert.Equal(result.Trdp!["brake command"].Sum(brake => brake.Refused), result["brake command"].Drops[DropCause.StaleTopology]);
    }

    [Fact]
    public void An_inhibited_train_keeps_its_counter_and_shuts_a_new_consist_out_until_it_is_released()
    {
        FormationChange[] changes = [new(Time.Zero) { Inhibit = true }, new(0.5.Seconds()) { Couple = 3 }];
        var held = (Three with { Changes = [.. changes] }).Run(3, Outage.Of("C2.etbn2", 1.Seconds(), 100.Milliseconds()));
        Assert.Equal([1, 2], Events(held, BackboneEventKind.Inaugurated).Single().Consists);
        Assert.Equal((0, 0, 2_500),
            (held.BrakesOf(2).Sum(one => one.Refused), held.BrakesOf(3).Sum(one => one.Received), held.Formation!.TrafficStop.Mean));

        var released = (Three with { Changes = [.. changes, new(1.Seconds()) { Inhibit = false }] }).Run(3);
        Assert.Equal([1.2.Seconds()], Events(released, BackboneEventKind.Inaugurated).Select(one => one.At).Distinct());
        Assert.All(released.BrakesOf(3), brake => Assert.InRange(brake.Received, (3_000 - 2_200) / 20, (3_000 - 1_200) / 20));
    }

    [Fact]
    public void Each_half_of_a_train_that_uncouples_is_inaugurated_by_itself()
    {
        var result = (Three with { Changes = [new(1.Seconds()) { Uncouple = 3 }] }).Run(3.5);
        var done = Events(result, BackboneEventKind.Inaugurated);
        Assert.Equal(["1 2", "3"], done.DistinctBy(one => one.Counter).Select(one => string.Join(' ', one.Consists)).Order());
        Assert.All(done, one => Assert.InRange(one.At.TotalMilliseconds - 1_000, 300 + 200, 400 + 100 + 200));
        Assert.InRange(result.Formation!.TrafficStop.Mean, 200, 100 + 100 + 200 + 1_000 + 50);
    }

    [Fact]
    public void HELLOs_find_a_silent_cable_and_the_other_takes_over_with_no_inauguration()
    {
        var results = ((string[])["etb2a", "etb2b"]).Select(cable =>
            BrakesOnly.Run(1, Outage.OfCable(cable, 500.Milliseconds()) with { Silent = true })).ToList();
        var down = Events(results[0], BackboneEventKind.CableDown);
        Assert.Equal([("C1.etbn2", "etb2a"), ("C2.etbn1", "etb2a")], down.Select(one => (one.Node, one.Cable)).Order());
        Assert.All(down, one => Assert.InRange(one.At.TotalMilliseconds - 500, 175 - 100, 175));
        Assert.InRange(results.Max(result => result.Formation!.TrafficStop.Mean), 75 - 20, 175 + 50);
        Assert.Equal(0, results.Sum(result => result.Formation!.Inaugurations));
        Assert.Equal(0, BrakesOnly.Run(1, Outage.OfCable("etb2a", 500.Milliseconds())).Formation!.TrafficStop.Mean);
    }

    [Fact]
    public void A_relay_bridges_a_dead_node_and_its_partner_takes_over()
    {
        var result = Three.Run(2, Outage.Of("C2.etbn1", 1.Seconds()));
        Assert.InRange(Events(result, BackboneEventKind.Serves).Single(one => one.Node == "C2.etbn2").At.TotalMilliseconds, 1_300, 1_400);
        Assert.All(result.BrakesOf(2), brake => Assert.InRange(brake.Lost * 20, 300 - 20, 400 + 20));
        Assert.All(result.BrakesOf(3), brake => Assert.InRange(brake.Lost * 20, 50 - 20, 50 + 20));
        Assert.Equal(0, result.Formation!.Inaugurations);

        var single = (Three with { Backbone = new() { Nodes = 1 } }).Run(2, Outage.Of("C2.etbn1", 1.Seconds()));
        Assert.Equal([[1, 3], [1, 3]], Events(single, BackboneEventKind.Inaugurated).Select(one => one.Consists));
    }

    [Fact]
    public void After_random_faults_are_repaired_every_brake_hears_its_command_again()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new RandomSource(seed, 0, "faults");
            var train = (Three with
            {
                Network = (ConsistNetwork)(seed % 3),
                Backbone = new() { Bypass = seed % 4 > 0, Nodes = seed % 6 == 0 ? 1 : 2, Cables = seed % 5 == 0 ? 1 : 2 },
                Changes = seed % 2 == 0 ? [] : [new(random.Uniform(1.Seconds())) { Couple = 2 + (int)random.Below(2) }],
            }).ToScenario(5.5.Seconds());
            var parts = FailureRules.Usual(train.Plan.Topology, new(), ["C1.ccu1"]).Where(part => !part.Name.Contains("sw")).ToList();
            var faults = Enumerable.Range(0, 4).Select(_ => parts[(int)random.Below(parts.Count)].Outages[0] with
            {
                At = random.Uniform(1.Seconds()) * random.Below(2),
                Lasts = random.Uniform(1.Seconds()),
                Silent = random.Chance(0.5),
            });
            var result = (train with { Seed = seed, Warmup = 5.Seconds(), Faults = [.. faults] }).Result();
            Assert.True(result.MeetsDeadlines && result.Formation!.TrafficStop.Mean == 0,
                $"{result.Scenario.ToYaml()}\n{result.Formation}");
        }
    }

    private static List<BackboneEvent> Events(ScenarioResult result, BackboneEventKind kind) =>
        [.. result.Formation!.Timeline.Where(one => one.Kind == kind)];
}
