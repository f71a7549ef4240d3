namespace TrainNetLab.Tests;

public class ParallelLinkTests
{
    private const string TwoCables = """
        duration: 10 ms
        nodes: [{ name: a }, { name: b }]
        links:
          - { from: a, to: b, rate: 100 Mbps, name: left }
          - { from: b, to: a, rate: 100 Mbps }
        x-flow: &flow { from: a, to: b, frame: 1000 B, period: 100 us }

        """;

    private static readonly Scenario Both = Scenario.Parse(TwoCables + "flows: [{ name: f, <<: *flow }, { name: g, <<: *flow }]");

    [Fact]
    public void Flows_are_shared_out_among_the_cables_between_two_nodes()
    {
        var result = Both.Result();
        Assert.Empty(result.Warnings);
        Assert.All(result.Flows, flow => Assert.Equal(80.64.Microseconds(), flow.Delay!.Max));
        Assert.Equal((80.0, 80.0), (result.Link("a", "b", "left").Mbps, result.Link("a", "b", "b-a#2").Mbps));
        Assert.Equal(160, result.Link("a", "b").Mbps);
        Assert.Equal(0.816, result.Link("a", "b").Utilisation, 1e-9);
        Assert.Equal(80.64.Microseconds(), Both.Bounds(TestContext.Current.CancellationToken)["g"].Delay);
        Assert.Equal("a→b (left)", result.SlowestFrame("f", TestContext.Current.CancellationToken).Steps[0].Place);
        Assert.Equal(100, Both.Capture(["left"], cancellation: TestContext.Current.CancellationToken).Frames.Count);
    }

    [Theory]
    [InlineData("left", 100, 0)]
    [InlineData("[a, b]", 0, 0)]
    public void A_path_and_a_fault_can_name_one_cable(string link, long f, long g)
    {
        var scenario = Scenario.Parse(TwoCables + $$"""
            flows: [{ name: f, <<: *flow }, { name: g, <<: *flow, path: [a, left, b] }]
            faults: [{ link: {{link}} }]
            """);
        var result = Scenario.Parse(scenario.ToYaml()).Result();
        Assert.Equal((f, g), (result["f"].Received, result["g"].Received));
    }

    [Fact]
    public void A_cable_that_no_flow_takes_gets_a_warning() =>
        Assert.Contains("Link b-a#2 carries no flow", Assert.Single((Both with { Flows = [Both.Flows[0]] }).Plan.Warnings));

    [Theory]
    [InlineData("flows: [{ name: f, <<: *flow }]\nfaults: [{ link: lfet }]", "Did you mean \"left\"?")]
    [InlineData("flows: [{ name: f, <<: *flow, path: [a, left, left, b] }]", "between its two ends")]
    [InlineData("flows: [{ name: f, <<: *flow, path: [left] }]", "Start it at a")]
    public void A_misplaced_name_is_refused(string rest, string cure) =>
        Assert.Contains(cure, Assert.Throws<InputException>(() => Scenario.Parse(TwoCables + rest)).Message);
}
