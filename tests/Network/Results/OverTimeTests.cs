namespace TrainNetLab.Tests;

public class OverTimeTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>Five frames at 0 s, each of which takes 100 µs, into a buffer for three.</summary>
    private static Scenario Burst(params Outage[] faults) => Runs.Pair(100.Mbps(), 500.Microseconds(),
        new Flow("f", "a", "b") { Frame = 1230.Bytes(), Trace = new([.. new Time[5]]) }) with
    {
        Nodes = [new("a") { Buffer = 4.Kilobytes() }, new("b")],
        Faults = [.. faults],
    };

    [Fact]
    public void A_burst_drains_a_frame_at_a_time()
    {
        var (result, step) = (Burst().Result(), 200.Microseconds());

        var queue = result.QueueOverTime(step: step, cancellation: Cancellation)["a->b"];
        var throughput = result.ThroughputOverTime(step: step, cancellation: Cancellation)["f"];
        var loss = result.LossOverTime(step: step, cancellation: Cancellation)["f"];
        var late = result.QueueOverTime(["a"], step, 150.Microseconds(), 350.Microseconds(), Cancellation);

        Assert.Equal([(2.5 * 1230, 3 * 1230), (0.5 * 1230, 1230), (0, 0)], queue.Select(one => (one.Value.Mean, one.Max)));
        Assert.Equal([98.4, 98.4, 0], throughput.Select(one => Math.Round(one.Value.Mean, 9)));
        Assert.Equal([1, 0, 0], loss.Select(one => one.Value.Mean));
        Assert.Equal([("a→b", 1230, 2 * 1230), ("b→a", 0, 0)], late.Steps.Select(one => (one.Name, one.Value.Mean, one.Max)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_crash_empties_the_queue(bool hasDiscipline)
    {
        var scenario = Burst(Outage.Of("a", 150.Microseconds()));
        scenario = hasDiscipline
            ? scenario with { Ports = [new("a") { Weights = new Dictionary<int, int> { [0] = 1, [1] = 1 } }] }
            : scenario;

        var queue = scenario.Result().QueueOverTime(["a->b"], 100.Microseconds(), cancellation: Cancellation);

        Assert.Equal([3 * 1230, 1230, 0, 0, 0], queue.Steps.Select(one => one.Value.Mean));
    }

    [Fact]
    public void The_mean_queue_is_that_of_md1()
    {
        var flow = new Flow("f", "a", "b") { Frame = 1230.Bytes(), Period = 200.Microseconds(), Arrivals = Arrivals.Poisson };

        var queue = Runs.Pair(100.Mbps(), 4.Seconds(), flow).Result(5).QueueOverTime(step: 4.Seconds(), cancellation: Cancellation)
            .Steps[0];

        // At a load of one half, ρ² ÷ 2(1 − ρ) frames wait.
        Assert.Equal(0.25, queue.Value.Mean / 1230, 0.012);
        Assert.InRange(queue.Value.HalfWidth!.Value / 1230, 1e-4, 0.02);
    }

    [Fact]
    public void Series_add_up_to_the_results_on_random_networks()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var result = (seed % 2 == 0 ? TangledNetworks.Make(seed, unruly: true) : ShapedNetworks.Make(seed)).Result(2);
            var (names, links) = (result.Flows.Select(flow => flow.Name), result.Links.Where(link => link.QueuePeak is not null).ToList());

            var throughput = result.ThroughputOverTime(names, 3.Milliseconds(), cancellation: Cancellation);
            var loss = result.LossOverTime(names, 5.Milliseconds(), cancellation: Cancellation);
            var queues = result.QueueOverTime(links.Select(link => $"{link.From}->{link.To}"), 100.Milliseconds(), to: 2.Seconds(),
                cancellation: Cancellation);

            foreach (var flow in result.Flows)
            {
                Assert.Equal(flow.ThroughputMbps, throughput[flow.Name].Average(step => step.Value.Mean), 1e-9);
                Assert.Equal(flow.Dropped, loss[flow.Name].Sum(step => step.Value.Values.Sum()));
            }
            foreach (var (link, steps) in links.Select(link => (link, queues[$"{link.From}->{link.To}"])))
                Assert.Equal((link.QueuePeak!.Value.Bytes, 0), (steps.Max(step => step.Max), steps[^1].Max));
        }
    }
}
