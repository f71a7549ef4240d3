namespace TrainNetLab.Tests;

public class ScheduleTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Scheduled_flows_run_with_no_jitter_on_random_networks()
    {
        int found = 0, seeds = int.TryParse(Environment.GetEnvironmentVariable("SEEDS"), out int many) ? many : 24;
        for (int seed = 0; seed < seeds; seed++)
        {
            var tangle = TangledNetworks.Make(seed, unruly: seed % 2 == 0);
            var scenario = tangle with
            {
                Flows = [.. tangle.Flows.Take(12).Select((flow, i) => i % 2 == 0 && flow.Name.StartsWith('f')
                    ? flow with { Priority = 5, Arrivals = Arrivals.Periodic, Period = (1 << (i % 3)).Milliseconds() * 2 }
                    : flow)],
                Ports = seed % 3 == 0 ? [new("s0") { Express = [seed % 2 == 0 ? 5 : 7] }] : [],
            };
            var schedule = scenario.Schedule(new ScheduleGoal(5) { ClockError = (seed % 5 * 100).Nanoseconds() }, Cancellation);
            if (!schedule.IsFound)
            {
                Assert.False(schedule.ToString().Contains("could not confirm", StringComparison.Ordinal), $"seed {seed}: {schedule}");
                continue;
            }
            found++;
            AssertKept(schedule, $"seed {seed}");
        }
        Assert.InRange(found, seeds * 2 / 3, seeds);
    }

    [Fact]
    public void Two_hundred_and_fifty_streams_on_a_mesh_get_a_schedule_that_survives_its_file()
    {
        var goal = new ScheduleGoal(7) { MostEntries = 64, Room = 0.3, ClockError = 500.Nanoseconds() };
        var schedule = MeshedNetwork.Make(250, seed: 1).Schedule(goal, Cancellation);
        AssertKept(schedule, "mesh");
        Assert.All(schedule.Scenario.Ports, port =>
        {
            var entries = port.Gates!.Value;
            Assert.InRange(entries.Length, 1, 64);
            Assert.InRange(entries.Where(entry => entry.Open.Contains(0)).Sum(Length) / entries.Sum(Length), 0.3, 1);
        });
        Assert.Equal(schedule.Scenario.Result().Fingerprint, Scenario.Parse(schedule.Scenario.ToYaml()).Result().Fingerprint);

        static double Length(GateEntry entry) => entry.For.TotalSeconds;
    }

    [Theory]
    [InlineData(-900, true)]
    [InlineData(900, true)]
    [InlineData(3000, false)]
    public void A_schedule_survives_clock_error_within_its_margin_only(int nanoseconds, bool survives)
    {
        var scheduled = Star(Flow("f", "a")).Schedule(new ScheduleGoal(7) { ClockError = 1.Microseconds() }, Cancellation).Scenario;
        var skewed = scheduled with { Clocks = [new("sw") { Offset = nanoseconds.Nanoseconds() }] };
        Assert.Equal(survives, skewed.Result()["f"].Delay!.Max == 8_128.Nanoseconds());
        Assert.Equal(survives, skewed.Bounds(Cancellation)["f"].Delay == 8_128.Nanoseconds());
    }

    [Fact]
    public void The_margin_follows_from_the_clocks_of_the_scenario()
    {
        var scenario = Star(Flow("f", "a"), Flow("g", "c")) with
        {
            Duration = 50.Milliseconds(),
            Clocks = [new(["a", "c"]) { Grandmaster = "sw", SyncInterval = 10.Milliseconds(), Drift = 100.Ppm() },
                new("c") { Drift = (-100).Ppm() }],
        };
        var schedule = scenario.Schedule(7);
        Assert.InRange(schedule.Goal.ClockError!.Value.TotalMicroseconds, 2, 5);
        AssertKept(schedule, "drift");
    }

    [Fact]
    public void A_link_can_be_filled_to_the_last_nanosecond()
    {
        var flows = Enumerable.Range(0, 10).Select(i =>
            Flow($"f{i}", i % 2 == 0 ? "a" : "c") with { Frame = 1230.Bytes(), Period = 100.Microseconds() });
        AssertKept(Star([.. flows]).Schedule(7), "full");
    }

    [Fact]
    public void The_copies_of_a_multicast_arrive_at_one_instant()
    {
        var star = Star(Flow("f", "a") with { To = ["b", "c"] }, Flow("g", "c"), Flow("other", "a") with { Priority = 0 });
        var far = star with { Links = star.Links.SetItem(2, star.Links[2] with { Delay = new Time(7_000_001) }) };
        var delay = far.Schedule(7).Scenario.Result()["f"].Delay!;
        Assert.Equal((15_128_001, Time.Zero), (delay.Max.Picoseconds, delay.Jitter));
    }

    [Fact]
    public void A_short_list_folds_slow_flows_into_the_cycle_of_fast_ones()
    {
        var schedule = Star(Flow("fast", "a"), Flow("slow", "c") with { Period = 1.Seconds() })
            .Schedule(new ScheduleGoal(7) { MostEntries = 4, Room = 0.9 }, Cancellation);
        AssertKept(schedule, "folded");
    }

    [Fact]
    public void Conflicts_name_their_flows_and_links_and_say_what_is_proven()
    {
        var clash = Only(Flow("f", "a"), Flow("g", "c") with { Period = 1001.Microseconds() });
        Assert.Equal(("f g", "sw→b", true), clash);
        Assert.Equal(("f", "a→sw sw→b", true), Only(Flow("f", "a") with { Deadline = 8.Microseconds() }));
        Assert.Equal(("f g", "sw→b", true),
            Only(Flow("f", "a") with { Period = 8.Microseconds() }, Flow("g", "c") with { Period = 8.Microseconds() }));
        // Frames could wait for each other at a, and be held at sw until they are in step again.
        Assert.Equal(("f g", "a→sw", false), Only(Flow("f", "a"), Flow("g", "a") with { To = ["c"], Period = 1001.Microseconds() }));

        static (string, string, bool) Only(params Flow[] flows)
        {
            var schedule = Star(flows).Schedule(7);
            var conflict = Assert.Single(schedule.Conflicts);
            Assert.Contains(conflict.Reason, Assert.Throws<InputException>(() => schedule.Scenario).Message);
            return (string.Join(' ', conflict.Flows), string.Join(' ', conflict.Links), conflict.IsProven);
        }
    }

    [Fact]
    public void The_check_refuses_a_schedule_that_was_tampered_with()
    {
        var schedule = Star(Flow("f", "a"), Flow("other", "c") with { Priority = 0 }).Schedule(7);
        var good = schedule.Scenario;
        Assert.Empty(Faults(good));
        Assert.Equal(["may be late"],
            Faults(good with { Flows = good.Flows.SetItem(0, good.Flows[0] with { Deadline = 8.Microseconds() }) }));
        Assert.NotEmpty(Faults(good with { Flows = good.Flows.SetItem(0, good.Flows[0] with { Offset = 1.Microseconds() }) }));
        Assert.Equal(["may have jitter"],
            Faults(good with { Ports = good.Ports.Add(new("sw") { Gates = [new([0, 7], 1.Milliseconds())] }) }));
        Assert.NotEmpty(new ScheduleCheck(good, schedule.Goal with { ClockError = 1.Microseconds() }, true, Cancellation).Faults);

        IEnumerable<string> Faults(Scenario scenario) =>
            new ScheduleCheck(scenario, schedule.Goal, true, Cancellation).Faults.Select(found => found.Fault);
    }

    [Fact]
    public void Flows_that_cannot_be_scheduled_are_refused_by_name()
    {
        Assert.StartsWith("Flow f cannot be scheduled: it is not a periodic UDP flow.",
            Refusal(Flow("f", "a") with { Arrivals = Arrivals.Poisson }));
        Assert.EndsWith("nothing to schedule. Its flows have 3.", Refusal(Flow("f", "a") with { Priority = 3 }));

        static string Refusal(Flow flow) => Assert.Throws<InputException>(() => Star(flow).Schedule(7)).Message;
    }

    [Theory]
    [InlineData("recovery: [{ protocol: rstp }]", "path: [a, s1, s2, b]", null)]
    [InlineData("", "path: [a, s1, s2, b]", null)]
    [InlineData("recovery: [{ protocol: rstp }]", "offset: 0 s", null)]
    [InlineData("", "paths: [[a, s1, s2, b], [a, s1, s3, s2, b]]", "it is replicated")]
    public void On_a_ring_a_flow_is_scheduled_on_its_stated_or_settled_way(string recovery, string way, string? refusal)
    {
        var ring = Scenario.Parse($$"""
            duration: 20 ms
            nodes: [{ name: a }, { name: b }, { name: s1, kind: switch }, { name: s2, kind: switch }, { name: s3, kind: switch }]
            links:
              - { from: a, to: s1, rate: 1 Gbps }
              - { from: b, to: s2, rate: 1 Gbps }
              - { from: s1, to: s2, rate: 1 Gbps }
              - { from: s1, to: s3, rate: 1 Gbps }
              - { from: s2, to: s3, rate: 1 Gbps }
            flows:
              - { name: f, from: a, to: b, frame: 500 B, period: 1 ms, priority: 6, {{way}} }
              - { name: free, from: a, to: b, frame: 1500 B, period: 99 us }
              - { name: twice, from: a, to: b, frame: 900 B, period: 77 us, paths: [[a, s1, s2, b], [a, s1, s3, s2, b]] }
            {{recovery}}
            """);
        if (refusal is null)
            AssertKept(ring.Schedule(6), "ring");
        else
            Assert.StartsWith($"Flow f cannot be scheduled: {refusal}", Assert.Throws<InputException>(() => ring.Schedule(6)).Message);
    }

    [Fact]
    public void Scheduling_again_replaces_the_lists_and_named_flows_join_the_priority()
    {
        var once = Star(Flow("f", "a"), Flow("g", "a") with { Priority = 1 }).Schedule(7).Scenario;
        var twice = once.Schedule(new ScheduleGoal(7) { Flows = ["g"] }, Cancellation);
        Assert.Equal((once.Ports.Length, 7), (twice.Scenario.Ports.Length, twice.Scenario.Flows[1].Priority));
        AssertKept(twice, "again");
    }

    [Fact]
    public void Suggested_slopes_cover_the_load_and_rise_for_a_tight_deadline()
    {
        var relaxed = Star(Flow("f", "a") with { Deadline = null }, Flow("g", "a") with { Deadline = null }).SuggestIdleSlopes(7);
        // Two frames of 520 B a millisecond, and a tenth more.
        Assert.All(relaxed.Slopes, one => Assert.Equal(9.152, one.Slope.BitsPerSecond / 1e6, 0.002));
        var tight = Star(Flow("f", "a"), Flow("g", "a")).SuggestIdleSlopes(7);
        Assert.Empty(tight.UnsureFlows);
        Assert.Equal(0, tight.Scenario.Result()["g"].Late);
        Assert.InRange(tight.Slopes[0].Slope.BitsPerSecond, 40e6, 200e6);
    }

    /// <summary>
    /// The simulator agrees: each message of each scheduled flow arrives, and at a destination always after the same time.
    /// </summary>
    private static void AssertKept(GateSchedule schedule, string name)
    {
        var (result, bounds) = (schedule.Scenario.Result(replications: 2), schedule.Scenario.Bounds(Cancellation));
        foreach (var (way, _) in schedule.Found.Flows)
        {
            var flow = result[way.Name];
            bool isSteady = (!schedule.Found.IsAligned && way.Route!.Flow.To.Length > 1) || flow.Delay!.Min == flow.Delay.Max;
            Assert.True(flow is { Dropped: 0, Late: 0 } && isSteady && flow.Delay!.Max <= bounds[way.Name].Delay
                && bounds[way.Name].Delay <= new Time(way.Delay),
                $"{name}: {flow}, {flow.Delay?.Min} to {flow.Delay?.Max}; {bounds[way.Name]}");
        }
    }

    private static Scenario Star(params Flow[] flows) => Runs.Star(10.Milliseconds(), flows);

    private static Flow Flow(string name, string from) =>
        new(name, from, "b") { Frame = 500.Bytes(), Period = 1.Milliseconds(), Priority = 7, Deadline = 200.Microseconds() };
}
