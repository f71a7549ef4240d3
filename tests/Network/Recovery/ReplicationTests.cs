using static TrainNetLab.Tests.Meshes;

namespace TrainNetLab.Tests;

public class ReplicationTests
{
    /// <summary>Two diamonds in a row: a reaches j over u or v, and j reaches b over x or y.</summary>
    private static readonly Scenario Diamonds = new("diamonds")
    {
        Duration = 40.Seconds(),
        Nodes = [new("a"), new("b"), .. "uvjxy".Select(name => new Switch($"{name}"))],
        Links = [.. "au uj av vj jx xb jy yb".Split(' ').Select(ends => new Link(ends[..1], ends[1..], 1.Gbps()))],
        Flows = [Steady("f", "a", "b") with { Paths = [["a", "u", "j", "x", "b"], ["a", "v", "j", "y", "b"]] }],
    };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(RedundancyMode.Prp, (1 - (0.8 * 0.8)) * (1 - (0.7 * 0.7)))]
    [InlineData(RedundancyMode.Hsr, (1 - (0.8 * 0.8)) * (1 - (0.7 * 0.7)))]
    [InlineData(RedundancyMode.Frer, 1 - ((1 - (0.2 * 0.3)) * (1 - (0.2 * 0.3))))]
    public void Replication_loses_the_product_of_its_paths_losses_and_FRER_starts_afresh_at_a_join(RedundancyMode mode, double loss)
    {
        var lossy = Diamonds with
        {
            Links = [.. Diamonds.Links.Select(link =>
                link with { LossRate = link.To switch { "u" or "x" => 0.2, "v" or "y" => 0.3, _ => 0 } })],
            Flows = [Diamonds.Flows[0] with { Redundancy = mode }],
        };
        var flow = lossy.Result()["f"];
        Assert.Equal((40_000, 0), (flow.Received + flow.Drops[DropCause.LinkLoss], flow.Destinations[0].Duplicated));
        Assert.Equal(loss, flow.Dropped / 40_000.0, 4 * Math.Sqrt(loss * (1 - loss) / 40_000));
    }

    [Theory]
    [InlineData(RedundancyMode.Frer, 100)]
    [InlineData(RedundancyMode.Prp, 200)]
    public void A_shared_link_carries_one_copy_under_FRER_and_two_under_PRP_and_a_cut_loses_nothing(RedundancyMode mode, int frames)
    {
        var ring = Ring(6, 100.Milliseconds()) with
        {
            Flows = [Steady("f", "h0", "h2") with { Paths = FlowPaths.Disjoint, Redundancy = mode, RandomOffset = false }],
        };
        var intact = ring.Result();
        Assert.Equal([frames, 100, 100, frames],
            new[] { ("h0", "s0"), ("s0", "s1"), ("s0", "s5"), ("s2", "h2") }.Select(link =>
                Math.Round(intact.Link(link.Item1, link.Item2).Mbps / 0.016)));
        Assert.Equal(((4 * 16_640) + (3 * 2_000)).Nanoseconds(), intact["f"].Delay!.Max);

        var cut = ring with { Faults = [Outage.OfLink("s1", "s2", 50.Milliseconds())] };
        var result = cut.Result();
        Assert.Equal((100, 0), (result["f"].Received, result["f"].Dropped));
        Assert.InRange(cut.Bounds(Token)["f"].Delay!.Value / result["f"].Delay!.Max, 1, 1.6);
        var journey = result.SlowestFrame("f", Token);
        Assert.Equal((50.Milliseconds(), result["f"].Delay!.Max), (journey.Born, journey.Delay));
    }

    [Fact]
    public void HSR_goes_round_a_ring_of_stations_for_multicast_and_TCP_alike()
    {
        string[] names = [.. Enumerable.Range(0, 5).Select(i => $"n{i}")];
        var hsr = Steady("all", "n0", "n1", "n3", "n4") with { Paths = FlowPaths.Disjoint, Redundancy = RedundancyMode.Hsr };
        var ring = new Scenario("hsr")
        {
            Duration = 200.Milliseconds(),
            Nodes = [.. names.Select(name => new Node(name))],
            Links = [.. names.Select((name, i) => new Link(name, names[(i + 1) % 5], 100.Mbps()))],
            Flows = [hsr, new("file", "n0", "n2") { Transport = Transport.Tcp, Size = 1.Megabytes(), Paths = FlowPaths.Disjoint,
                Redundancy = RedundancyMode.Hsr }],
            Faults = [Outage.OfLink("n0", "n1", 30.Milliseconds())],
        };
        var result = ring.Result();
        Assert.Equal((600, 0, 0), (result["all"].Received, result["all"].Dropped, result["file"].Dropped));
        Assert.InRange(result["file"].CompletionTime!.Mean, 80, 130);
    }

    [Fact]
    public void Disjoint_paths_share_as_little_as_brute_force_finds_possible()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var mesh = Random(new Random(seed)) with { Flows = [Steady("f", "h0", "h2")] };
            var topology = mesh.Plan.Topology;
            var all = PathsFrom(topology["h0"], []).ToList();
            var found = new DisjointPaths(topology, topology.IsBridge).Between(topology["h0"], topology["h2"])!;
            Assert.All(found, path => Assert.Contains(all, path.SequenceEqual));
            Assert.Equal(all.SelectMany(_ => all, Cost).Min(), Cost(found[0], found[1]));

            IEnumerable<List<int>> PathsFrom(int node, List<int> sofar) => node == topology["h2"] ? [sofar] : topology.Outgoing[node]
                .Where(port => !sofar.Exists(step => topology.Ports[step].From == topology.Ports[port].To))
                .SelectMany(port => PathsFrom(topology.Ports[port].To, [.. sofar, port]));

            (int, int, int) Cost(List<int> one, List<int> other) => (
                one.Select(port => port / 2).Intersect(other.Select(port => port / 2)).Count(),
                one.Select(port => topology.Ports[port].To).Intersect(other.Select(port => topology.Ports[port].To)).Count(),
                one.Count + other.Count);
        }
    }

    [Fact]
    public void A_short_history_discards_what_follows_a_double_cut_until_its_reset()
    {
        var cut = Diamonds with
        {
            Duration = 3.Seconds(),
            Faults = [Outage.Of("u", 1.Seconds(), 100.Milliseconds()), Outage.Of("v", 1.Seconds(), 100.Milliseconds())],
        };
        Assert.Equal(100, cut.Result()["f"].Dropped, 1.0);
        Assert.Equal(1_000, (cut with { Flows = [cut.Flows[0] with { History = 8 }] }).Result()["f"].Dropped, 2.0);
    }

    [Theory]
    [InlineData(RedundancyMode.Prp, "prp.trailer.prp_sequence_nr")]
    [InlineData(RedundancyMode.Hsr, "hsr.sequence_nr")]
    [InlineData(RedundancyMode.Frer, "ieee8021cb.seq")]
    public async Task Tshark_finds_each_copys_sequence_number(RedundancyMode mode, string field)
    {
        var flow = Diamonds.Flows[0] with { Frame = null, Payload = 4.Bytes(), Priority = 3, Redundancy = mode };
        var scenario = Diamonds with { Duration = 3.Milliseconds(), Flows = [flow] };
        var stored = (Scenario)new ExperimentCatalog(typeof(Scenario).Assembly)
            .Unpack(ExperimentCatalog.Pack(Scenario.Parse(scenario.ToYaml())));
        using var folder = new TempFolder();
        stored.Capture(["b"], cancellation: Token).Save(folder["copies.pcapng"]);
        string[][] rows = await Tshark.Fields(folder["copies.pcapng"], field, "udp.length");
        Assert.Equal([0, 0, 1, 1, 2, 2], rows.Select(row => Convert.ToInt32(row[0], 16)));
        Assert.All(rows, row => Assert.Equal("12", row[1]));
    }
}
