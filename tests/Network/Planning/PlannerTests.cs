using static TrainNetLab.Tests.Runs;

namespace TrainNetLab.Tests;

public class PlannerTests
{
    private static readonly Scenario Ring = new("ring")
    {
        Nodes = [new("a"), new("b"), new Switch("s1"), new Switch("s2"), new Switch("s3"), new Switch("s4")],
        Links = [.. "a s1,s1 s4,s1 s2,s2 s3,s4 s3,s3 b".Split(',')
            .Select(ends => new Link(ends.Split(' ')[0], ends.Split(' ')[1], 1.Gbps()))],
        Flows = [Once("f", 64)],
    };

    [Fact]
    public void Of_two_shortest_paths_the_one_over_the_link_listed_first_is_taken_unless_a_path_is_stated()
    {
        Assert.Equal("a→s1 s1→s4 s4→s3 s3→b", Ports(Ring));
        Assert.Equal("a→s1 s1→s2 s2→s3 s3→b", Ports(Ring with { Flows = [Once("f", 64) with { Path = ["a", "s1", "s2", "s3", "b"] }] }));

        static string Ports(Scenario ring) => string.Join(' ', ring.Plan.Routes[0].Hops.Select(hop => ring.Plan.Topology.Label(hop.Port)));
    }

    [Fact]
    public void Everything_wrong_with_a_file_is_reported_at_once_with_its_line()
    {
        var error = Assert.Throws<InputException>(() => Scenario.Parse("""
            format: 1
            nodes: [{ name: a }, { name: b }, { name: hub }, { name: a }]
            links: [{ from: a, to: hub, rate: 1 Gbps }, { from: b, to: hub, rate: 1 Gbps }]
            flows:
              - { name: f, from: a, to: b, payload: 32 B, period: 1 ms }
              - { name: g, from: a, to: hub, payload: 32 B, period: 0 ms }
              - { name: h, from: a, to: hob, payload: 32 B, period: 1 ms, priority: 8 }
            """, "x.yaml"));
        Assert.Equal([2, 5, 6, 7, 7], error.Problems.Select(problem => problem.Line!.Value).Order());
        foreach (string words in (string[])["named twice", "no route from a to b", "more than zero", "Did you mean \"hub\"?", "at most 7"])
            Assert.Contains(words, error.Message);
    }

    public static TheoryData<string, Func<Scenario>> Refused => new()
    {
        { "at most the clock's 36 days", () => Ring with { Duration = new Time(long.MaxValue) } },
        { "nothing would count", () => Ring with { Warmup = 1.Seconds() } },
        { "a run may carry", () => Ring with { Duration = 24.Hours(), Flows = [Once("f", 64) with { Period = 1.Microseconds() }] } },
        { "which no link joins", () => Ring with { Flows = [Once("f", 64) with { Path = ["a", "s1", "s3", "b"] }] } },
        { "no process at a sends on it", () => Ring with { Flows = [Once("f", 64) with { Period = null }] } },
        { "Give at least 64 B", () => Ring with { Flows = [Once("f", 63)] } },
        { "Give its size", () => Ring with { Flows = [new("f", "a", "b") { Transport = Transport.Tcp }] } },
        { "names no link", () => Ring with { Faults = [Outage.OfLink("a", "b")] } },
        { "is no access point", () => Ring with { Nodes = Ring.Nodes.Add(new("c") { Wifi = "s1" }) } },
        { "no server \"K3\"", () => (Train.TwoWagon with { Failed = ["K3"] }).ToScenario() },
        { "built-in traffic", () => Train.TwoWagon.ToScenario() with { Flows = [Once("G1", 64) with { From = "K1", To = ["S"] }] } },
    };

    [Theory]
    [MemberData(nameof(Refused), DisableDiscoveryEnumeration = true)]
    public void A_scenario_that_cannot_run_is_refused_with_its_cure(string words, Func<Scenario> scenario) =>
        Assert.Contains(words, Assert.Single(scenario().Problems()).Message);
}
