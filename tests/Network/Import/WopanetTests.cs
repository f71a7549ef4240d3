namespace TrainNetLab.Tests;

public sealed class WopanetTests : IDisposable
{
    private const string Line = """
        <elements>
          <network name="line" technology="FIFO+IS+PK" transmission-capacity="100Mbps"/>
          <station name="a"/><station name="b" service-latency="3us"/><station name="c"/>
          <switch name="s" service-latency="10us" service-rate="0.1Gbps"/>
          <link from="a" to="s" fromPort="o0" toPort="i0" name="a-s" transmission-capacity="1Gbps"/>
          <link from="b" to="s" fromPort="o0" toPort="i1" name="b-s"/>
          <link from="c" to="s" fromPort="o0" toPort="i2" name="c-s"/>
          <flow name="f" source="a" arrival-curve="leaky-bucket" lb-burst="29.52kb" lb-rate="9840kbps" maximum-packet-size="1230B">
            <target><path node="s"/><path node="c"/></target>
          </flow>
          <flow name="g" source="b" period="2" deadline="0.5" max-payload="183" overhead="67" priority="High">
            <target><path node="s"/><path node="c"/></target>
          </flow>
        </elements>
        """;

    private readonly TempFolder folder = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Servers_become_links_and_switches_and_curves_become_periods_with_jitter()
    {
        var scenario = Load(Line);

        Assert.Equal(Scenario.Parse("""
            name: line
            nodes: [{ name: a }, { name: b }, { name: c }, { name: s, kind: switch, latency: 10 us }]
            links: [{ from: a, to: s, rate: 1 Gbps }, { from: b, to: s, rate: 100 Mbps, delay: 3 us }, { from: s, to: c, rate: 100 Mbps }]
            flows:
              - { name: f, from: a, to: c, frame: 1230 B, period: 1 ms, jitter: 2 ms, path: [a, s, c] }
              - { name: g, from: b, to: c, frame: 230 B, period: 2 ms, deadline: 500 us, path: [b, s, c] }
            """).ToYaml(), scenario.ToYaml());
        Assert.Contains("line.xml:11:4: the network is FIFO", scenario.Plan.Warnings.Single());
        Assert.Equal([0, 1], Load(Line.Replace("FIFO+", "")).Flows.Select(flow => flow.Priority));
    }

    [Fact]
    public void A_leaky_bucket_at_one_server_is_bounded_by_latency_plus_burst_over_rate()
    {
        var scenario = Load(Line.Replace(" transmission-capacity=\"1Gbps\"", " transmission-capacity=\"10Tbps\""));

        var bound = (scenario with { Flows = [scenario.Flows[0]] }).Bounds(Cancellation)["f"].Delay!.Value;

        // Three frames of 1250 B on the wire, less the last one's gap.
        Assert.Equal(10 + 300 - 0.96, bound.TotalMicroseconds, 0.01);
    }

    [Fact]
    public void Directions_that_differ_get_a_link_each_and_a_multicast_keeps_its_paths()
    {
        const string Flow = """<flow name="m" source="c" period="1ms" max-payload="100">""";
        const string ToA = """<target><path node="s"/><path node="a"/></target>""";
        var scenario = Load(Line.Replace("</elements>", $"""
            <station name="d"/><switch name="t"/><link from="s" to="t"/><link from="t" to="d"/><link from="s" to="d"/>
            {Flow}{ToA}<target><path node="s"/><path node="t"/><path node="d"/></target></flow>
            <station name="e"/><link from="s" to="e"/>
            <flow name="n" source="b" period="1ms" max-payload="100">
              <target><path node="s"/><path node="d"/></target><target><path node="s"/><path node="e"/></target>
            </flow></elements>
            """));

        var result = (scenario with { Duration = 10.Milliseconds() }).Result();

        Assert.Equal(["f", "g", "m #1", "m #2", "n"], scenario.Flows.Select(flow => flow.Name));
        Assert.Equal([1.Gbps(), 100.Mbps()], scenario.Links.Where(link => link.Name is not null).Select(link => link.Rate));
        Assert.Equal((0, true), (result.Link("a", "s", "s→a").Mbps, result.Link("s", "a", "s→a").Mbps > 0));
        Assert.Equal((10, 20), (result["m #2"].Received, result["n"].Received));
        Assert.Contains(result.Warnings, warning => warning.Contains("flow m are not those of a multicast", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("lb-rate=\"9840kbps\"", "lb-rate=\"fast\"", "line.xml:8:77: the lb-rate \"fast\" cannot be read")]
    [InlineData("source=\"b\" period=\"2\"", "source=\"b\"", "line.xml:11:4: flow g has no arrival curve")]
    [InlineData("<link from=\"c\"", "<link from=\"k\"", "line.xml:7:4: link k–s names the node \"k\"")]
    [InlineData("1230B", "12300B", "line.xml:8:4: flow f has frame 12.3 kB")]
    [InlineData("<network", "<notwork", "this is not WOPANet's XML")]
    [InlineData("</elements>", "", "this is not XML")]
    public void Mistakes_are_placed(string right, string wrong, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Load(Line.Replace(right, wrong))).Message);

    [Fact]
    public void Random_damage_gives_a_scenario_or_an_input_error()
    {
        string[] values = ["", "0", "-1", "1e14", "9e99", "1Tb", "1pbps", "999999999h", "s", "a", "1e-20", "99999999999999Tbps"];
        foreach (var attribute in System.Text.RegularExpressions.Regex.Matches(Line, "\"[^\"]*\"").AsEnumerable())
        {
            foreach (string value in values)
            {
                var fault = Record.Exception(() =>
                    Load(Line.Remove(attribute.Index, attribute.Length).Insert(attribute.Index, $"\"{value}\"")));
                Assert.True(fault is null or InputException, $"{attribute} as {value}: {fault}");
            }
        }
    }

    private Scenario Load(string xml) => Scenario.Load(folder.Write("line.xml", xml));
}
