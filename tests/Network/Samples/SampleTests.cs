using System.Globalization;
using Parquet.Serialization;

namespace TrainNetLab.Tests;

public sealed class SampleTests : IDisposable
{
    private static readonly Scenario Small = Scenario.Parse("""
        duration: 3 ms
        warmup: 1 ms
        nodes: [{ name: a }, { name: b }, { name: "=c, é" }, { name: sw, kind: switch }]
        links:
          - { from: a, to: sw, rate: 1 Gbps }
          - { from: b, to: sw, rate: 3 Mbps }
          - { from: "=c, é", to: sw, rate: 1 Gbps, loss-rate: 1 }
        flows:
          - { name: f, from: a, to: [b, "=c, é"], frame: 92 B, period: 1 ms }
          - { name: g, from: b, to: a, frame: 64 B, period: 1 ms }
        """);

    private readonly TempFolder folder = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_file_has_a_row_for_each_counted_message_and_destination()
    {
        var saved = Small.SaveSamples(folder["out/s.csv"], ["f"], replications: 2, Cancellation);
        Small.Result(2).SaveSamples(folder["s.parquet"], ["f"], Cancellation);

        // 800 bits take 0.8 µs at a gigabit, and 266.666667 µs at 3 Mbps.
        string[] rows =
        [
            .. from replication in Enumerable.Range(0, 2)
               from born in Enumerable.Range(1, 2)
               from end in new[] { $"b,{born}000,267.466667,received", $"\"'=c, é\",{born}000,,link-loss" }
               select $"{replication},f,{end}",
        ];
        string[] lines = await File.ReadAllLinesAsync(saved.Path, Cancellation);
        Assert.Equal(["replication,flow,destination,born_us,delay_us,fate", .. rows], lines);
        Assert.Equal((8, Small.Result(2).Fingerprint), (saved.Rows, saved.Fingerprint));
        await using var file = File.OpenRead(folder["s.parquet"]);
        var read = await ParquetSerializer.DeserializeUntypedAsync(file, cancellationToken: Cancellation);
        Assert.Equal(rows.Select(row => row.Replace("\"", "").Replace("'", "")), read.Data.Select(row => string.Join(',',
            read.Schema.Fields.Select(field => Convert.ToString(row.GetValueOrDefault(field.Name), CultureInfo.InvariantCulture)))));
    }

    [Fact]
    public void A_save_that_fails_leaves_the_older_file_and_nothing_else()
    {
        string path = folder.Write("s.csv", "older");

        Assert.Contains("Use one of: f, g", Assert.Throws<InputException>(() => Small.SaveSamples(path, ["xyz"], 1, Cancellation)).Message);
        Assert.Throws<InputException>(() => Small.SaveSamples(folder["s.yaml"], cancellation: Cancellation));
        Assert.Throws<OperationCanceledException>(() => Small.SaveSamples(path, cancellation: new CancellationToken(true)));

        Assert.Equal((path, "older"), (Directory.GetFiles(folder.Path).Single(), File.ReadAllText(path)));
    }

    [Fact]
    public void Samples_add_up_to_the_results_on_random_networks()
    {
        for (int seed = 0; seed < 16; seed++)
        {
            var scenario = seed % 2 == 0 ? TangledNetworks.Make(seed, unruly: true) : ShapedNetworks.Make(seed);
            AssertAddsUp(scenario with
            {
                Warmup = 2.Milliseconds(),
                Faults = [.. scenario.Faults, Outage.Of("s0", 5.Milliseconds(), 2.Milliseconds()), Outage.Of("h1", 9.Milliseconds())],
            });
        }
    }

    [Theory]
    [InlineData("reroute, after: 1 ms")]
    [InlineData("rstp")]
    public void Samples_add_up_through_recovery_replication_and_a_takeover(string protocol)
    {
        var samples = AssertAddsUp(Scenario.Parse($$"""
            duration: 40 ms
            warmup: 3 ms
            nodes: [{ name: a }, { name: b }, { name: c1 }, { name: c2 }, { name: s1, kind: switch }, { name: s2, kind: switch },
                    { name: s3, kind: switch }]
            links: [{ from: s1, to: s2, rate: 1 Gbps }, { from: s2, to: s3, rate: 1 Gbps }, { from: s3, to: s1, rate: 1 Gbps },
                    { from: a, to: s1, rate: 1 Gbps, loss-rate: 0.1 }, { from: b, to: s3, rate: 1 Gbps, loss-rate: 0.1 },
                    { from: c1, to: s2, rate: 1 Gbps }, { from: c2, to: s3, rate: 1 Gbps }]
            recovery: [{ protocol: {{protocol}} }]
            services: [{ name: control, servers: [c1, c2] }]
            faults: [{ node: c1, at: 10.1 ms }, { link: [s1, s3], at: 25 ms }]
            flows:
              - { name: ask, from: a, to: control, payload: 2 kB, period: 1 ms }
              - { name: act, from: control, to: [a, b], payload: 9 B, reply-to: ask, processing: 300 us }
              - { name: twice, from: a, to: b, payload: 9 B, period: 1 ms, paths: [[a, s1, s3, b], [a, s1, s2, s3, b]] }
            """));

        var loop = samples.Where(sample => sample.Flow == "act loop").ToList();
        Assert.Equal(loop.Count, loop.DistinctBy(sample => (sample.Replication, sample.Born, sample.Destination)).Count());
        Assert.Superset(new HashSet<string> { "received", "link-loss", "outage" }, loop.Select(sample => sample.Fate).ToHashSet());
    }

    [Fact]
    public void A_trains_loops_have_a_row_for_each_cycle_of_each_actuator()
    {
        var train = Train.TwoWagon.ToScenario() with { Duration = 20.Milliseconds(), Faults = [Outage.Of("K1", 6.Milliseconds())] };

        var cycles = AssertAddsUp(train).Where(sample => sample is { Flow: "G1", Replication: 0 }).ToList();

        Assert.All(cycles.GroupBy(cycle => cycle.Destination), actuator =>
        {
            Assert.Contains("G1.actuator", actuator.Key);
            Assert.All(actuator.Zip(actuator.Skip(1)), pair => Assert.Equal(1.Milliseconds(), pair.Second.Born - pair.First.Born));
        });
        var lost = cycles.FindAll(cycle => cycle.Delay is null);
        Assert.Contains(lost, cycle => cycle.Fate == "outage");
        Assert.All(lost, cycle => Assert.InRange(cycle.Born.TotalMilliseconds, 5, 11));
    }

    [Fact]
    public void A_formations_samples_add_up_through_a_fault()
    {
        var formation = Scenario.Parse("{ formation: {}, duration: 60 ms }");
        var bridge = formation.Plan.Topology.Nodes.OfType<Switch>().Last();

        var samples = AssertAddsUp(formation with { Faults = [Outage.Of(bridge.Name, 20.Milliseconds())] });

        Assert.Contains(samples, sample => sample.Delay is null);
    }

    /// <summary>Counts, causes and delays, of each flow and at each destination.</summary>
    [Fact]
    public void The_samples_of_telegrams_add_up_through_retries_and_an_inauguration()
    {
        var samples = AssertAddsUp(Scenario.Parse("""
            duration: 1500 ms
            formation: { cars: 1, wifi: { per-car: 0 }, changes: [{ at: 100 ms, couple: 2 }] }
            telegrams:
              - { name: log, com-id: 9, from: C1.control, to: C2.control, pattern: request, size: 2 kB, cycle: 50 ms, timeout: 30 ms }
              - { name: pulled, com-id: 8, from: C2.recorder, to: [C1.cab, C1.recorder], pattern: pull, size: 8 B, cycle: 50 ms }
            """));
        Assert.Superset(new HashSet<string> { "stale-topology", "timed-out" }, samples.Select(sample => sample.Fate).ToHashSet());
    }

    private static IReadOnlyList<MessageSample> AssertAddsUp(Scenario scenario)
    {
        var result = scenario.Result(replications: 2);
        var samples = result.Samples(cancellation: Cancellation);
        var byFlow = samples.ToLookup(sample => sample.Flow);
        foreach (var flow in result.Flows)
        {
            Same(byFlow[flow.Name], flow.Received, flow.Dropped, flow.Late, flow.Delay, flow.MaxDelay);
            foreach (var (cause, count) in flow.Kind == SeriesKind.Loop ? [] : flow.Drops.ToList())
                Assert.Equal(count, byFlow[flow.Name].Count(sample => sample.Fate == Keys.Of($"{cause}")));
            foreach (var at in flow.Destinations)
            {
                Same(byFlow[flow.Name].Where(sample => sample.Destination == at.Node), at.Received, at.Dropped, at.Late, at.Delay,
                    at.MaxDelays);
            }

            void Same(IEnumerable<MessageSample> rows, long received, long dropped, long late, DelayDistribution? delay, Estimate maxima)
            {
                Time[] delays = [.. rows.Select(row => row.Delay).OfType<Time>().Order()];
                Assert.Equal((flow.Name, received, dropped, late),
                    (flow.Name, delays.Length, rows.Count(row => row.Delay is null), delays.Count(one => one > flow.Deadline)));
                if (delay is null)
                    return;
                Assert.Equal((delays[0], delays[^1]), (delay.Min, delay.Max));
                Assert.Equal(delays.Average(one => one.Picoseconds), delay.Mean.Picoseconds, 1.0);
                Assert.Equal(1, delays[(delays.Length - 1) / 2] / delay.Percentile(50), 0.01);
                Assert.Equal(rows.Where(row => row.Replication == 1).Max(row => row.Delay)?.TotalMicroseconds ?? double.NaN,
                    maxima.Values[1]);
            }
        }
        return samples;
    }
}
