using static TrainNetLab.Tests.Runs;

namespace TrainNetLab.Tests;

public class OutageTests
{
    private static readonly Flow Steady =
        new("f", "a", "b") { Frame = 1_000.Bytes(), Period = 100.Microseconds(), Deadline = 1.Milliseconds() };

    private static readonly Scenario Line = Pair(100.Mbps(), 100.Milliseconds(), Steady);

    [Theory]
    [InlineData(null, 0, 1_000)]
    [InlineData(10, 900, 100)]
    public void A_message_that_was_due_while_its_source_was_down_is_a_miss(int? downMs, long sent, long notSent)
    {
        var result = (Line with { Faults = [Outage.Of("a", Time.Zero, downMs?.Milliseconds())] }).Result();
        Assert.Equal((sent, notSent, 0, false), (result["f"].Sent, result["f"].NotSent, result["f"].Dropped, result.MeetsDeadlines));
        Assert.Contains($"{notSent:N0} of the messages of f were due", Assert.Single(result.Warnings));
        Assert.Contains("Not sent", result.Tables[0].Headers);
        Assert.Contains("Not sent", Line.Compare([result]).Headers);
    }

    [Fact]
    public void A_flow_that_sends_nothing_has_not_met_its_deadline()
    {
        var idle = Line with { Flows = [Steady with { Period = null }] };
        var result = idle.WithProcess("a", _ => []).Result();
        Assert.False(result.MeetsDeadlines);
        Assert.Contains("f sent nothing", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData(true, 0, 0.0)]
    [InlineData(true, 50, 0.408)]
    [InlineData(false, 0, 0.0)]
    public void A_link_that_is_down_carries_no_load(bool isCut, int fromMs, double utilisation)
    {
        var fault = isCut ? Outage.OfLink("a", "b", fromMs.Milliseconds()) : Outage.Of("b", fromMs.Milliseconds());
        var result = (Line with { Faults = [fault] }).Result();
        Assert.Equal(utilisation, result.Link("a", "b").Utilisation, 1e-9);
        Assert.Equal((10 * fromMs, 1_000 - (10 * fromMs)), (result.FrameHops, result["f"].Drops[DropCause.Outage]));
    }

    [Theory]
    [InlineData("port", null)]
    [InlineData("port", 7)]
    [InlineData("engine", null)]
    [InlineData("latency", null)]
    public void A_crashed_switch_loses_all_that_it_holds_and_comes_back_empty(string heldIn, int? priority)
    {
        // Forty frames are in the switch within half a millisecond, and each takes it a millisecond, or all take it fifty.
        var device = heldIn switch
        {
            "engine" => new Switch("sw") { ForwardingRate = 0.001.Mpps() },
            "latency" => new Switch("sw") { Latency = 50.Milliseconds() },
            _ => new Switch("sw"),
        };
        Flow[] burst = [.. Enumerable.Range(0, 40).Select(i => Once($"f{i}", 1_230) with { Priority = i == 0 ? priority : null })];
        var scenario = new Scenario("crash")
        {
            Nodes = [device, new("a"), new("b")],
            Links = [new("a", "sw", 1.Gbps()), new("sw", "b", heldIn == "port" ? 10.Mbps() : 1.Gbps())],
            Flows = [.. burst, Once("after", 1_230, 6.Milliseconds())],
        };
        var result = (scenario with { Faults = [Outage.Of("sw", 5.5.Milliseconds(), 1.Microseconds())] }).Result();
        int through = heldIn == "latency" ? 0 : 5;
        Assert.Equal((through + 1, 40 - through), (result.Flows.Sum(f => f.Received), result.Flows.Sum(f => f.Drops[DropCause.Outage])));
        Assert.Equal((scenario with { Flows = [scenario.Flows[^1]] }).Result()["after"].Delay!.Max, result["after"].Delay!.Max);
    }

    [Theory]
    [InlineData("ap")]
    [InlineData("a")]
    public void A_crashed_radio_loses_its_queue_and_a_dead_one_leaves_the_air_free(string dead)
    {
        var cell = new Scenario("cell")
        {
            Duration = 100.Milliseconds(),
            Nodes = [new AccessPoint("ap"), new("a") { Wifi = "ap" }, new("b")],
            Links = [new("ap", "b", 1.Gbps())],
            Flows = [Steady],
        };
        var silent = (cell with { Faults = [Outage.Of(dead)] }).Result().Link("ap", "Wi-Fi");
        Assert.Equal((0, 0), (silent.Utilisation, silent.Mbps));

        var (from, to) = dead == "a" ? ("a", "b") : ("b", "a");
        var burst = cell with
        {
            Flows = [.. Enumerable.Range(0, 40).Select(i => Once($"f{i}", 1_500) with { From = from, To = [to] })],
            Faults = [Outage.Of(dead, 2.Milliseconds(), 1.Microseconds())],
        };
        var flows = burst.Result().Flows;
        Assert.All(flows, flow => Assert.True(flow.Drops[DropCause.Outage] == 1 || flow.Delay!.Max < 2.Milliseconds()));
        Assert.InRange(flows.Sum(flow => flow.Received), 3, 7);
    }

    [Fact]
    public void A_flow_across_a_part_that_is_down_throughout_has_no_bound()
    {
        var bound = (Line with { Faults = [Outage.Of("a")] }).Bounds(TestContext.Current.CancellationToken)["f"];
        Assert.Equal((null, false), (bound.Delay, bound.MeetsDeadline));
        Assert.Contains("a is down for the whole run", bound.WhyUnbounded);
    }

    [Fact]
    public void A_study_counts_the_warnings_that_it_does_not_show()
    {
        var overloaded = Enumerable.Range(1, 8).Select(i =>
            (Line with { Name = $"s{i}", Duration = 5.Milliseconds(), Flows = [Steady with { Period = (70 - i).Microseconds() }] })
                .Result());
        var notes = Line.Compare([.. overloaded]).Notes;
        Assert.Equal(5, notes.Count(note => note.StartsWith("Warning for", StringComparison.Ordinal)));
        Assert.Contains(notes, note => note.Contains("and 3 more", StringComparison.Ordinal));
    }

    [Fact]
    public void Of_frames_that_arrive_together_the_one_that_set_out_first_goes_first_whatever_its_flows_usual_size()
    {
        // The message's second frame, of 74 B, sets out at 12,304 ns and arrives at 12,960. The rival, of 200 B, sets out earlier.
        var split = new Flow("split", "a", "c") { Payload = 1_500.Bytes(), Period = 1.Hours() };
        var rival = new Flow("rival", "b", "c") { Frame = 200.Bytes(), Period = 1.Hours(), Offset = (12_960 - 1_664).Nanoseconds() };
        var result = Star(1.Milliseconds(), split, rival).Result();
        // It waits only for the first frame, which keeps the port until 12,208 + 12,304 ns.
        Assert.Equal((24_512 + 1_664 - 11_296).Nanoseconds(), result["rival"].Delay!.Max);
    }

    [Fact]
    public void A_switch_can_send_through_its_own_forwarding_engine_and_latency()
    {
        foreach (var rate in (FrameRate?[])[null, 1.Mpps()])
        {
            var scenario = Pair(1.Gbps(), 1.Milliseconds(), Once("f", 64)) with
            {
                Nodes = [new Switch("a") { Latency = 2.Microseconds(), ForwardingRate = rate }, new("b")],
            };
            var (result, expected) = (scenario.Result(), (2_576 + (rate is null ? 0 : 1_000)).Nanoseconds());
            Assert.Equal(expected, result["f"].Delay!.Max);
            Assert.Equal(expected, scenario.Bounds(TestContext.Current.CancellationToken)["f"].Delay);
            Assert.Equal(StepKind.Forwarding, result.SlowestFrame("f", TestContext.Current.CancellationToken).Steps[0].Kind);
        }
    }
}
