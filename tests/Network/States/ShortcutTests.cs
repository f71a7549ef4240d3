namespace TrainNetLab.Tests;

/// <summary>Merged and skipped states against brute force, on networks that are symmetric or very nearly so.</summary>
public class ShortcutTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public void A_scenario_is_as_well_known_from_YAML_as_from_code()
    {
        var net = Runs.Star(1.Seconds(), Runs.Once("f", 64)) with { Recovery = [new(RecoveryProtocol.Reroute) { After = Time.Zero }] };
        Assert.All([net, Scenario.Parse(net.ToYaml())], one => Assert.True(KnownSettings.Cover(one)));
    }

    [Fact]
    public async Task Every_merged_or_skipped_state_gives_what_its_own_run_gives()
    {
        int mirrored = 0, equal = 0, disconnected = 0;
        for (int seed = 0; seed < 80; seed++)
        {
            var net = Branches(new Random(seed));
            var study = await net.FailureStates(upTo: 2).RunAsync(cancellation: Cancel);
            var brute = await net.FailureStates(upTo: 2, simulateAll: true).RunAsync(cancellation: Cancel);
            foreach (var state in study.States)
            {
                foreach (var member in state.Class.Members)
                {
                    var own = brute.States[member.Set];
                    Assert.True(own.Fails == state.Fails, $"Seed {seed}: {own}, but {state}");
                    foreach (var (row, flow) in (state.Run?.Flows ?? []).Index())
                        Assert.True(flow.Equals(own.Run!.Flows[member.RowOf(row)]), $"Seed {seed}: {own.Name} is unlike {state.Name}");
                }
            }
            Assert.Equal(brute.CutSets.Select(cut => $"{cut}"), study.CutSets.Select(cut => $"{cut}"));
            Assert.Equal(brute.Unavailability, study.Unavailability);
            mirrored += study.States.Where(state => state.Run is not null).Sum(state => state.Count - 1);
            equal += study.States.Count(state => state.Class.SameAs is not null);
            disconnected += study.States.Count(state => state.Run is null);
        }
        Assert.All([mirrored, equal, disconnected], count => Assert.InRange(count, 100, int.MaxValue));
    }

    [Fact]
    public void A_setting_whose_effect_is_not_known_turns_merging_off()
    {
        var net = Enumerable.Range(0, 60).Select(seed => Branches(new Random(seed)))
            .First(one => one.FailureStates(upTo: 1) is var states && states.Count < states.Sets.Count);
        var timed = (net with { Faults = [Outage.Of("hub", at: 1.Milliseconds())] }).FailureStates(upTo: 1);
        Assert.Equal(timed.Sets.Count, timed.Count);
    }

    /// <summary>Like branches on a hub, perhaps in a ring and with a service. One in two networks has a small flaw in one branch.</summary>
    private static Scenario Branches(Random random)
    {
        int count = random.Next(2, 5), flawed = random.Next(count), flaw = random.Next(14);
        bool isRing = count > 2 && random.Next(2) == 0, hasService = random.Next(2) == 0;
        List<Node> nodes = [new Switch("hub") { ForwardingRate = random.Next(3) == 0 ? 1.Mpps() : null }, new("c1"), new("c2")];
        List<Link> links = [new("c1", "hub", 1.Gbps()), new("c2", "hub", 100.Mbps())];
        List<Flow> flows = [];
        List<PortSettings> ports = [];
        var kinds = Enumerable.Range(0, random.Next(1, 4))
            .Select(_ => (To: random.Next(4), Bytes: random.Next(64, 400), Deadline: random.Next(3) == 0 ? random.Next(5, 150) : 0))
            .ToList();
        for (int n = 0; n < count; n++)
        {
            int own = n == flawed ? flaw : -1;
            nodes.AddRange(new Switch($"s{n}") { Latency = own == 0 ? 1.Microseconds() : default }, new Node($"a{n}"), new Node($"b{n}"));
            links.AddRange(new($"s{n}", "hub", own == 1 ? 100.Mbps() : 1.Gbps()), new($"a{n}", $"s{n}", 1.Gbps()));
            links.Add(new($"b{n}", $"s{n}", 1.Gbps()) { LossRate = flaw == 2 ? 0.3 : 0 });
            if (isRing)
                links.Add(new($"s{n}", $"s{(n + 1) % count}", 1.Gbps()));
            if (own == 3)
                ports.Add(new PortSettings($"s{n}") { Buffers = new Dictionary<int, Size> { [0] = 0.Bytes() } });
            foreach (var (index, kind) in kinds.Index())
            {
                string[] targets = [$"b{n}", $"b{(n + 1) % count}", $"b{(n + 2) % count}", hasService ? "control" : "c2"];
                flows.Add(new($"f{n}.{index}", $"a{n}", targets[kind.To])
                {
                    Frame = (kind.Bytes + (own == 4 ? 1 : 0)).Bytes(),
                    Period = 1.Milliseconds(),
                    RandomOffset = flaw == 5,
                    Deadline = kind.Deadline == 0 ? null : kind.Deadline.Microseconds(),
                });
            }
        }
        var (shuffledFlows, shuffledLinks) = (flows.ToArray(), links.ToArray());
        if (random.Next(2) == 0)
            random.Shuffle(shuffledFlows);
        random.Shuffle(shuffledLinks);
        FailurePart[] parts =
        [
            new() { Node = "c1" },
            .. Enumerable.Range(0, count).SelectMany(n => new FailurePart[]
            {
                new() { Node = $"a{n}", Rate = new(n == flawed && flaw == 6 ? 1e-3 : 1e-4) },
                new() { Link = [$"s{n}", "hub"] },
                new() { Node = $"s{n}" },
            }),
        ];
        return new("branches")
        {
            Duration = 3.Milliseconds(),
            Nodes = [.. nodes],
            Links = [.. shuffledLinks],
            Flows = [.. shuffledFlows],
            Ports = [.. ports],
            Recovery = random.Next(2) == 0 ? [new(RecoveryProtocol.Reroute) { After = 1.Seconds() }] : [],
            Services = hasService ? [new("control", ["c1", "c2"])] : [],
            Failures = new() { Rate = new(1e-4), Repair = 8.Hours(), Parts = [.. parts] },
        };
    }
}
