using static TrainNetLab.Tests.Meshes;

namespace TrainNetLab.Tests;

public class MrpTests
{
    private static readonly Recovery Mrp = new(RecoveryProtocol.Mrp);

    [Theory]
    [InlineData(500)]
    [InlineData(200)]
    [InlineData(30)]
    [InlineData(10)]
    public void Each_promise_is_kept_at_a_cut_and_at_its_repair_on_rings_of_up_to_fifty(int ms)
    {
        var promise = ms.Milliseconds();
        for (int seed = 0; seed < 24; seed++)
        {
            var random = new Random(seed);
            int size = seed % 3 == 0 ? 50 : random.Next(3, 50), cut = seed % 8 is 0 or 1 ? size - 1 : seed % 8 is 2 or 3
                ? 0
                : random.Next(size);
            var fault = Outage.OfLink($"s{cut}", $"s{(cut + 1) % size}", promise, promise * 2) with
            {
                Within = promise,
                Silent = seed % 2 == 0
            };
            var ring = Ring(size, promise * 6, Mrp with { Promise = promise }) with
            {
                Seed = seed,
                Flows = [.. new[] { Steady("out", "h0", $"h{size - 1}"), Steady("in", $"h{size / 2}", "h0") }.Select(flow =>
                    flow with { Period = promise / 50 })],
                Faults = [fault],
            };
            var result = ring.Result();
            Assert.All(result.Flows, flow => Assert.InRange(flow.LongestGap!.Value.TotalMilliseconds, 0, ms));
            Assert.All(result.Flows, flow => Assert.Null(flow.Destinations[0].SilentAtEnd));
            Assert.Equal([$"s{size - 1}-s0"], result.Recovery!.BlockedAt(ring.Duration));
            // A flooded frame can pass the manager's port before it closes, and the mended link after it opens. Only a loop gives more.
            Assert.True(fault.Silent || result.Flows.All(flow => flow.Destinations[0].Duplicated <= 5));
        }
    }

    [Theory]
    [InlineData(false, 1, 2.1)]
    [InlineData(true, 60 + 30, 80 + 30 + 2)]
    public void Link_down_frames_open_the_ring_at_once_and_a_silent_cut_takes_three_tests_and_the_countdown(bool silent, double least,
        double most)
    {
        var ring = Ring(9, 1.Seconds(), Mrp) with { Faults = [Outage.OfLink("s1", "s2", 300.Milliseconds()) with { Silent = silent }] };
        Assert.All(ring.Result(5)["f"].MaxGap.Values, gap => Assert.InRange(gap / 1_000, least, most));
    }

    [Fact]
    public void After_any_faults_of_links_and_switches_a_mended_ring_carries_all_and_blocks_one_link()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            int size = random.Next(3, 8);
            var ring = Ring(size, 400.Milliseconds(), Mrp with { Promise = 30.Milliseconds() }) with
            {
                Seed = seed,
                Warmup = 300.Milliseconds(),
                Flows = [.. Enumerable.Range(0, size).Select(i => Steady($"f{i}", $"h{i}", $"h{(i + 2) % size}"))],
                Faults = [.. Enumerable.Range(0, 3).Select(_ =>
                    Fault(random.Next(size), random.Next(3) * random.Next(50), random.Next(1, 100)))],
            };
            var result = ring.Result();
            Assert.True(result.Flows.All(flow => flow.Dropped == 0 && flow.Destinations[0].Duplicated == 0), $"{seed}");
            Assert.Equal([$"s{size - 1}-s0"], result.Recovery!.BlockedAt(ring.Duration));

            Outage Fault(int place, int at, int lasts) => (random.Next(3) == 0
                ? Outage.Of($"s{place}", at.Milliseconds(), lasts.Milliseconds())
                : Outage.OfLink($"s{place}", $"s{(place + 1) % size}", at.Milliseconds(),
                    lasts.Milliseconds())) with
            { Silent = random.Next(4) == 0 };
        }
    }

    [Fact]
    public void Two_rings_and_a_spanning_tree_heal_side_by_side()
    {
        var scenario = Scenario.Parse("""
            x-s: &s { kind: switch }
            x-r: &r { rate: 100 Mbps }
            nodes: [{ name: a }, { name: b }, { name: p1, <<: *s }, { name: p2, <<: *s }, { name: p3, <<: *s }, { name: q2, <<: *s },
                    { name: q3, <<: *s }, { name: t1, <<: *s }, { name: t2, <<: *s, bridge-priority: 0 }]
            links: [{ from: a, to: p2, <<: *r }, { from: p1, to: p2, <<: *r }, { from: p2, to: p3, <<: *r }, { from: p3, to: p1, <<: *r },
                    { from: p1, to: q2, <<: *r }, { from: q2, to: q3, <<: *r }, { from: q3, to: p1, <<: *r }, { from: q2, to: t1, <<: *r },
                    { from: t1, to: t2, <<: *r }, { from: t2, to: q2, <<: *r }, { from: t2, to: b, <<: *r }]
            recovery:
              - { protocol: rstp, nodes: [t1, t2, q2] }
              - { protocol: mrp, nodes: [p1, p2, p3], promise: 200 ms }
              - { protocol: mrp, nodes: [p1, q2, q3], promise: 30 ms }
            flows: [{ name: f, from: a, to: b, frame: 200 B, period: 1 ms, offset: 0.5 ms }]
            faults: [{ link: [p1, p2], at: 200 ms }, { link: [p1, q2], at: 400 ms }, { link: [t2, q2], at: 600 ms }]
            """);
        var result = Scenario.Parse(scenario.ToYaml()).Result();
        Assert.Equal((1_000, 0), (result["f"].Received, result["f"].Dropped));
        Assert.Equal(["p3-p1", "q2-t1", "q3-p1"], result.Recovery!.BlockedAt(Time.Zero).Order());
    }

    [Fact]
    public async Task Tshark_decodes_all_four_kinds_of_frame()
    {
        var ring = Ring(4, 300.Milliseconds(), Mrp) with { Faults = [Outage.OfLink("s1", "s2", 50.5.Milliseconds(), 150.Milliseconds())] };
        using var folder = new TempFolder();
        ring.Capture(["s0"], cancellation: TestContext.Current.CancellationToken).Save(folder["mrp.pcapng"]);
        string[][] rows = await Tshark.Fields(folder["mrp.pcapng"], "pn_mrp.type", "arp.isgratuitous");
        Assert.Equal(["0x02", "0x03", "0x04", "0x05"],
            rows.Where(row => row[0] != "").Select(row => row[0].Split(',')[0]).Distinct().Order());
        Assert.Contains(rows, row => row[1] == "1");
    }
}
