namespace TrainNetLab.Tests;

/// <summary>Sources that vary, together with bounds, files, services and schedules.</summary>
public class VaryingTrafficTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_delay_or_queue_exceeds_its_bound_on_random_networks(bool shaped)
    {
        int bounded = 0, near = 0, seeds = int.TryParse(Environment.GetEnvironmentVariable("SEEDS"), out int many) ? many : 60;
        List<string> faults = [];
        for (int seed = 0; seed < seeds; seed++)
        {
            var scenario = Varied(shaped ? ShapedNetworks.Make(seed) : TangledNetworks.Make(seed, unruly: seed % 4 == 0), seed);
            var (result, bounds) = (scenario.Result(replications: 2), scenario.Bounds(Cancellation));
            foreach (var (bound, flow) in bounds.Flows.Select(bound => (bound, result[bound.Name])))
            {
                bounded += bound.Delay is null ? 0 : 1;
                near += flow.Delay?.Max > bound.Delay * 0.7 ? 1 : 0;
                if (flow.Delay?.Max > bound.Delay || (flow.Dropped > 0 && !bound.MayBeDropped))
                    faults.Add($"seed {seed}: {bound}, but took {flow.Delay?.Max} and lost {flow.Dropped}");
            }
            faults.AddRange(bounds.Ports.Where(port => result.Link(port.From, port.To).QueuePeak?.Bytes > port.BufferNeed?.Bytes)
                .Select(port => $"seed {seed}: {port}, but held {result.Link(port.From, port.To).QueuePeak}"));
        }
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.True(bounded > 2 * seeds && (shaped || near > seeds / 10), $"{bounded} bounds were finite, and {near} nearly reached.");
    }

    [Fact]
    public void Every_kind_of_source_reads_back_the_same_from_yaml_and_from_the_store()
    {
        var catalog = new ExperimentCatalog(typeof(Scenario).Assembly);
        for (int seed = 0; seed < 8; seed++)
        {
            var scenario = Varied(TangledNetworks.Make(seed, unruly: false), seed);
            string fingerprint = scenario.Result().Fingerprint;

            Assert.Equal(fingerprint, Scenario.Parse(scenario.ToYaml()).Result().Fingerprint);
            Assert.Equal(fingerprint, ((Scenario)catalog.Unpack(ExperimentCatalog.Pack(scenario))).Result().Fingerprint);
        }
    }

    // A frame of 1230 B takes 100 ns with its preamble and gap, and arrives 0.96 ns sooner.
    [Theory]
    [InlineData("frame: 1230 B, period: 1 ms, jitter: 2 ms", 3)]
    [InlineData("frames: { distribution: uniform, min: 64 B, max: 1230 B }, gaps: { distribution: pareto, min: 1 us, shape: 2 }", 1)]
    [InlineData("frame: 1230 B, trace: { times: [0 s, 1 ms, 1 ms, 1 ms, 1 ms, 2 ms] }", 4)]
    [InlineData("frame: 1230 B, trace: { times: [0 s, 1 ms, 2 ms, 2 ms], repeat: 2 ms }", 3)]
    public void A_bound_is_what_the_source_can_send_at_once(string keys, int frames) =>
        Assert.Equal((frames * 100_000) - 960, Sent.Scenario(keys).Bounds(Cancellation)["f"].Delay!.Value.Picoseconds, 10.0);

    [Fact]
    public void A_burst_faster_than_its_link_is_bounded_by_its_backlog()
    {
        var scenario = Sent.Scenario("frame: 1230 B, period: 50 ns, bursts: { on: 10 us, off: 90 us }", "1 ms");

        var (seen, bound) = (scenario.Result()["f"].Delay!.Max, scenario.Bounds(Cancellation)["f"].Delay!.Value);

        // The last of 200 frames is born after 199 periods.
        Assert.Equal(new Time((200 * 100_000) - (199 * 50_000) - 960), seen);
        Assert.InRange(bound / seen, 1, 1.02);
    }

    [Theory]
    [InlineData("payload: 1 B, gaps: { distribution: exponential, mean: 1 ms }", "draws its gaps with no min")]
    [InlineData("period: 1 ms, payloads: { distribution: pareto, min: 10 B, shape: 2 }", "draws its payloads with no max")]
    [InlineData("frame: 1230 B, gaps: { distribution: uniform, min: 10 ns, max: 1 ms }", "at their largest sizes and shortest gaps")]
    public void A_source_that_guarantees_too_little_has_no_bound_and_says_so(string keys, string why) =>
        Assert.Contains(why, Sent.Scenario(keys).Bounds(Cancellation)["f"].WhyUnbounded);

    [Fact]
    public void A_reply_to_a_bunched_request_is_bounded_as_bunched_and_no_schedule_takes_either()
    {
        var scenario = Scenario.Parse("""
            duration: 20 ms
            nodes: [{ name: a }, { name: b }, { name: c }, { name: sw, kind: switch }]
            links: [{ from: a, to: sw, rate: 1 Gbps }, { from: b, to: sw, rate: 100 Mbps }, { from: c, to: sw, rate: 100 Mbps }]
            services: [{ name: control, servers: [b, c] }]
            flows:
              - { name: ask, from: a, to: control, trace: { times: [0 s, 0 s, 0 s], payloads: [1 B, 20 B, 30 B], repeat: 5 ms } }
              - { name: answer, from: control, to: a, reply-to: ask, payloads: { distribution: uniform, min: 1 kB, max: 1.4 kB } }
              - { name: timed, from: a, to: c, frame: 64 B, period: 1 ms, jitter: 1 us, priority: 7 }
            """);

        var (result, bounds) = (scenario.Result(), scenario.Bounds(Cancellation));

        Assert.Equal((12, 51 * 4), (result["answer"].Received, (int)Math.Round(result["ask"].ThroughputMbps * 20e3 / 8)));
        Assert.InRange(result["answer loop"].Delay!.Max / bounds["answer loop"].Delay!.Value, 0.4, 1);
        Assert.Contains("sizes or times vary",
            Assert.Throws<InputException>(() => scenario.Schedule(new ScheduleGoal(7), Cancellation)).Message);
    }

    [Fact]
    public void A_schedule_keeps_clear_of_video_and_the_slowest_picture_is_traced()
    {
        var scenario = Runs.Star(200.Milliseconds(),
            new("camera", "a", "c") { Video = new(40.Mbps()) { Variation = 0.5 }, RandomOffset = true },
            new("brake", "b", "c") { Frame = 100.Bytes(), Period = 1.Milliseconds(), Priority = 7, Deadline = 10.Microseconds() });

        var result = scenario.Schedule(new ScheduleGoal(7), Cancellation).Scenario!.Result(replications: 2);

        Assert.Equal((true, Time.Zero), (result.MeetsDeadlines, result["brake"].Delay!.Jitter));
        Assert.Equal(result["camera"].Delay!.Max, result.SlowestFrame("camera", Cancellation).Delay);
    }

    private static Scenario Varied(Scenario scenario, int seed)
    {
        var random = new Random(seed);
        return scenario with { Flows = [.. scenario.Flows.Take(10).Select(flow => flow.Period is { } period ? Vary(flow, period) : flow)] };

        Flow Vary(Flow flow, Time period)
        {
            var size = flow.Payload!.Value;
            SizeDistribution sizes = random.Next(2) == 0
                ? new(DistributionKind.Uniform) { Min = 0.Bytes(), Max = size }
                : new(DistributionKind.Empirical) { Values = [1.Bytes(), new(size.Bytes / 2), size], Weights = [1, 1, 3] };
            var free = flow with { Period = null, Arrivals = Arrivals.Periodic };
            flow = random.Next(6) switch
            {
                0 => flow,
                1 => flow with { Payload = null, Payloads = sizes },
                2 => free with { Payload = null, Payloads = sizes, Gaps = new(DistributionKind.Pareto) { Min = period, Shape = 9 } },
                3 => flow with
                {
                    Period = period / 4,
                    Bursts = new(period, new(DistributionKind.Uniform) { Min = period * 2, Max = period * 3 })
                },
                4 => free with
                {
                    Payload = null,
                    Video = new(new BitRate(1 + (long)(size.Bytes * 4 / period.TotalSeconds)))
                    {
                        Fps = 1 / period.TotalSeconds,
                        Group = "IBP",
                        Variation = random.Next(2) / 2.0
                    },
                },
                _ => free with
                {
                    Payload = null,
                    Trace = new([.. Enumerable.Range(0, 6).Select(_ => period * random.Next(12) / 2).Order()])
                    {
                        Payloads = [.. Enumerable.Range(0, 6).Select(_ => new Size(random.NextInt64(size.Bytes + 1)))],
                        Repeat = period * 6,
                    },
                },
            };
            var bucket = flow.Regulate ?? flow.Police;
            return flow with
            {
                Jitter = random.Next(3) == 0 ? period * (2 * random.NextDouble()) : default,
                Regulate = flow.Regulate is null ? null : bucket! with { Burst = 4.Kilobytes() },
                Police = flow.Police is null ? null : bucket! with { Burst = 4.Kilobytes() },
            };
        }
    }
}
