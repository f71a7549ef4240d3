namespace TrainNetLab.Tests;

public class ClockTests
{
    // The frame reaches the switch 1 µs after its birth, and takes 1 µs to leave. Its window gives it a margin of 2 µs on each side.
    private const string Scheduled = """
        duration: 1 s
        nodes: [{ name: sw, kind: switch }, { name: a }, { name: b }]
        links: [{ from: a, to: sw, rate: 1 Gbps }, { from: sw, to: b, rate: 1 Gbps }]
        flows: [{ name: brake, from: a, to: b, frame: 117 B, period: 1 ms, offset: 101 us, priority: 7, deadline: 10 us }]
        ports: [{ at: sw, gate-offset: 100 us, gates: [{ open: [7], for: 5 us }, { open: [0], for: 995 us }] }]

        """;

    [Theory]
    [InlineData("a", "-2 us", 2)]
    [InlineData("a", "-2.001 us", 997.999)]
    [InlineData("a", "5 us", 5)]
    [InlineData("sw", "2 us", 2)]
    [InlineData("sw", "2.001 us", 997.999)]
    [InlineData("sw", "-5 us", 5)]
    [InlineData("[a, sw]", "-70 us", 2)]
    [InlineData("[a, sw]", "59.9 s", 2)]
    public void Sources_and_gates_follow_their_clocks_offsets(string node, string offset, double delay)
    {
        var flow = Run($"clocks: [{{ at: {node}, offset: {offset} }}]");
        Assert.Equal(delay, flow.Delay!.Max.TotalMicroseconds, 1e-6);
    }

    [Theory]
    [InlineData(100_000, 1_100)]
    [InlineData(-100_000, 900)]
    public void A_fast_clock_sends_more_and_a_slow_one_less(int ppm, int sent) =>
        Assert.Equal(sent, Run($"clocks: [{{ at: a, drift: {ppm} ppm }}]").Sent);

    [Theory]
    [InlineData("a", -15, true)]
    [InlineData("a", -17, false)]
    [InlineData("sw", 15, true)]
    [InlineData("sw", 17, false)]
    public void A_schedule_survives_the_drift_that_its_margin_covers_between_corrections_and_fails_beyond(string node, int ppm, bool holds)
    {
        var flow = Run($"clocks: [{{ at: {node}, drift: {ppm} ppm, grandmaster: b }}]");
        Assert.Equal((holds, holds), (flow.Late == 0, flow.Delay!.Max == 2.Microseconds()));
    }

    // At 10 ppm, the margin is used up 200 ms after the last correction, which comes at 250 ms. The next is at 625 ms.
    [Theory]
    [InlineData("sync-loss: a")]
    [InlineData("sync-loss: gm")]
    [InlineData("node: gm")]
    [InlineData("link: [gm, sw]")]
    public void A_clock_that_loses_its_grandmaster_drifts_until_it_hears_it_again(string fault)
    {
        string text = Scheduled.Replace("{ name: b }", "{ name: b }, { name: gm }")
            .Replace("links: [", "links: [{ from: gm, to: sw, rate: 1 Gbps }, ")
            .Replace("for: 5 us }, { open: [0], for: 995 us",
            "for: 5 us }, { open: [0], for: 495 us }, { open: [7], for: 5 us }, { open: [0], for: 495 us")
            + $"clocks: [{{ at: a, drift: -10 ppm, grandmaster: gm }}]\nfaults: [{{ {fault}, at: 300 ms, lasts: 300 ms }}]";
        Assert.Equal(175, Scenario.Parse(text).Result()["brake"].Late);
    }

    [Fact]
    public void A_clock_that_is_set_back_stands_still_and_one_that_is_set_forward_skips()
    {
        var config = ClockConfig.True with { SyncInterval = new(100) };
        var (ahead, behind) = (new NodeClock(config with { Offset = new(30) }, time => time),
            new NodeClock(config with { Offset = new(-30) }, time => time));
        Assert.Equal([129, 129, 129, 130], new long[] { 99, 100, 129, 130 }.Select(ahead.Read));
        Assert.Equal([0, 99, 130], new long[] { 5, 129, 130 }.Select(ahead.When));
        Assert.Equal([99, 100, 100, 101], new long[] { 69, 70, 100, 101 }.Select(behind.When));
    }

    [Fact]
    public void A_window_of_just_one_frame_lets_it_through_on_a_fast_clock()
    {
        string text = Scheduled.Replace("for: 5 us", "for: 1 us").Replace("995 us", "499 us") + "clocks: [{ at: sw, drift: 99999 ppm }]";
        Assert.InRange(Scenario.Parse(text).Result()["brake"].Delay!.Max.TotalMicroseconds, 2, 460);
    }

    [Fact]
    public void A_control_loop_s_sensor_refuses_a_clock_and_a_wagon_with_a_clock_mirrors_no_other()
    {
        var train = Scenario.Parse("train: {}");
        string sensor = train.Plan.Routes[train.Plan.Loops[0].Branches[0].Samples[0]].Flow.From;
        Assert.Contains("a sensor of a control loop", Assert.Single((train with { Clocks = [new(sensor)] }).Problems()).Message);
        Assert.False(WagonSymmetry.Of(train with { Clocks = [new("MS1") { Drift = 1.Ppm() }] }).AllAlike);
        Assert.False(WagonSymmetry.Of(train with { Faults = [Outage.OfBabbler(sensor, 1.Milliseconds())] }).AllAlike);
    }

    private static FlowResult Run(string more) => Scenario.Parse(Scheduled + more).Result()["brake"];
}
