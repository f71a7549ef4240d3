using static TrainNetLab.Tests.Runs;

namespace TrainNetLab.Tests;

public class PortSettingsTests
{
    private const string Flooded = """
        duration: 100 ms
        nodes: [{ name: sw, kind: switch, buffer: 8 kB }, { name: a }, { name: b }, { name: c }]
        links: [{ from: a, to: sw, rate: 1 Gbps }, { from: c, to: sw, rate: 1 Gbps }, { from: sw, to: b, rate: 100 Mbps }]
        flows:
          - { name: flood, from: a, to: b, frame: 1000 B, period: 10 us }
          - { name: urgent, from: c, to: b, frame: 1000 B, period: 1 ms, priority: 7 }

        """;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void A_priority_with_a_buffer_of_its_own_loses_nothing_to_a_flood()
    {
        var (shared, own) = (Scenario.Parse(Flooded), Scenario.Parse(Flooded + "ports: [{ at: sw, towards: b, buffers: { 7: 2 kB } }]"));
        Assert.True(shared.Result()["urgent"].Dropped > 50);
        var result = own.Result();
        Assert.Equal((0, 9.Kilobytes()), (result["urgent"].Dropped, result.Link("sw", "b").QueuePeak));
        Assert.Equal((true, false, true), (shared.Bounds(Token)["urgent"].MayBeDropped, own.Bounds(Token)["urgent"].MayBeDropped,
            own.Bounds(Token)["flood"].MayBeDropped));
    }

    [Fact]
    public void A_later_entry_overrides_the_keys_that_it_states_and_all_survives_yaml_and_the_store()
    {
        var written = Scenario.Parse(Flooded + """
            ports:
              - { at: [sw, a], buffers: { 0: 1 kB, 7: 2 kB }, weights: { 0: 1, 7: 2 }, express: [7] }
              - { at: sw, towards: b, buffers: { 0: 3 kB }, quanta: { 0: 1500 B } }
              - { at: a, express: [], weights: {} }
            """);
        var stored = (Scenario)new ExperimentCatalog(typeof(Scenario).Assembly).Unpack(ExperimentCatalog.Pack(written));
        foreach (var plan in new[] { written, Scenario.Parse(written.ToYaml()), stored }.Select(scenario => scenario.Plan))
        {
            Assert.Equal(
                ["a→sw 0,7 none 0", "sw→a 0,7 frames 128", "sw→c 0,7 frames 128", "sw→b 0 bytes 128"],
                plan.PortConfigs.OrderBy(port => port.Key).Select(port => $"{plan.Topology.Label(port.Key)} "
                    + $"{string.Join(',', port.Value.Buffers!.Keys)} "
                    + $"{port.Value.Shares?.CountsBytes switch { null => "none", true => "bytes", false => "frames" }} "
                    + $"{port.Value.Express}"));
        }
    }

    [Theory]
    [InlineData("{ at: sx }", "Did you mean \"sw\"?")]
    [InlineData("{ at: a, towards: b }", "to which it has no Ethernet link")]
    [InlineData("{ at: sw, buffers: { 8: 1 kB } }", "priorities from 0 to 7")]
    [InlineData("{ at: sw, buffers: { high: 1 kB } }", "a priority from 0 to 7")]
    [InlineData("{ at: sw, buffers: 1 kB }", "a value for each priority")]
    [InlineData("{ at: sw, buffers: { 0: 1 kb } }", "bits or bytes")]
    [InlineData("{ at: sw, weights: { 0: 0 } }", "more than zero")]
    [InlineData("{ at: sw, weights: { 0: 1 }, quanta: { 0: 1 kB } }", "Keep one")]
    [InlineData("{ at: sw, express: [9] }", "priorities from 0 to 7")]
    [InlineData("{ buffers: { 0: 1 kB } }", "has no \"at\"")]
    public void Bad_settings_get_their_line_and_cure(string entry, string cure)
    {
        var problem = Assert.Single(Assert.Throws<InputException>(() => Scenario.Parse(Flooded + $"ports: [{entry}]")).Problems);
        Assert.Equal(7, problem.Line);
        Assert.Contains(cure, problem.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Saturated_priorities_share_a_port_by_their_weights_in_frames_or_their_quanta_in_bytes(bool countsBytes)
    {
        (int Priority, int Bytes, int Share)[] classes = [(0, 1_500, 1), (3, 300, 2), (5, 700, 5)];
        var ports = countsBytes
            ? new PortSettings("a") { Quanta = classes.ToDictionary(c => c.Priority, c => (500 * c.Share).Bytes()) }
            : new PortSettings("a") { Weights = classes.ToDictionary(c => c.Priority, c => c.Share) };
        Flow[] flows = [.. classes.Select(c =>
            new Flow($"p{c.Priority}", "a", "b") { Frame = c.Bytes.Bytes(), Period = 2.Microseconds(), Priority = c.Priority })];
        var result = (Pair(1.Gbps(), 50.Milliseconds(), flows) with { Ports = [ports] }).Result();
        double[] served = [.. classes.Select(c => result[$"p{c.Priority}"].ThroughputMbps / (countsBytes ? 1 : c.Bytes))];
        Assert.All(classes.Zip(served), one => Assert.Equal(one.First.Share / 8.0, one.Second / served.Sum(), 0.001));
    }

    [Fact]
    public void Deficit_round_robin_carries_its_deficit_over_and_strict_priorities_keep_their_places()
    {
        // Behind a first frame, with quanta of 500 B: 200 goes and 750 does not fit; 500 goes; 750 and 200 go on 300 + 500 and 50 + 500.
        (string Name, int Bytes, int Priority)[] frames =
            [("first", 64, 0), ("a200", 200, 2), ("a750", 750, 2), ("a100", 100, 2), ("b500", 500, 4), ("b600", 600, 4), ("low", 64, 1),
                ("top", 64, 6)];
        var scenario = Pair(1.Gbps(), 1.Milliseconds(),
            [.. frames.Select(frame => Once(frame.Name, frame.Bytes) with { Priority = frame.Priority })]) with
        {
            Ports = [new("a") { Quanta = new Dictionary<int, Size> { [2] = 500.Bytes(), [4] = 500.Bytes() } }],
        };
        Assert.Equal("first top a200 b500 a750 a100 b600 low",
            string.Join(' ', scenario.Result().Flows.OrderBy(f => f.Delay!.Max).Select(f => f.Name)));
    }

    [Theory]
    [InlineData(1_000, 1, 672, 8_064 + 672 + 192)]
    [InlineData(1_000, 4_001, 4_008 + 128, 8_064 + 672 + 192)]
    [InlineData(1_000, 7_552, 7_552 + 128, 8_064 + 672 + 192)]
    [InlineData(1_000, 7_553, 8_160, 8_064)]
    [InlineData(123, 1, 1_144, 1_048)]
    public void An_express_frame_cuts_at_the_next_byte_after_60_if_64_remain(int bytes, int arrives, int starts, int ends)
    {
        var urgent = Once("urgent", 64, arrives.Nanoseconds()) with { Priority = 7 };
        var result = (Pair(1.Gbps(), 1.Milliseconds(), Once("bulk", bytes), urgent) with { Ports = [new("a") { Express = [7] }] }).Result();
        Assert.Equal(((starts + 576 - arrives).Nanoseconds(), ends.Nanoseconds()),
            (result["urgent"].Delay!.Max, result["bulk"].Delay!.Max));
        Assert.Equal(starts < ends ? 1 : 0, result.Link("a", "b").Preemptions);
        Assert.Equal(starts < ends ? 2 : 1, result.SlowestFrame("bulk", Token).Steps.Count(step => step.Kind == StepKind.Transmission));
    }

    [Fact]
    public void Round_robin_gives_a_priority_a_bound_beside_a_flood_of_a_higher_one()
    {
        var scenario = Scenario.Parse(Flooded.Replace("10 us }", "10 us, priority: 7 }").Replace("1 ms, priority: 7", "1 ms"));
        Assert.Null(scenario.Bounds(Token)["urgent"].Delay);
        var ports = new PortSettings("sw")
        {
            Weights = new Dictionary<int, int> { [0] = 1, [7] = 4 },
            Buffers = new Dictionary<int, Size> { [0] = 2.Kilobytes() },
        };
        var fair = scenario with { Ports = [ports] };
        Assert.InRange(fair.Bounds(Token)["urgent"].Delay!.Value / fair.Result()["urgent"].Delay!.Max, 1, 6);
    }

    [Fact]
    public void On_random_networks_with_all_settings_no_delay_or_queue_exceeds_its_bound_and_every_step_is_explained()
    {
        int bounded = 0, flows = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var scenario = RandomPorts.Network(seed);
            var (result, bounds) = (scenario.Result(), scenario.Bounds(Token));
            foreach (var (flow, bound) in result.Flows.Zip(bounds.Flows))
            {
                Assert.Equal(flow.Sent, flow.Received + flow.Dropped);
                Assert.False(flow.Delay?.Max > bound.Delay || (flow.Dropped > 0 && !bound.MayBeDropped), $"{flow.Name} of {seed}");
                (bounded, flows) = (bounded + (bound.Delay is null ? 0 : 1), flows + 1);
            }
            Assert.All(bounds.Ports, port =>
                Assert.False(result.Link(port.From, port.To).QueuePeak?.Bytes > port.BufferNeed?.Bytes, $"{seed}"));
            var slowest = result.Flows.MaxBy(flow => flow.Delay?.Max)!;
            var steps = result.SlowestFrame(slowest.Name, Token).Steps;
            Assert.Equal(slowest.Delay!.Max.Picoseconds, steps.Sum(step => step.Duration.Picoseconds));
            Assert.All(steps.Where(step => step.Kind == StepKind.Queueing),
                step => Assert.Equal(step.Duration.Picoseconds, step.Behind.Sum(blocker => blocker.Wait.Picoseconds)));
        }
        Assert.True(bounded > 0.7 * flows, $"{bounded} of {flows}");
    }
}
