using System.Text.Json;
using System.Xml.Linq;
using Plotly.NET;

namespace TrainNetLab.Interactive.Tests;

public class NetworkPlotTests
{
    private static readonly Task<Study<ScenarioResult>> States = Study.RunAsync(Train.TwoWagon.FailureStates(32.Milliseconds()), 2);

    [Fact]
    public async Task Each_states_distribution_runs_from_its_smallest_delay_to_its_largest()
    {
        var study = await States;
        var traces = Traces(study.PlotDelays("G1"));
        Assert.Equal(study.Select(result => result.Name), traces.Select(trace => trace.GetProperty("name").GetString()));
        var (xs, ys, delay) = (Numbers(traces[^1], "x"), Numbers(traces[^1], "y"), study["S"]["G1"].Delay!);
        Assert.Equal((delay.Min.TotalMicroseconds, delay.Max.TotalMicroseconds, 0, 100), (xs[0], xs[^1], ys[0], ys[^1]));
        Assert.Equal(100, Numbers(Traces(study["S"].PlotDelays("G1", DelayView.Histogram))[0], "y").Sum(), 1e-6);
        Assert.Contains("deadline 1 ms", ChartJson.Of(study.PlotDelays("G1", DelayView.Tail)));
    }

    [Fact]
    public async Task A_misspelt_flow_is_answered_with_the_nearest()
    {
        var study = await States;
        Assert.Contains("Did you mean \"video\"?", Assert.Throws<InputException>(() => study.PlotMaxDelays("vidoe")).Message);
    }

    [Fact]
    public async Task A_picture_folds_like_devices_and_marks_failed_servers()
    {
        var texts = Texts((await States)["KiEjS"].PlotTopology());
        Assert.Equal(2, texts.Count(text => text == "160 sensors"));
        Assert.Equal(["E1 failed", "K2 failed"], texts.Where(text => text.EndsWith("failed", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_ring_is_drawn_with_every_link_and_names_stay_text()
    {
        string[] names = ["<b>&", "s2", "s3", "s4"];
        var ring = new Scenario("\"ring\"")
        {
            Nodes = [new("a"), .. names.Select(name => new Switch(name))],
            Links = [new("a", "s2", 1.Gbps()), .. names.Select((name, i) => new Link(name, names[(i + 1) % 4], 1.Gbps()))],
            Flows = [new("f", "a", "s4") { Frame = 64.Bytes(), Period = 1.Seconds() }],
        };
        Assert.Contains("<b>&", Texts(ring.PlotTopology()));
        Assert.Equal(5, XElement.Parse(ring.PlotTopology().Svg).Descendants().Count(element => element.Name.LocalName == "path"));
    }

    [Fact]
    public async Task The_timeline_shows_the_time_in_which_nobody_drove()
    {
        var scenario = Train.TwoWagon.ToScenario(20.Milliseconds()) with { Faults = [Outage.Of("K1", 5.Milliseconds())] };
        var result = await scenario.RunAsync(1, TestContext.Current.CancellationToken);
        var nobody = Traces(result.PlotDrivers()).Single(trace => trace.GetProperty("name").GetString() == "nobody");
        Assert.Equal([5], Numbers(nobody, "base"));
        Assert.Equal(result.Train!.UndrivenTime.Mean, Numbers(nobody, "x").Single(), 1e-6);
    }

    internal static List<JsonElement> Traces(GenericChart chart) =>
        [.. JsonDocument.Parse(ChartJson.Of(chart)).RootElement.GetProperty("data").EnumerateArray()];

    internal static double[] Numbers(JsonElement trace, string name) =>
        [.. trace.GetProperty(name).EnumerateArray().Select(value => value.GetDouble())];

    internal static List<string> Texts(Drawing drawing) =>
        [.. XElement.Parse(drawing.Svg).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];
}
