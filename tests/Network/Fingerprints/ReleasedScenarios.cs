using SimSharp;

namespace TrainNetLab.Tests;

/// <summary>Work that uses only what the first release had, and that no correction touches.</summary>
internal static class ReleasedScenarios
{
    /// <summary>Each piece of work by name, as a function that gives its fingerprint.</summary>
    public static IEnumerable<(string Name, Func<string> Fingerprint)> All(int networks)
    {
        foreach (var scenario in Enumerable.Range(0, networks).Select(Network).Append(Echo()))
        {
            yield return ($"run {scenario.Name}", () => Run(scenario).Fingerprint);
            yield return ($"bounds {scenario.Name}", () => scenario.Bounds().Fingerprint);
            yield return ($"capture {scenario.Name}", () => scenario.Capture(to: 3.Milliseconds()).Fingerprint);
            yield return ($"journey {scenario.Name}", () => Slowest(Run(scenario)));
        }
        foreach (var (name, train) in Trains())
        {
            var states = train.FailureStates(17.Milliseconds());
            yield return ($"states {name}", () => Study.RunAsync(states).Result.Fingerprint);
            yield return ($"bounds {name}", () => states.Take(3).Bounds().Fingerprint);
            yield return ($"capture {name}", () => states[1].Capture(["IS", "E2"], to: 2.Milliseconds()).Fingerprint);
            yield return ($"journey {name}", () => Run(states[1]).SlowestFrame("G1").Fingerprint);
        }
        var paper = Train.TwoWagon.ToScenario(300.Milliseconds());
        yield return ("run the paper's train", () => Run(paper).Fingerprint);
        yield return ("bounds of the paper's train", () => paper.Bounds().Fingerprint);
        yield return ("run a late fault", () => Run(paper with { Faults = [Outage.Of("K1", 1.Seconds())] }).Fingerprint);
        yield return ("bounds with a fault", () => (paper with { Faults = [Outage.Of("K1", 1.Milliseconds())] }).Bounds().Fingerprint);
    }

    private static ScenarioResult Run(Scenario scenario) => scenario.RunAsync(2).Result;

    private static string Slowest(ScenarioResult result) =>
        result.SlowestFrame(result.Flows.MaxBy(flow => flow.Delay?.Max)!.Name).Fingerprint;

    private static IEnumerable<(string, Train)> Trains()
    {
        var wagon = new Wagon
        {
            Groups = [new("G1", 6, 6, 1.Milliseconds()), new("G2", 9, 3, 4.Milliseconds())],
            Screens = 5,
            Laptops = 3,
        };
        foreach (var supervisor in Enum.GetValues<Supervisor>())
        {
            foreach (var phases in Enum.GetValues<Phases>())
            {
                foreach (int? priority in (int?[])[null, 5])
                {
                    yield return ($"{supervisor} {phases} priority {priority ?? 0}",
                        new Train { Supervisor = supervisor, Phases = phases, ControlPriority = priority, Wagon = wagon });
                }
            }
        }
        yield return ("three wagons", new Train { Wagons = 3, ProcessingTime = 20.Microseconds(), Wagon = wagon });
    }

    /// <summary>A mesh with priorities, small buffers, losses and multicast. Even seeds start in step, and so meet in many ties.</summary>
    private static Scenario Network(int seed)
    {
        var random = new Random(seed);
        bool inStep = seed % 2 == 0;
        int switches = random.Next(1, 5);
        string[] hosts = [.. Enumerable.Range(0, 6).Select(i => $"h{i}")];
        var scenario = new Scenario($"network {seed}")
        {
            Seed = seed,
            Duration = 10.Milliseconds(),
            Warmup = random.Next(3).Milliseconds(),
            Nodes =
            [
                .. Enumerable.Range(0, switches).Select(i => new Switch($"s{i}")
                {
                    ForwardingRate = Any<FrameRate?>(null, 0.5.Mpps(), 6.6.Mpps()),
                    Latency = Any(0, 1_000, 2_345).Nanoseconds(),
                    Buffer = Any<Size?>(null, 2.Kilobytes(), 20.Kilobytes()),
                }),
                .. hosts.Select(host => new Node(host)),
            ],
            Links = [.. Enumerable.Range(1, switches - 1).Select(i => Cable($"s{i}", i)), .. hosts.Select(host => Cable(host, switches))],
            Flows = [.. Enumerable.Range(0, 15).Select(Traffic)],
        };
        return inStep ? scenario : scenario with
        {
            Nodes = [.. scenario.Nodes, new AccessPoint("ap") { FrameErrorRate = 0.1 }, new("laptop") { Wifi = "ap" }],
            Links = [.. scenario.Links, new("ap", "s0", 100.Mbps())],
            Flows =
            [
                .. scenario.Flows,
                new("air", "laptop", "h1") { Payload = 500.Bytes(), Period = 700.Microseconds(), RandomOffset = true },
                new("file", "h0", "laptop") { Transport = Transport.Tcp, Size = 30.Kilobytes(), Offset = 1_234_567.Nanoseconds() },
            ],
        };

        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

        Link Cable(string from, int below) => new(from, $"s{random.Next(below)}", Any(100, 100, 1000).Mbps())
        {
            Delay = Any(0, 125, 400_000).Nanoseconds(),
            LossRate = Any(0, 0, 0.02),
        };

        Flow Traffic(int number)
        {
            string[] ends = [.. hosts.OrderBy(_ => random.Next())];
            return new Flow($"f{number}", ends[0], [.. ends[1..Any(2, 2, 4)]])
            {
                Payload = Any(1, 200, 1472, inStep ? 2944 : 4000).Bytes(),
                Period = Any(200, 250, 1000).Microseconds(),
                RandomOffset = !inStep,
                Arrivals = Any(Arrivals.Periodic, Arrivals.Periodic, Arrivals.Poisson),
                Priority = Any<int?>(null, 3, 7),
                Deadline = Any<Time?>(null, 300.Microseconds()),
            };
        }
    }

    private static Scenario Echo()
    {
        var pair = new Scenario("echo")
        {
            Duration = 20.Milliseconds(),
            Nodes = [new("a"), new("b"), new Switch("sw")],
            Links = [new("a", "sw", 10.Mbps()), new("b", "sw", 100.Mbps())],
            Flows = [new("ping", "a", "b") { Payload = 2_000.Bytes() }, new("echo", "b", "a")],
        };
        return pair.WithProcess("a", Ping).WithProcess("b", Answer);

        static IEnumerable<Event> Ping(NodeContext node)
        {
            while (true)
            {
                node.Send("ping");
                yield return node.Wait(node.Random.Exponential(2.Milliseconds()));
            }
        }

        static IEnumerable<Event> Answer(NodeContext node)
        {
            while (true)
            {
                yield return node.WaitForMessage(1.Milliseconds());
                while (node.Receive() is { } message)
                    node.Send("echo", message.Size, new byte[] { 1, 2, 3 });
            }
        }
    }
}
