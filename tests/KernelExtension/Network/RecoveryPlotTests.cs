using static TrainNetLab.Interactive.Tests.NetworkPlotTests;

namespace TrainNetLab.Interactive.Tests;

public class RecoveryPlotTests
{
    private static readonly string[] Names = ["<b>", "s2", "s3", "s4"];

    /// <summary>The manager, which is the first switch, blocks its port to s4. The flow crosses the link that is cut.</summary>
    private static readonly Scenario Ring = new("ring")
    {
        Duration = 500.Milliseconds(),
        Nodes = [new("a"), new("b"), .. Names.Select(name => new Switch(name))],
        Links =
        [
            new("a", "s2", 1.Gbps()), new("b", "s3", 1.Gbps()),
            .. Names.Select((name, i) => new Link(name, Names[(i + 1) % 4], 1.Gbps())),
        ],
        Flows = [new("f", "a", "b") { Frame = 64.Bytes(), Period = 1.Milliseconds() }],
        Recovery = [new(RecoveryProtocol.Mrp)],
        Faults = [Outage.OfLink("s2", "s3", 100.Milliseconds()) with { Silent = true }],
    };

    [Fact]
    public async Task The_bars_of_loss_add_up_to_the_drops_and_start_at_the_cut()
    {
        var result = await Run(Ring);
        var bars = Traces(result.PlotLossOverTime()).Single();
        Assert.Equal(result["f"].Dropped, Numbers(bars, "y").Sum());
        Assert.Equal(100, Numbers(bars, "x")[0], bars.GetProperty("width").GetDouble());
        Assert.Contains("(none)", ChartJson.Of((await Run(Ring with { Faults = [] })).PlotLossOverTime()));
    }

    [Fact]
    public async Task The_managers_port_is_blocked_until_three_tests_have_failed()
    {
        var result = await Run(Ring);
        var blocked = Traces(result.PlotPortStates()).Single(trace => trace.GetProperty("name").GetString() == "blocked");
        Assert.Equal("&lt;b&gt;→s4", blocked.GetProperty("y")[0].GetString());
        Assert.InRange(Numbers(blocked, "x").Single(), 100 + 60, 100 + 80);
        var unguarded = await Run(Ring with { Recovery = [] });
        Assert.Contains("no recovery protocol", Assert.Throws<InputException>(() => unguarded.PlotPortStates()).Message);
    }

    [Fact]
    public async Task A_picture_shows_what_is_blocked_and_cut_at_its_instant()
    {
        var result = await Run(Ring with { Faults = [.. Ring.Faults, Outage.Of("a", 400.Milliseconds())] });
        Assert.Equal(["blocked at <b>"], Marks(50));
        Assert.Equal(["blocked at <b>", "cut silently"], Marks(110));
        Assert.Equal(["cut silently"], Marks(300));
        Assert.Equal(["a · down", "cut", "cut silently"], Marks(450));
        Assert.Contains("ran for 500 ms", Assert.Throws<InputException>(() => result.PlotTopology(1.Seconds())).Message);

        string[] Marks(int ms) => [.. Texts(result.PlotTopology(ms.Milliseconds())).Skip(1).TakeWhile(text => text != "Links:")
            .Except([.. Names, "a", "b", ""]).Order(StringComparer.Ordinal)];
    }

    [Fact]
    public async Task A_scenario_and_its_result_say_which_recovery_is_in_force()
    {
        var both = Ring with { Flows = [Ring.Flows[0] with { Paths = FlowPaths.Disjoint }] };
        foreach (string text in new[] { string.Join('\n', ScenarioView.Tables(both)), (await Run(both)).ToString() })
        {
            Assert.Matches("MRP +every switch +manager <b>, promise 200 ms", text);
            Assert.Matches("FRER +f +disjoint paths", text);
        }
    }

    private static Task<ScenarioResult> Run(Scenario scenario) => scenario.RunAsync(1, TestContext.Current.CancellationToken);
}
