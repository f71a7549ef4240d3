using static TrainNetLab.Interactive.Tests.NetworkPlotTests;

namespace TrainNetLab.Interactive.Tests;

public class MeasurePlotTests
{
    private static readonly Scenario Star = new Scenario("star")
    {
        Duration = 100.Milliseconds(),
        Nodes = [new("a"), new("<b>"), new("c"), new Switch("sw")],
        Links = [new("a", "sw", 1.Gbps()), new("<b>", "sw", 1.Gbps()), new("c", "sw", 100.Mbps())],
        Flows = [new("f", "a", ["<b>", "c"]) { Frame = 1000.Bytes(), Period = 200.Microseconds(), Arrivals = Arrivals.Poisson }],
    }.WithProcess("c", Listen);

    [Fact]
    public async Task The_charts_show_the_results_numbers()
    {
        var study = await Study.RunAsync([Star, Star with { Name = "other", Seed = 2 }], 3, TestContext.Current.CancellationToken);
        var result = study[0];

        var destinations = Traces(result.PlotDestinations("f")).ToList();
        var queue = Traces(result.PlotQueueOverTime("sw->c")).ToList();

        Assert.Equal(["&lt;b&gt;", "c"], destinations.Select(trace => trace.GetProperty("name").GetString()));
        Assert.Equal(result["f"]["c"].Delay!.Max.TotalMicroseconds, Numbers(destinations[1], "x").Max(), 1e-6);
        Assert.Equal(result.Link("sw", "c").QueuePeak!.Value.Bytes, Numbers(queue[^1], "y").Max());
        Assert.Equal(result["f"].ThroughputMbps, Numbers(Traces(result.PlotThroughputOverTime()).First(), "y").Average(), 1e-6);
        Assert.Equal(result.Counter("heard").Mean, Numbers(Traces(result.PlotValueOverTime("heard")).First(), "y").Sum(), 1e-6);
        Assert.Equal(result.Value("age").Percentile(100), Numbers(Traces(study.PlotValues("age")).First(), "x").Max(), 1e-6);
        Assert.Equal(study[1].Counter("heard").Mean, Numbers(Traces(study.PlotMeans("heard")).Single(), "y")[1], 1e-6);
        Assert.Contains("\"age\"", Assert.Throws<InputException>(() => study.PlotMeans("ago")).Message);
    }

    private static IEnumerable<SimSharp.Event> Listen(NodeContext node)
    {
        while (true)
        {
            yield return node.WaitForMessage();
            node.Record("age", node.Now - node.Receive()!.Sent);
            node.Count("heard");
        }
    }
}
