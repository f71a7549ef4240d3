using System.Globalization;
using System.Text.Json.Nodes;

namespace TrainNetLab.Interactive.Tests;

public class ReplayTests
{
    /// <summary>At 100 Mbps, a frame of 1000 B and its preamble take 80,640 ns, and the gap 960 ns.</summary>
    private static readonly Scenario Star = Scenario.Parse("""
        duration: 10 ms
        nodes: [{ name: sw, kind: switch }, { name: a }, { name: b }, { name: c }]
        links: [{ from: a, to: sw, rate: 100 Mbps }, { from: b, to: sw, rate: 100 Mbps }, { from: c, to: sw, rate: 100 Mbps }]
        flows:
          - { name: first, from: a, to: c, frame: 1000 B, period: 1 ms, priority: 7 }
          - { name: second, from: b, to: c, frame: 1000 B, period: 1 ms, offset: 10 us }
        """, "star");

    /// <summary>The manager, s1, blocks its port to s3. The flow crosses the link that is cut.</summary>
    private static readonly Scenario Ring = Scenario.Parse("""
        duration: 500 ms
        nodes: [{ name: s1, kind: switch }, { name: s2, kind: switch }, { name: s3, kind: switch }, { name: a }, { name: b }]
        links:
          - { from: s1, to: s2, rate: 1 Gbps }
          - { from: s2, to: s3, rate: 1 Gbps }
          - { from: s3, to: s1, rate: 1 Gbps }
          - { from: a, to: s1, rate: 1 Gbps }
          - { from: b, to: s2, rate: 1 Gbps }
        flows: [{ name: f, from: a, to: b, frame: 64 B, period: 1 ms }]
        recovery: [{ protocol: mrp }]
        faults: [{ link: [s1, s2], at: 100 ms, within: 50 ms, silent: true }]
        """, "ring");

    [Fact]
    public async Task The_slowest_message_is_followed_over_each_link_while_it_waits_behind_the_other()
    {
        var replay = (await Lab.Run(Star)).ReplaySlowest("second");
        var saved = new Saved(replay);

        Assert.Equal(10.Microseconds(), replay.OpensAt);
        Assert.Equal([("b→sw", 10_000m, 80_640m), ("sw→c", 80_640 + 81_600, 80_640)],
            saved.Frames.Where(frame => frame.IsFollowed).Select(frame => (frame.Lane, frame.Start, frame.Flight)));
        Assert.Equal([90_640, 1, 162_240, 0], saved.Track("queue", "sw→c"));
        Assert.Contains((90_640.Nanoseconds(), "second waits at sw→c behind 1 × first"), replay.Events);
    }

    [Fact]
    public async Task A_faults_replay_runs_from_before_the_cut_until_the_flow_is_back_and_loses_what_the_run_lost()
    {
        var result = await Lab.Run(Ring);
        var replay = result.Replay();
        var saved = new Saved(replay);

        Assert.Equal(["s1-s2 is cut silently", "s1→s3 forwards", "f arrives again"], replay.Events.Select(happened => happened.Text));
        Assert.Equal(replay.OpensAt, replay.Events[0].At);
        Assert.Equal(result.Recovery!.Timeline[^1].At, replay.Events[1].At);
        Assert.InRange((result["f"].LongestGap!.Value - (replay.Events[2].At - replay.OpensAt)).TotalMilliseconds, 0, 1);
        Assert.Equal((decimal)PortStatus.Blocked, saved.Track("port", "s1→s3")[1]);
        Assert.Equal(result["f"].Dropped, saved.Frames.Count(frame => frame is { Flow: "f", Lane: "a→s1" })
            - saved.Frames.Count(frame => frame is { Flow: "f", Lane: "s2→b" }));
        Assert.NotEqual(replay.OpensAt, Ring.ReplayFault(replication: 1).OpensAt);
    }

    [Fact]
    public void A_failed_node_is_one_event_and_a_cut_beside_it_keeps_its_own_times()
    {
        var replay = (Star with
        {
            Faults = [Outage.OfLink("a", "sw", 1.Milliseconds(), 4.Milliseconds()), Outage.Of("sw", 2.Milliseconds(), 1.Milliseconds())],
        }).Replay(to: 10.Milliseconds());

        Assert.EndsWith("1 ms: a-sw is cut\n2 ms: sw fails\n3 ms: sw is repaired\n5 ms: a-sw is mended", replay.ToString());
    }

    [Fact]
    public void Gates_open_and_shut_as_their_list_says()
    {
        var gated = Star with
        {
            Ports = [new("sw") { Towards = ["c"], Gates = [new([7], 200.Microseconds()), new([0], 800.Microseconds())] }],
        };
        var saved = new Saved(gated.Replay(100.Microseconds(), 1_100.Microseconds()));

        Assert.Equal([0, 1, 100_000, 0, 900_000, 1], saved.Track("gate", "sw→c", " 7"));
        Assert.Equal([0, 0, 100_000, 1, 900_000, 0], saved.Track("gate", "sw→c", " 0"));
    }

    [Fact]
    public async Task A_full_port_shows_each_drop_and_a_frame_that_leaves_long_after_the_window_still_waits_in_it()
    {
        var flooded = Star with
        {
            Duration = 60.Milliseconds(),
            Nodes = Star.Nodes.SetItem(0, Star.Nodes[0] with { Buffer = 5.Kilobytes() }),
            Flows = [Star.Flows[0] with { Period = 81_600.Nanoseconds() }, Star.Flows[1]],
        };
        var result = await Lab.Run(flooded);

        Assert.Equal(result.Flows.Sum(flow => flow.Dropped),
            new Saved(result.Replay(to: 100.Milliseconds())).Frames.Count(frame => frame.Loss == "full-buffer"));
        Assert.Equal(2, new Saved(result.Replay(to: 2.Milliseconds())).Frames.Count(frame => frame is { Flow: "second", Lane: "sw→c" }));
    }

    [Fact]
    public async Task A_long_span_stays_small_and_keeps_the_rare_flow_and_the_queues_peak()
    {
        var busy = Star with
        {
            Duration = 4.Seconds(),
            Flows =
            [
                Star.Flows[0] with { Period = 100.Microseconds(), Arrivals = Arrivals.Poisson },
                Star.Flows[1] with { Period = 100.Milliseconds() },
            ],
        };
        var replay = busy.Replay(to: 5.Seconds());
        var saved = new Saved(replay);

        Assert.InRange(replay.Json.Length, 50_000, 300_000);
        Assert.Equal(2 * 40, saved.Frames.Count(frame => frame.Flow == "second"));
        Assert.Equal((await Lab.Run(busy)).Link("a", "sw").QueuePeak!.Value.Bytes / 1_000,
            saved.Track("queue", "a→sw").Where((_, i) => i % 2 == 1).Max());
        Assert.Equal(2, replay.Notes.Count);
    }

    [Fact]
    public void A_link_that_flaps_ends_the_replay_early_and_says_so()
    {
        var flapping = Outage.OfLink("a", "sw") with { MeanUptime = 1.Microseconds(), MeanDowntime = 1.Microseconds() };

        var replay = (Star with { Faults = [flapping] }).Replay(to: 10.Milliseconds());

        Assert.InRange(replay.To.TotalMilliseconds, 0.8, 1.2);
        Assert.StartsWith($"The replay is full at {replay.To}", replay.Notes[0]);
    }

    [Fact]
    public async Task A_trains_control_loop_is_followed_from_its_sensor_to_its_actuator()
    {
        var result = await Lab.Run(Train.TwoWagon.ToScenario(20.Milliseconds()));
        var replay = result.ReplaySlowest("G1");

        var followed = new Saved(replay).Frames.Where(frame => frame.IsFollowed).ToList();
        Assert.Equal(4, followed.Count);
        Assert.Equal(result["G1"].Delay!.Max, replay.From + (followed[^1].Start + followed[^1].Flight).Nanoseconds() - replay.OpensAt);
    }

    [Fact]
    public void A_failed_servers_replay_lasts_until_its_standby_has_taken_over()
    {
        var served = Star with
        {
            Duration = 100.Milliseconds(),
            Services = [new("control", ["a", "b"]) { Watchdog = 5.Milliseconds(), Misses = 3 }],
            Flows = [Star.Flows[0] with { From = "control" }],
            Faults = [Outage.Of("a", at: 21.Milliseconds())],
        };
        var train = Train.TwoWagon.ToScenario(40.Milliseconds()) with { Faults = [Outage.Of("K1", at: 10.Milliseconds())] };

        // The last watchdog left at 20 ms at the latest, and the third after it is due by 35 ms.
        Assert.InRange(served.Replay().Events.Single(happened => happened.Text == "first arrives again").At.TotalMilliseconds, 31, 39);
        Assert.Contains("G1 commands arrives again", train.Replay().ToString());
    }

    [Fact]
    public void A_flow_with_no_period_comes_back_after_a_repair_and_one_that_only_rests_was_never_away()
    {
        var varied = Scenario.Parse("""
            duration: 50 ms
            nodes: [{ name: a }, { name: b }, { name: c }, { name: d }]
            links: [{ from: a, to: b, rate: 1 Gbps }, { from: c, to: d, rate: 1 Gbps }]
            flows:
              - { name: drawn, from: a, to: b, frame: 64 B, gaps: { distribution: uniform, min: 100 us, max: 200 us } }
              - { name: resting, from: c, to: d, frame: 64 B, period: 1 ms, bursts: { on: 2 ms, off: 30 ms } }
            faults: [{ link: [a, b], at: 10 ms, lasts: 5 ms }]
            """);

        var replay = varied.Replay();

        Assert.Equal(["a-b is cut", "a-b is mended", "drawn arrives again"], replay.Events.Select(happened => happened.Text));
        Assert.InRange(replay.To.TotalMilliseconds, 15, 20);
    }

    [Fact]
    public void A_thousand_stations_under_a_spanning_tree_fold_into_one_box()
    {
        string[] names = [.. Enumerable.Range(1, 1_000).Select(number => $"door{number}")];
        var crowded = Ring with
        {
            Nodes = [.. Ring.Nodes, .. names.Select(name => new Node(name))],
            Links = [.. Ring.Links, .. names.Select(name => new Link(name, "s3", 1.Gbps()))],
            Recovery = [new(RecoveryProtocol.Rstp)],
        };

        Assert.Equal(6, JsonNode.Parse(crowded.Replay(from: Time.Zero).Json)!["boxes"]!.AsArray().Count);
    }

    [Fact]
    public async Task A_preempted_frame_is_followed_in_its_pieces()
    {
        var preempting = Star with
        {
            Flows = [Star.Flows[0] with { Offset = 40.Microseconds() }, Star.Flows[1]],
            Ports = [new("sw") { Express = [7] }],
        };

        var pieces = new Saved((await Lab.Run(preempting)).ReplaySlowest("second")).Frames
            .Where(frame => frame is { IsFollowed: true, Lane: "sw→c" }).ToList();

        // The cut adds a checksum of 4 B and a preamble of 8 B.
        Assert.Equal((2, 80_640 + (12 * 80m)), (pieces.Count, pieces.Sum(piece => piece.Flight)));
    }

    [Fact]
    public void What_cannot_be_replayed_is_refused_with_its_cure()
    {
        Assert.Contains("Add a fault", Assert.Throws<InputException>(() => Star.ReplayFault()).Message);
        Assert.Contains("from 0 to 0", Assert.Throws<InputException>(() => Ring.ReplayFault(1)).Message);
        Assert.Contains("runs for 10 ms", Assert.Throws<InputException>(() => Star.Replay(1.Seconds())).Message);
        Assert.Contains("after the start", Assert.Throws<InputException>(() => Star.Replay(2.Milliseconds(), 1.Milliseconds())).Message);
        Assert.Contains("No frame", Star.Replay(500.Microseconds(), 600.Microseconds()).Notes.Single());
    }

    /// <summary>Reads a replay as its player does.</summary>
    private sealed class Saved(NetworkReplay replay)
    {
        private readonly JsonNode json = JsonNode.Parse(replay.Json)!;

        public IEnumerable<(string Lane, string Flow, decimal Start, decimal Flight, bool IsFollowed, string? Loss)> Frames =>
            from row in ((string)json["frames"]!).Split(';')
            let fields = row.Split(' ')
            select (Lanes[(int)Number(fields[0])], (string)json["flows"]![(int)Number(fields[1])]!["name"]!,
                Number(fields[3]), Number(fields[5]), fields[6] == "1", fields.ElementAtOrDefault(7));

        private List<string> Lanes => field ??=
        [
            .. json["cables"]!.AsArray().Select(cable => (From: Label(cable!["from"]), To: Label(cable["to"])))
                .SelectMany(ends => new[] { $"{ends.From}→{ends.To}", $"{ends.To}→{ends.From}" }),
        ];

        public decimal[] Track(string kind, string lane, string rest = "") =>
            [.. ((string)json["tracks"]![$"{kind} {Lanes.IndexOf(lane)}{rest}"]!).Split(' ').Select(Number)];

        private static decimal Number(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

        private string Label(JsonNode? box) => (string)json["boxes"]![(int)box!]!["label"]!;
    }
}
