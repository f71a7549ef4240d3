using System.Text.Json.Nodes;

namespace TrainNetLab.Interactive.Tests;

public class SchedulePlotTests
{
    [Fact]
    public void Each_window_is_a_bar_in_the_row_of_its_port()
    {
        var schedule = Scenario.Parse("""
            nodes: [{ name: a }, { name: sw, kind: switch }, { name: b }]
            links: [{ from: a, to: sw, rate: 1 Gbps }, { from: sw, to: b, rate: 1 Gbps }]
            flows: [{ name: <b>f, from: a, to: b, frame: 117 B, period: 1 ms, priority: 7 }]
            """).Schedule(7);

        var chart = JsonNode.Parse(ChartJson.Of(schedule.PlotGantt(until: 2.Milliseconds())))!;

        // The frame takes 1 µs on each link, and its gap 0.096 µs.
        var bars = Assert.Single(chart["data"]!.AsArray())!;
        Assert.Equal("&lt;b&gt;f", (string?)bars["name"]);
        Assert.Equal([0, 1000, 1, 1001], bars["base"]!.AsArray().Select(start => (double)start!));
        Assert.All(bars["x"]!.AsArray(), length => Assert.Equal(1.096, (double)length!));
        Assert.Equal(["a→sw", "sw→b"], chart["layout"]!["yaxis"]!["ticktext"]!.AsArray().Select(label => (string?)label));
    }
}
