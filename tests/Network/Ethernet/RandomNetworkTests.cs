namespace TrainNetLab.Tests;

public class RandomNetworkTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Messages_are_conserved_queues_keep_to_their_buffers_and_no_delay_beats_its_path(int seed)
    {
        var scenario = Network(seed);
        var (plan, result) = (scenario.Plan, scenario.Result());
        Assert.True(result.Flows.Sum(flow => flow.Received) > 0);
        foreach (var (route, flow) in plan.Routes.Zip(result.Flows))
        {
            Assert.Equal(flow.Sent, flow.Received + flow.Dropped);
            double fastest = route.Hops.Index().Where(hop => hop.Item.Destination is not null)
                .Min(hop => Unhindered(plan, route, hop.Index));
            Assert.True(flow.Delay is null || flow.Delay.Min.TotalSeconds >= fastest - 1e-11, flow.Name);
        }
        foreach (var link in result.Links)
            Assert.False(link.QueuePeak!.Value.Bytes > scenario.Nodes.First(node => node.Name == link.From).Buffer?.Bytes);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_watched_run_gives_the_same_bytes_and_no_port_sends_two_frames_at_once(int seed)
    {
        var plan = Network(seed).Plan;
        var tap = new Tap();
        var watched = new ScenarioRun(plan, 0, tap);
        var cancellation = TestContext.Current.CancellationToken;
        Assert.Equal(plan.Scenario.Run(0, cancellation).Data, watched.Run(cancellation).Data);
        foreach (var port in tap.Frames.GroupBy(sent => watched.Datapath.InfoOf(sent.Frame.Hop).Port))
        {
            double rate = plan.Topology.Ports[port.Key].Link!.Rate.BitsPerSecond;
            foreach (var (before, next) in port.Zip(port.Skip(1)))
            {
                // A frame starts as soon as it is ready and the one before it, with its gap, is over.
                Assert.Equal(Math.Max(next.Ready, before.Start + ((before.Frame.Bytes + 20) * 8e12 / rate)), next.Start, 2.0);
            }
        }
    }

    [Fact]
    public async Task A_replication_is_the_same_alone_and_in_parallel()
    {
        var scenario = Network(3);
        Assert.Equal(scenario.Result(6).Fingerprint, (await scenario.RunAsync(6, TestContext.Current.CancellationToken)).Fingerprint);
        Assert.NotEqual(scenario.Result().Fingerprint, (scenario with { Seed = 2 }).Result().Fingerprint);
    }

    [Fact]
    public void Adding_a_flow_leaves_the_draws_of_the_others_alone()
    {
        var flow = new Flow("f", "a", "b") { Frame = 500.Bytes(), Period = 6.Microseconds(), Arrivals = Arrivals.Poisson };
        var alone = Runs.Pair(1.Gbps(), 10.Milliseconds(), flow);
        var beside = alone with { Flows = [flow with { Name = "back", From = "b", To = ["a"] }, flow] };
        Assert.Equal(alone.Result(3)["f"].MeanDelay.Values, beside.Result(3)["f"].MeanDelay.Values);
    }

    private static double Unhindered(Plan plan, Route route, int last)
    {
        double seconds = 0;
        for (int? hop = last; hop is not null; hop = route.Hops[hop.Value].Parent)
        {
            var port = plan.Topology.Ports[route.Hops[hop.Value].Port];
            seconds += ((route.LastFrameBytes + 8) * 8.0 / port.Link!.Rate.BitsPerSecond) + port.Link.Delay!.Value.TotalSeconds;
            if (plan.Topology.Nodes[port.From] is Switch device)
                seconds += (1.0 / device.ForwardingRate!.Value.FramesPerSecond) + device.Latency.TotalSeconds;
        }
        return seconds;
    }

    /// <summary>A tree with priorities, small buffers, losses, a fault, multicast and split messages, often overloaded.</summary>
    private static Scenario Network(int seed)
    {
        var random = new Random(seed);
        int switches = random.Next(1, 5);
        string[] hosts = [.. Enumerable.Range(0, 6).Select(i => $"h{i}")];
        return new Scenario("random")
        {
            Duration = 20.Milliseconds(),
            Warmup = random.Next(3).Milliseconds(),
            Nodes =
            [
                .. Enumerable.Range(0, switches).Select(i => new Switch($"s{i}")
                {
                    ForwardingRate = Any(0.5, 6.6).Mpps(),
                    Latency = random.Next(3000).Nanoseconds(),
                    Buffer = Any<Size?>(null, 2.Kilobytes(), 20.Kilobytes()),
                }),
                .. hosts.Select(host => new Node(host)),
            ],
            Links = [.. Enumerable.Range(1, switches - 1).Select(i => Cable($"s{i}", i)), .. hosts.Select(host => Cable(host, switches))],
            Faults = [Outage.Of($"s{random.Next(switches)}", random.Next(19).Milliseconds(), 700.Microseconds())],
            Flows =
            [
                .. Enumerable.Range(0, 15).Select(i => hosts.OrderBy(_ => random.Next()).ToArray() is var ends
                    ? new Flow($"f{i}", ends[0], [.. ends[1..Any(2, 2, 4)]])
                    {
                        Payload = Any(1, 200, 1472, 4000).Bytes(),
                        Period = Any(100, 250, 1000).Microseconds(),
                        RandomOffset = Any(true, false),
                        Arrivals = Any(Arrivals.Periodic, Arrivals.Poisson),
                        Priority = Any<int?>(null, 3, 7),
                    }
                    : null!),
            ],
        };

        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

        Link Cable(string from, int below) => new(from, $"s{random.Next(below)}", Any(30, 100, 1000).Mbps())
        {
            Delay = Any(0, 125, 400_000).Nanoseconds(),
            LossRate = Any(0, 0, 0.02),
        };
    }

    private sealed class Tap : IFrameTap
    {
        public List<(Frame Frame, long Ready, long Start)> Frames { get; } = [];

        public void Sent(in Transmission sent) => Frames.Add((sent.Frame, sent.Ready, sent.Start));
    }
}
