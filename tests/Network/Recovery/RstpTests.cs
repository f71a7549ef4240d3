using static TrainNetLab.Tests.Meshes;

namespace TrainNetLab.Tests;

public class RstpTests
{
    private static readonly Recovery Rstp = new(RecoveryProtocol.Rstp);

    [Fact]
    public void On_random_meshes_and_failures_the_tree_ends_as_the_shortest_paths_give_it_and_each_flow_is_back()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var mesh = Random(random);
            var (trunks, switches) = (mesh.Links.Where(link => link.Name is not null).ToList(), mesh.Nodes.OfType<Switch>().ToList());
            var scenario = mesh with
            {
                Seed = seed,
                Duration = 120.Seconds(),
                Recovery = [Rstp],
                Nodes = [.. mesh.Nodes.Select(node =>
                    node is Switch && random.Next(4) == 0 ? node with { BridgePriority = 4_096 * random.Next(3) } : node)],
                Flows = [.. switches.Skip(1).Select(device =>
                    Steady(device.Name, "h0", $"h{device.Name[1..]}") with { Period = 1.Seconds() })],
                Faults = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Fault())],
            };
            var result = scenario.Result();
            var (tree, reach) = ExpectedTree(scenario);
            var open = result.Recovery!.PortsAt(scenario.Duration).Where(port => port.Link.StartsWith('l')).GroupBy(port => port.Link)
                .Where(ends => ends.All(port => port.Status == PortStatus.Forwarding)).Select(ends => ends.Key);
            Assert.True(tree.SetEquals(open.Except(Dead(scenario).Select(link => link.Name!))), $"The tree of {seed}");
            Assert.True(!(result.Recovery.LastChange.Mean > 80_000), $"{seed} never settles");
            foreach (var flow in result.Flows)
            {
                Assert.Equal(flow.Sent, flow.Received + flow.Dropped);
                Assert.True(flow.LossOverTime.All(span => span.From < 90.Seconds()) == reach.Contains(flow.Name), $"{flow.Name} of {seed}");
            }

            Outage Fault()
            {
                var (at, lasts) = (random.Next(3) == 0 ? Time.Zero : random.Next(10_000).Milliseconds(), random.Next(3) == 0
                    ? random.Next(1, 9_000).Milliseconds()
                    : (Time?)null);
                var fault = random.Next(4) == 0
                    ? Outage.Of(switches[random.Next(switches.Count)].Name, at, lasts)
                    : Outage.OfCable(trunks[random.Next(trunks.Count)].Name!, at, lasts);
                return fault with { Silent = random.Next(4) == 0 };
            }
        }
    }

    [Theory]
    [InlineData(false, 0, 2.1)]
    [InlineData(true, 3_000, 6_010)]
    public void A_cut_heals_by_proposal_and_agreement_at_once_and_a_silent_one_after_three_hello_times(bool silent, double least,
        double most)
    {
        var ring = Ring(6, 9.Seconds(), Rstp) with { Faults = [Outage.OfLink("s0", "s1", 1.Seconds()) with { Silent = silent }] };
        var result = ring.Result(3);
        Assert.All(result["f"].MaxGap.Values, gap => Assert.InRange(gap / 1_000, least, most));
        Assert.Equal(["s3-s4"], result.Recovery!.BlockedAt(Time.Zero));
        Assert.Empty(result.Recovery.BlockedAt(9.Seconds()));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_root_that_restarts_makes_no_loop_and_a_stable_ring_sends_one_BPDU_a_port_each_hello_time()
    {
        var ring = Ring(7, 40.Seconds(), Rstp) with
        {
            Flows = [Steady("all", "h1", "h3", "h4", "h6") with { Period = 200.Microseconds() }],
            Faults = [Outage.Of("s0", 1.Seconds(), 2.Seconds())],
            Warmup = Time.Zero,
        };
        Assert.All(ring.Result()["all"].Destinations, at => Assert.Equal(0, at.Duplicated));
        // Seven links between bridges and seven to stations each have one designated port.
        Assert.Equal(14 * 10, (ring with { Warmup = 20.Seconds() }).Result().Recovery!.OwnFrames["BPDUs"]);
    }

    [Fact]
    public void The_half_that_is_cut_off_from_its_root_settles_with_no_storm_of_BPDUs()
    {
        var ring = Ring(6, 60.Seconds(), Rstp);
        var split = ring with
        {
            Links = [.. ring.Links, new("s2", "s4", 100.Mbps())],
            Flows = [Steady("within", "h2", "h4"), Steady("across", "h0", "h3")],
            Faults = [Outage.OfLink("s1", "s2", 1.Seconds()), Outage.OfLink("s4", "s5", 1.Seconds())],
        };
        var result = split.Result();
        Assert.InRange(result.Recovery!.OwnFrames["BPDUs"], 300, 600);
        Assert.Null(result["within"].Destinations[0].SilentAtEnd);
        Assert.Contains("across was still cut off from h3", Assert.Single(result.Warnings));
    }

    [Fact]
    public void A_ring_of_fifty_heals_with_a_max_age_to_match_and_too_small_a_one_gets_a_warning()
    {
        var ring = Ring(50, 8.Seconds(), Rstp) with { Faults = [Outage.OfLink("s0", "s1", 100.Milliseconds())] };
        var result = ring.Result();
        Assert.InRange(result["f"].LongestGap!.Value.TotalMilliseconds, 0, 4);
        Assert.Contains("The standard allows 40 s", result.Recovery!.Tables[0].Notes[0]);
        Assert.Contains("may then fall apart", (ring with { Recovery = [Rstp with { MaxAge = 20.Seconds() }] }).Result().Warnings[0]);
    }

    [Fact]
    public void Without_edge_ports_a_station_waits_for_the_timers_after_its_link_comes_back()
    {
        var ring = Ring(3, 30.Seconds(), Rstp) with { Faults = [Outage.OfLink("h1", "s1", 1.Seconds(), 1.Seconds())] };
        Assert.InRange(ring.Result()["f"].LongestGap!.Value.TotalSeconds, 1, 1.002);
        var slow = ring with { Recovery = [Rstp with { EdgePorts = false, MaxAge = 6.Seconds(), HelloTime = 1.Seconds() }] };
        Assert.InRange(slow.Result()["f"].LongestGap!.Value.TotalSeconds, 1 + 6, 1 + 6 + 1.002);
    }

    [Fact]
    public async Task Tshark_decodes_the_BPDUs_with_their_roles_proposals_and_agreements()
    {
        var ring = Ring(4, 1.5.Seconds(), Rstp) with { Faults = [Outage.OfLink("s0", "s1", 1.Seconds(), 100.Milliseconds())] };
        using var folder = new TempFolder();
        ring.Capture(["s0-s1"], from: 1.1.Seconds(), cancellation: TestContext.Current.CancellationToken).Save(folder["rstp.pcapng"]);
        string[][] rows = await Tshark.Fields(folder["rstp.pcapng"], "stp.version", "stp.root.hw", "stp.root.cost", "stp.flags.port_role",
            "stp.flags.proposal", "stp.flags.agreement", "stp.max_age", "stp.hello");
        var bpdus = rows.Where(row => row[0] != "").Select(row => string.Join(' ', row)).ToList();
        Assert.Contains(bpdus, bpdu => bpdu.StartsWith("2 02:00:01:00:00:01 0 3 1 ", StringComparison.Ordinal));
        Assert.Contains("2 02:00:01:00:00:01 200000 2 0 1 20 2", bpdus);
    }

    private static IEnumerable<Link> Dead(Scenario scenario) => scenario.Links.Where(link => scenario.Faults.Any(fault =>
        fault.Lasts is null && (fault.Link.Contains(link.Name!) || fault.Node == link.From || fault.Node == link.To)));

    /// <summary>The links of each part's shortest-path tree, by Bellman and Ford, and the switches that s0 can reach.</summary>
    private static (HashSet<string> Links, HashSet<string> Reach) ExpectedTree(Scenario scenario)
    {
        var ids = scenario.Nodes.OfType<Switch>().Index().ToDictionary(one => one.Item.Name, one =>
            ((one.Item.BridgePriority ?? 32_768) * 100) + one.Index);
        var ways = scenario.Links.Index().Where(link => link.Item.Name is not null && !Dead(scenario).Contains(link.Item))
            .SelectMany(link => new[] { (link.Item.From, link.Item.To), (link.Item.To, link.Item.From) }, (link, ends) =>
            (link.Index, Link: link.Item, From: ends.Item1, To: ends.Item2))
            .ToList();
        var best = ids.ToDictionary(id => id.Key, id => (Root: id.Value, Cost: 0L, Via: 0, Link: -1));
        for (int round = 0; round < ids.Count; round++)
        {
            foreach (var (index, link, from, to) in ways)
            {
                var offer = (best[from].Root, best[from].Cost + (20_000_000_000_000 / link.Rate.BitsPerSecond), ids[from], index);
                best[to] = offer.CompareTo(best[to]) < 0 ? offer : best[to];
            }
        }
        return ([.. best.Values.Where(way => way.Link >= 0).Select(way => scenario.Links[way.Link].Name!)],
            [.. ids.Keys.Where(name => best[name].Root == best["s0"].Root)]);
    }
}
