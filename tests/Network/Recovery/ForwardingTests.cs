using static TrainNetLab.Tests.Meshes;

namespace TrainNetLab.Tests;

public class ForwardingTests
{
    private static readonly Recovery Reroute = new(RecoveryProtocol.Reroute) { After = 50.Milliseconds() };
    private static readonly Recovery Learning = new(RecoveryProtocol.Learning);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(RecoveryProtocol.Reroute, 50)]
    [InlineData(RecoveryProtocol.Brp, 20)]
    [InlineData(RecoveryProtocol.Drp, 200)]
    public void Ideal_rerouting_loses_what_is_sent_in_its_stated_time_and_takes_the_long_way(RecoveryProtocol protocol, int ms)
    {
        var ring = Ring(6, 1.Seconds(), protocol == RecoveryProtocol.Reroute ? Reroute : new(protocol)) with
        {
            Flows = [Steady("f", "h0", "h1", "h2") with { RandomOffset = false, Offset = 0.5.Milliseconds() }],
            Faults = [Outage.OfLink("s1", "s2", 300.Milliseconds(), 400.Milliseconds())],
        };
        var result = ring.Result();
        var (near, far) = (result["f"].Destinations[0], result["f"].Destinations[1]);
        Assert.Equal((0, 1.Milliseconds(), ms), (near.Dropped, near.LongestGap, far.Dropped));
        Assert.Equal((ms + 1).Milliseconds() + (2 * 18_640).Nanoseconds(), far.LongestGap);
        Assert.Equal(((6 * 16_640) + (5 * 2_000)).Nanoseconds(), far.MaxDelay);
        Assert.Equal(ms, result["f"].LossOverTime.Where(span => span.Until > 300.Milliseconds() && span.From < 500.Milliseconds())
            .Sum(span => span.Count));
        Assert.Equal(far.MaxDelay, ring.Bounds(Token)["f"].Delay);
        Assert.Equal(protocol != RecoveryProtocol.Reroute, result.Recovery!.Tables[0].Notes.Any(note => note.Contains("is a preset")));
    }

    [Fact]
    public void A_run_starts_settled_on_the_network_as_it_is_at_time_0_and_a_network_cut_in_two_is_a_result()
    {
        foreach (var recovery in new[] { Reroute, new(RecoveryProtocol.Rstp), new(RecoveryProtocol.Mrp) })
        {
            foreach (bool silent in (bool[])[false, true])
            {
                var ring = Ring(6, 100.Milliseconds(), recovery) with { Faults = [Outage.OfLink("s0", "s1") with { Silent = silent }] };
                Assert.Equal((100, 0), (ring.Result()["f"].Received, ring.Result().Link("s4", "h4").Mbps > 0.1 ? 1 : 0));
                var split = ring with { Faults = [.. ring.Faults, Outage.Of("s4")] };
                Assert.Equal(100, split.Result()["f"].Dropped);
                Assert.Contains("out of reach", split.Bounds(Token)["f"].WhyUnbounded);
            }
        }
    }

    [Fact]
    public void On_trees_learning_bridges_and_rerouting_give_the_delays_of_fixed_paths()
    {
        for (int seed = 1; seed < 30; seed += 2)
        {
            var network = RandomPorts.Network(seed);
            var tree = network with { Flows = [.. network.Flows.Select(flow => flow with { RandomOffset = true, To = [flow.To[0]] })] };
            foreach (var recovery in new[] { Learning, Reroute })
                Assert.Equal(tree.Result().Tables[0].ToString(), (tree with { Recovery = [recovery] }).Result().Tables[0].ToString());
        }
    }

    [Theory]
    [InlineData(false, 0, 0)]
    [InlineData(true, 0, 1_000)]
    [InlineData(true, 1, 1)]
    public void A_bridge_floods_until_it_hears_the_destination(bool neverAnnounces, int replies, int flooded)
    {
        var line = Ring(3, 1.Seconds(), neverAnnounces ? Learning with { Announce = null } : Learning);
        var reply = Steady("reply", "h1", "h0") with { RandomOffset = false, Offset = 0.5.Milliseconds() };
        var scenario = line with
        {
            Links = [.. line.Links.Where(link => link.From != "s2" || link.To != "s0")],
            Flows = [line.Flows[0] with { RandomOffset = false }, .. Enumerable.Repeat(reply, replies)],
        };
        Assert.Equal(flooded, Math.Round(scenario.Result().Link("s2", "h2").Mbps / 0.0016));
    }

    [Fact]
    public void An_address_ages_out_and_is_learnt_again_from_its_announcement()
    {
        var star = Runs.Star(1.Seconds(), Steady("f", "a", "b")) with
        {
            Recovery = [Learning with { Ageing = 640.Milliseconds(), Announce = 30.Milliseconds() }],
        };
        var seenByC = star.Capture(["sw->c"], cancellation: Token).Frames;
        Assert.InRange(seenByC[0].At.TotalMilliseconds, 640, 682);
        Assert.InRange(seenByC.Count, 30, 33);
    }

    [Fact]
    public void A_station_with_two_ports_moves_to_the_second_and_is_found_there()
    {
        var ring = Ring(4, 1.Seconds(), new Recovery(RecoveryProtocol.Rstp));
        var dual = ring with
        {
            Links = [.. ring.Links, new("h2", "s3", 100.Mbps())],
            Flows = [Steady("in", "h0", "h2"), Steady("out", "h2", "h0")],
            Faults = [Outage.Of("s2", 300.Milliseconds(), 300.Milliseconds())],
        };
        Assert.All(dual.Result(3).Flows, flow => Assert.InRange(flow.LongestGap!.Value.TotalMilliseconds, 0, 3.1));
    }

    [Theory]
    [InlineData(false, false, 0)]
    [InlineData(true, false, 0)]
    [InlineData(false, true, 100)]
    public void Aggregated_links_share_the_flows_and_take_each_others_over(bool underRstp, bool silent, int lost)
    {
        Recovery[] recovery = [new(RecoveryProtocol.Aggregation) { After = 100.Milliseconds() }, new(RecoveryProtocol.Rstp)];
        var pair = Ring(2, 1.Seconds(), recovery[..(underRstp ? 2 : 1)]) with
        {
            Flows = [.. "fg".Select(name => Steady($"{name}", "h0", "h1") with { RandomOffset = false, Offset = 0.5.Milliseconds() })],
            Faults = [Outage.OfCable("s0-s1", 500.Milliseconds()) with { Silent = silent }],
        };
        var result = pair.Result();
        Assert.Equal((lost, 0), (result["f"].Dropped, result["g"].Dropped));
        Assert.Equal(0.8, result.Link("s0", "s1", "s0-s1").Mbps, 0.01);
    }

    [Fact]
    public void Frames_that_take_a_shorter_way_overtake_and_those_in_a_loop_come_twice_and_end()
    {
        var ring = Ring(4, 1.Seconds(), Reroute);
        var back = ring with
        {
            Links = [.. ring.Links.Select(link => link.From == "s3" && link.To == "s0" ? link with { Delay = 5.5.Milliseconds() } : link)],
            Faults = [Outage.OfLink("s0", "s1", 100.Milliseconds(), 300.Milliseconds())],
        };
        Assert.Equal(5, back.Result()["f"].Destinations[0].OutOfOrder);

        var loop = Ring(4, 1.Seconds(), new Recovery(RecoveryProtocol.Mrp)) with
        {
            Flows = [Steady("f", "h0", "h2", "h3")],
            Faults = [Outage.OfLink("s1", "s2", 100.Milliseconds(), 300.Milliseconds()) with { Silent = true }],
        };
        var result = loop.Result(3)["f"];
        Assert.True(result.Destinations[0].Duplicated > 0);
        Assert.Equal(result.Sent, result.Received + result.Dropped);
    }

    [Fact]
    public void In_each_settled_state_of_random_meshes_no_delay_exceeds_the_bound_and_the_slowest_frame_is_found()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var mesh = seed % 3 == 0
                ? Ring(random.Next(3, 8), Time.Zero, new Recovery(RecoveryProtocol.Mrp) { Promise = 10.Milliseconds() })
                : Random(random) with { Recovery = [seed % 3 == 1 ? Reroute : new(RecoveryProtocol.Rstp)] };
            string[] hosts = [.. mesh.Nodes.Select(node => node.Name).Where(name => name[0] == 'h')];
            var cut = Outage.OfLink(mesh.Links[0].From, mesh.Links[0].To);
            var scenario = mesh with
            {
                Duration = 30.Milliseconds(),
                Flows = [.. Enumerable.Range(0, 10).Select(i => hosts.OrderBy(_ => random.Next()).ToArray() is var ends
                    ? Steady($"f{i}", ends[0], ends[1..(2 + (i % 2))]) with { Frame = random.Next(64, 1_500).Bytes(), RandomOffset = false }
                    : null!)],
            };
            var bounds = (scenario with { Faults = [cut with { At = 10.Milliseconds() }] }).Bounds(Token);
            Assert.Contains("leave out the transition", bounds.Tables[0].Notes[^1]);
            foreach (var result in new[] { scenario.Result(), (scenario with { Faults = [cut] }).Result() })
            {
                Assert.All(result.Flows, flow => Assert.False(flow.Delay?.Max > bounds[flow.Name].Delay, $"{flow.Name} of {seed}"));
                var slowest = result.Flows.MaxBy(flow => flow.Delay?.Max)!;
                Assert.Equal(slowest.Delay!.Max, result.SlowestFrame(slowest.Name, Token).Delay);
            }
        }
    }

    [Theory]
    [InlineData("recovery: [{ protocol: mrp, nodes: [s0, s1, s3] }]", "not closed: there is no link s1-s3")]
    [InlineData("recovery: [{ protocol: rstp, nodes: [s0, s1, s2] }]", "would circle: s0-s1, s1-s2, s2-s3, s3-s0")]
    [InlineData("recovery: [{ protocol: learning }]", "s3-s0")]
    [InlineData("recovery: [{ protocol: mrp }, { protocol: mrp }]", "s0-s1 is in a ring already")]
    [InlineData("recovery: [{ protocol: mrp, promise: 100 ms }]", "Use 500 ms, 200 ms, 30 ms or 10 ms")]
    [InlineData("recovery: [{ protocol: mrp, nodes: [s0, h0] }]", "h0, which is no switch")]
    [InlineData("recovery: [{ protocol: rstp, after: 1 ms }]", "a setting of reroute")]
    [InlineData("recovery: [{ protocol: rstp, hello-time: 1.5 s }]", "whole seconds")]
    [InlineData("recovery: [{ protocol: reroute }]", "after: 50 ms")]
    [InlineData("recovery: [{ protocol: stp }]", "Did you mean \"rstp\"?")]
    [InlineData("recovery: [{ protocol: aggregation }]", "Add a second link")]
    [InlineData("  - { name: g, from: h0, to: h1, frame: 64 B, period: 1 ms, paths: [[h0, s0, s1, h1]] }", "has 1 path to h1")]
    [InlineData("  - { name: g, from: h0, to: h1, frame: 64 B, period: 1 ms, paths: [h0, s0, s1, h1] }", "[[a, s1, b], [a, s2, b]]")]
    [InlineData("  - { name: g, from: h0, to: s0, frame: 64 B, period: 1 ms, paths: disjoint }", "only one way from h0 to s0")]
    [InlineData("  - { name: g, from: h0, to: h1, frame: 64 B, period: 1 ms, redundancy: prp }", "paths: disjoint")]
    public void A_mistake_gets_a_message_that_names_the_links_or_the_cure(string addition, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Scenario.Parse(Ring(4, 1.Seconds()).ToYaml() + addition)).Message);
}
