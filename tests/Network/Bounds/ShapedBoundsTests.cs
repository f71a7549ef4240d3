namespace TrainNetLab.Tests;

public class ShapedBoundsTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void No_simulated_delay_exceeds_its_bound_on_random_networks(bool tangled)
    {
        int bounded = 0, seeds = int.TryParse(Environment.GetEnvironmentVariable("SEEDS"), out int many) ? many : 120;
        List<string> faults = [];
        for (int seed = 0; seed < seeds; seed++)
        {
            var scenario = tangled ? ShapedNetworks.Make(seed) : PlainNetwork.Draw(seed);
            var result = scenario.Result(replications: 2);
            foreach (var bound in scenario.Bounds(Cancellation).Flows)
            {
                var flow = result[bound.Name];
                bounded += bound.Delay is null ? 0 : 1;
                if (flow.Delay?.Max > bound.Delay || (flow.Dropped > 0 && !bound.MayBeDropped))
                    faults.Add($"seed {seed}: {bound}, but took {flow.Delay?.Max} and lost {flow.Dropped}");
            }
        }
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(bounded, 4 * seeds, int.MaxValue);
    }

    [Theory]
    [InlineData("credit", 24)]
    [InlineData("gates", 21)]
    [InlineData("both", 21)]
    [InlineData("regulated", 24)]
    [InlineData("preemption", 24)]
    public void The_flows_of_the_reference_networks_have_bounds_above_their_delays(string name, int bounded)
    {
        var scenario = Scenario.Load(Repository.File($"tests/Network/Ports/tsn/tsn-{name}.yaml"));
        var (bounds, result) = (scenario.Bounds(Cancellation), scenario.Result());
        Assert.All(bounds.Flows, flow => Assert.False(flow.Delay < result[flow.Name].Delay!.Max));
        Assert.Equal(bounded, bounds.Flows.Count(flow => flow.Delay is not null));
    }

    [Fact]
    public void A_frame_that_just_misses_its_window_waits_for_the_next()
    {
        var scenario = Gated(Flow("f", 7) with { RandomOffset = true });
        // It comes 1 ps too late to fit the last 4.064 µs, waits out the 980 µs, and takes 4.064 µs.
        Assert.Equal(988_128_000 - 1, scenario.Bounds(Cancellation)["f"].Delay!.Value.Picoseconds);
    }

    [Fact]
    public void A_known_offset_gives_the_exact_wait_for_the_gate()
    {
        var scenario = Gated(Flow("f", 7) with { Offset = 900.Microseconds() }, Flow("other", 0) with { RandomOffset = true });
        var bounds = scenario.Bounds(Cancellation);
        // The other flow's gap can run 96 ns into the window.
        Assert.Equal(104_160.Nanoseconds(), bounds["f"].Delay);
        Assert.Contains("rely on the offsets of f,", bounds.Tables[0].Notes.Single());
    }

    [Fact]
    public void The_first_shaped_class_waits_for_one_lower_frame_and_for_its_credit()
    {
        var scenario = Runs.Pair(1.Gbps(), 10.Milliseconds(), Flow("f", 5), Flow("g", 5), Flow("low", 0) with { Frame = 1480.Bytes() }) with
        {
            Ports = [new("a") { IdleSlopes = new Dictionary<int, BitRate> { [5] = 100.Mbps() } }],
        };
        // 1500 B at the link's rate, 520 B at the idle slope, and its own 508 B.
        Assert.Equal(12_000 + 41_600 + 4_064, scenario.Bounds(Cancellation)["f"].Delay!.Value.Picoseconds / 1000);
    }

    [Fact]
    public void A_shaper_shields_lower_priorities_from_traffic_with_no_limit()
    {
        var open = Runs.Pair(1.Gbps(), 10.Milliseconds(), Flow("noisy", 5) with { Arrivals = Arrivals.Poisson }, Flow("low", 0));
        Assert.Null(open.Bounds(Cancellation)["low"].Delay);
        var shaped = open with { Ports = [new("a") { IdleSlopes = new Dictionary<int, BitRate> { [5] = 100.Mbps() } }] };
        Assert.InRange(shaped.Bounds(Cancellation)["low"].Delay!.Value.TotalMicroseconds, 8.224, 10);
    }

    [Fact]
    public void Policing_shields_a_flow_from_a_babbling_sender()
    {
        var open = Runs.Star(10.Milliseconds(), Flow("loud", 7), Flow("quiet", 0) with { From = "c" }) with
        {
            Faults = [new() { Babbler = "loud", Every = 1.Microseconds() }],
        };
        Assert.Null(open.Bounds(Cancellation)["quiet"].Delay);
        var policed = open with { Flows = open.Flows.SetItem(0, open.Flows[0] with { Police = new(5.Mbps(), 500.Bytes()) }) };
        Assert.InRange(policed.Bounds(Cancellation)["quiet"].Delay!.Value.TotalMicroseconds, 12.288, 13);
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(4, false)]
    public void A_flow_may_be_dropped_if_it_exceeds_its_policer(int megabits, bool drops) => Assert.Equal(drops,
        Runs.Star(10.Milliseconds(), Flow("f", 0) with { Police = new(megabits.Mbps(), 500.Bytes()) }).Bounds(Cancellation)["f"]
            .MayBeDropped);

    [Fact]
    public void A_regulator_costs_nothing_for_a_flow_that_keeps_to_it()
    {
        var plain = Runs.Star(10.Milliseconds(), Flow("f", 4), Flow("g", 7) with { To = ["c"] });
        var regulated = plain with { Flows = plain.Flows.SetItem(0, plain.Flows[0] with { Regulate = new(4.Mbps(), 500.Bytes()) }) };
        Assert.Equal(plain.Bounds(Cancellation)["f"].Delay, regulated.Bounds(Cancellation)["f"].Delay);
    }

    [Fact]
    public void Known_offsets_give_no_bound_across_WiFi()
    {
        var wired = Gated(Flow("f", 7) with { From = "laptop" });
        var scenario = wired with { Nodes = [new AccessPoint("a"), new("b"), new("laptop") { Wifi = "a" }] };
        Assert.Contains("Wi-Fi", scenario.Bounds(Cancellation)["f"].WhyUnbounded);
    }

    [Fact]
    public void What_has_no_bound_is_named()
    {
        var slow = Runs.Star(10.Milliseconds(), Flow("f", 4) with { Regulate = new(3.Mbps(), 500.Bytes()) });
        Assert.StartsWith("Port sw→b regulates \"f\"", slow.Bounds(Cancellation)["f"].WhyUnbounded);
        var flat = Runs.Pair(1.Gbps(), 10.Milliseconds(), Flow("f", 5)) with
        {
            Ports = [new("a") { IdleSlopes = new Dictionary<int, BitRate> { [5] = 2.Mbps() } }],
        };
        Assert.Contains("only 0.2% of its time, at the worst offsets, and those flows need 0.4%. Raise its idle slope",
            flat.Bounds(Cancellation)["f"].WhyUnbounded);
    }

    private static Flow Flow(string name, int priority) =>
        new(name, "a", "b") { Frame = 500.Bytes(), Period = 1.Milliseconds(), Priority = priority };

    private static Scenario Gated(params Flow[] flows) => Runs.Pair(1.Gbps(), 10.Milliseconds(), flows) with
    {
        Ports = [new("a") { Gates = [new([7], 20.Microseconds()), new([0], 980.Microseconds())] }],
    };
}
