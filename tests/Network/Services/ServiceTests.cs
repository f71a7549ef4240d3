namespace TrainNetLab.Tests;

public class ServiceTests
{
    // A frame of 117 B and its preamble take 1 µs on each link. A watchdog has 78 B, and takes 0.688 µs.
    private const string Text = """
        duration: 20 ms
        nodes: [{ name: s1, kind: switch }, { name: s2, kind: switch },
                { name: c1 }, { name: c2 }, { name: c3 }, { name: in }, { name: out }]
        links:
          - { from: s1, to: s2, rate: 1 Gbps }
          - { from: c1, to: s1, rate: 1 Gbps }
          - { from: c2, to: s2, rate: 1 Gbps }
          - { from: c3, to: s2, rate: 1 Gbps }
          - { from: in, to: s2, rate: 1 Gbps }
          - { from: out, to: s2, rate: 1 Gbps }
        services: [{ name: control, servers: [c1, c2, c3], watchdog: 1 ms, misses: 3 }]
        flows:
          - { name: sense, from: in, to: control, frame: 117 B, period: 1 ms, offset: 500 us, deadline: 100 us }
          - { name: act, from: control, to: out, frame: 117 B, reply-to: sense, processing: 50 us, loop-deadline: 200 us }
          - { name: status, from: control, to: out, frame: 117 B, period: 1 ms, offset: 250 us, deadline: 100 us }
        failures: { up-to: 1, rate: 344 FIT, repair: 60 days, parts: [{ name: rack, group: [c1, s1-s2], rate: 1e-5 /h }] }
        """;

    private static readonly Scenario Net = Scenario.Parse(Text);

    [Fact]
    public void A_loop_runs_through_the_first_server_and_takes_both_ways_and_the_processing()
    {
        var result = Net.Result();
        Assert.True(result.MeetsDeadlines);
        Assert.Empty(result.Warnings);
        Assert.Equal(["act loop", "sense", "act", "status", "control watchdogs"], result.Flows.Select(flow => flow.Name));
        Assert.Equal((20, 20, 56.Microseconds()), (result["act loop"].Sent, result["act loop"].Received, result["act loop"].Delay!.Max));
        Assert.Equal((3 * 20, 0), (result["control watchdogs"].Received, result.Service("control").Takeovers));
        Assert.Equal(0, result.Link("s2", "c2").Mbps - (20 * 78 * 8 / 20e3), 9);
    }

    [Fact]
    public void The_next_server_takes_over_a_silence_after_the_last_watchdog_and_hands_back_at_the_first()
    {
        var result = With(Outage.Of("c1", at: 5.1.Milliseconds(), lasts: 10.Milliseconds())).Result();
        var service = result.Service("control");
        // The watchdog of 5 ms crosses three links. That of 16 ms does too, 0.9 ms after the repair.
        double heard = 5 + (3 * 0.000688);
        Assert.Equal(heard + 3.1 - 5.1, service.DetectionTime.Mean, 9);
        Assert.Equal(heard + 3.1 - 5.1, service.UndrivenTime.Mean, 9);
        Assert.Equal(0.9 + (3 * 0.000688), service.DoublyDrivenTime.Mean, 9);
        Assert.Equal((1, 0, 1), (service.Takeovers, service.FalseTakeovers, service.Duplicates));
        Assert.Equal((3, 3, 3), (result["sense"].Dropped, result["act"].NotSent, result["act loop"].Dropped));
        Assert.Equal(("control", 3_999.Microseconds()), (result["sense"].Destinations.Single().Node, result["status"].LongestGap));
        Assert.Equal((17, 17, 3), (result["status"].Sent, result["status"].Received, result["status"].NotSent));
    }

    [Fact]
    public void What_is_down_at_time_0_has_been_taken_over()
    {
        var state = With(Outage.Of("c1"), Outage.Of("c2"));
        var result = state.Result();
        Assert.True(result.MeetsDeadlines);
        Assert.Equal((0, 54.Microseconds()), (result.Service("control").Takeovers, result["act loop"].Delay!.Max));
        Assert.InRange(state.Bounds(TestContext.Current.CancellationToken)["act loop"].Delay!.Value.TotalMicroseconds, 54, 57);
    }

    [Fact]
    public void A_server_that_is_cut_off_acts_too_and_the_other_serves_those_who_reach_it()
    {
        var state = With(Outage.OfLink("s1", "s2"));
        var result = state.Result();
        Assert.True(result.MeetsDeadlines);
        Assert.Equal((20, 20, 20), (result["status"].Sent, result["status"].Received, result.Service("control").DoublyDrivenTime.Mean));
        Assert.All(state.Bounds(TestContext.Current.CancellationToken).Flows.Take(4), flow =>
            Assert.True(flow.Delay >= result[flow.Name].Delay!.Max));
    }

    [Fact]
    public void With_no_server_left_requests_are_lost_and_nothing_is_sent()
    {
        var state = With(Outage.Of("c1"), Outage.Of("c2"), Outage.Of("c3"));
        var result = state.Result();
        Assert.Equal((20, 20, 20), (result["sense"].Dropped, result["act"].NotSent, result["status"].NotSent));
        Assert.All(state.Bounds(TestContext.Current.CancellationToken).Flows.Take(4), flow => Assert.Null(flow.Delay));
    }

    [Fact]
    public void A_dead_sensor_makes_its_loop_miss() =>
        Assert.Equal(10, With(Outage.Of("in", at: 10.Milliseconds())).Result()["act loop"].NotSent);

    [Fact]
    public void A_server_that_crashes_while_it_processes_sends_no_reply() =>
        Assert.Equal(1, With(Outage.Of("c1", at: 5.51.Milliseconds(), lasts: 1.Microseconds())).Result()["act"].NotSent);

    [Fact]
    public void Lost_watchdogs_cause_false_takeovers_and_a_warning()
    {
        var lossy = Net with { Duration = 200.Milliseconds(), Links = Net.Links.SetItem(0, Net.Links[0] with { LossRate = 0.6 }) };
        var result = lossy.Result();
        Assert.InRange(result.Service("control").FalseTakeovers, 1, result.Service("control").Takeovers);
        Assert.Contains(result.Warnings, warning => warning.Contains("false takeovers of control", StringComparison.Ordinal));
        Assert.All(result.Flows, flow => Assert.Equal(flow.Sent, flow.Received + flow.Dropped));
    }

    [Fact]
    public void A_split_message_to_a_service_and_a_node_reaches_each_once()
    {
        Flow log = new("log", "in", ["out", "control"]) { Payload = 4.Kilobytes(), Period = 2.Milliseconds(), Arrivals = Arrivals.Poisson };
        var served = (With(Outage.Of("c1")) with { Flows = [log] }).Result()["log"];
        var direct = (With(Outage.Of("c1")) with { Flows = [log with { To = ["out", "c2"] }] }).Result()["log"];
        Assert.Equal((direct.Sent, direct.Sent, direct.Delay!.Mean), (served.Sent, served.Received, served.Delay!.Mean));
    }

    [Fact]
    public void The_slowest_cycle_of_a_loop_is_told_from_sensor_to_actuator()
    {
        var journey = With(Outage.Of("c1")).Result().SlowestFrame("act loop", TestContext.Current.CancellationToken);
        Assert.Equal(["in→s2", "s2→c2", "c2", "c2→s2", "s2→out"], journey.Steps.Select(step => step.Place));
    }

    [Fact]
    public void Services_and_failures_survive_yaml_and_the_store()
    {
        var catalog = new ExperimentCatalog(typeof(Scenario).Assembly);
        foreach (var copy in new[] { Scenario.Parse(Net.ToYaml()), (Scenario)catalog.Unpack(ExperimentCatalog.Pack(Net)) })
        {
            Assert.Equal(Net.Result().Fingerprint, copy.Result().Fingerprint);
            Assert.Equal((344e-9, 1_440, 1e-5),
                (copy.Failures!.Rate!.Value.PerHour, copy.Failures.Repair!.Value.Hours, copy.Failures.Parts[0].Rate!.Value.PerHour));
        }
    }

    [Theory]
    [InlineData("[c1, c2, c3]", "[c1, c2, c4]", "service control names the node \"c4\"")]
    [InlineData("[c1, c2, c3]", "[c1, c1]", "lists a server twice")]
    [InlineData("name: control", "name: s1", "has the name of a node")]
    [InlineData("from: in, to: control", "from: c2, to: control", "could have c2 at two of its ends")]
    [InlineData("reply-to: sense", "reply-to: sens", "\"sens\", which is no flow")]
    [InlineData("reply-to: sense", "reply-to: act", "Only a UDP flow with a period")]
    [InlineData("reply-to: sense", "reply-to: status", "status arrives at out")]
    [InlineData("reply-to: sense", "reply-to: sense, period: 1 ms", "Remove its period")]
    [InlineData("reply-to: sense", "period: 1 ms", "which only a reply has")]
    [InlineData("name: status", "name: sense", "flow sense")]
    [InlineData("344 FIT", "1e-5", "Write it like \"1e-5 /h\"")]
    [InlineData("1e-5 /h", "-1 /h", "the part rack has rate -1 /h")]
    [InlineData("60 days", "0 h", "Give more than zero")]
    [InlineData("s1-s2]", "s2-s1]", "\"s2-s1\", which is no node or link")]
    [InlineData("name: rack, ", "", "or a name and a \"group")]
    [InlineData("up-to: 1", "down-to: 2", "no probability")]
    public void A_mistake_is_named_with_its_line(string right, string wrong, string complaint)
    {
        var problems = Assert.Throws<InputException>(() => Scenario.Parse(Text.Replace(right, wrong, StringComparison.Ordinal))).Problems;
        Assert.Contains(problems, problem => problem.Line > 0 && problem.Message.Contains(complaint, StringComparison.Ordinal));
    }

    private static Scenario With(params Outage[] faults) => Net with { Faults = [.. faults] };
}
