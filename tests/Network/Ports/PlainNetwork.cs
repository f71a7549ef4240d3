namespace TrainNetLab.Tests;

/// <summary>
/// A second simulator, which steps through every picosecond. Its networks run at terabits a second, so that a frame takes only some
/// hundreds of steps. Their offsets and cables are chosen so that the order of simultaneous frames is plain.
/// </summary>
internal sealed class PlainNetwork
{
    private static readonly int[] Priorities = [0, 4, 5, 7];

    private readonly Scenario scenario;
    private readonly Dictionary<(string From, string To), PlainPort> ports = [];
    private readonly Dictionary<(string From, string To), List<(long Ready, PlainFrame Frame)>> coming = [];
    private readonly List<(long Time, long Cable, PlainFrame Frame)> onCables = [];
    private readonly Dictionary<(string Flow, string Node, bool Polices), (long Time, long Tokens)> buckets = [];
    private int inFlight;

    public PlainNetwork(Scenario scenario)
    {
        this.scenario = scenario;
        Flows = scenario.Flows.ToDictionary(flow => flow.Name, _ => new Tally());
        foreach (var link in scenario.Links)
        {
            foreach (var (from, to) in new[] { (link.From, link.To), (link.To, link.From) })
            {
                long cable = link.Delay!.Value.Picoseconds, room = NodeNamed(from).Buffer?.Bytes ?? long.MaxValue;
                var settings = scenario.Ports.Single(entry => entry.At[0] == from);
                ports[(from, to)] = new PlainPort(link, settings, room, (frame, left) => onCables.Add((left + cable, cable, frame)));
                coming[(from, to)] = [];
            }
        }
        var used = scenario.Flows.SelectMany(flow => flow.Path.Zip(flow.Path.Skip(1))).Distinct().Select(key => (ports[key], coming[key]))
            .ToList();
        for (long now = 0; now < scenario.Duration.Picoseconds || inFlight > 0; now++)
            Tick(now, used);
    }

    public Dictionary<string, Tally> Flows { get; }

    public int Cuts => ports.Values.Sum(port => port.Cuts);

    /// <summary>A line of switches with hosts, whose nodes and flows each draw some of the mechanisms.</summary>
    public static Scenario Draw(int seed)
    {
        var random = new Random(seed);
        int switches = random.Next(1, 3);
        int[] homes = [.. Enumerable.Range(0, 3).Select(_ => random.Next(switches))];
        Node[] nodes =
        [
            .. Enumerable.Range(0, switches).Select(i =>
                new Switch($"s{i}") { Latency = new(random.Next(300)), Buffer = Any<Size?>(null, null, 0.Bytes(), 500.Bytes()) }),
            .. homes.Select((_, i) => new Node($"h{i}")),
        ];
        var ends = homes.Select((home, i) => ($"h{i}", $"s{home}")).Concat(switches > 1 ? [("s0", "s1")] : []);
        return new Scenario($"plain {seed}")
        {
            Duration = 20.Nanoseconds(),
            Nodes = [.. nodes],
            Links = [.. ends.Select((end, i) => new Link(end.Item1, end.Item2, Any(4_000, 8_000).Gbps()) { Delay = new(1 + (700 * i)) })],
            Flows = [.. Enumerable.Range(0, 8).Select(Traffic)],
            Ports = [.. nodes.Select(node => Settings(node.Name))],
        };

        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

        Flow Traffic(int number)
        {
            int from = random.Next(3), to = (from + random.Next(1, 3)) % 3, bytes = Any(64, 123, 124, random.Next(64, 300), 300);
            long period = 8 * random.Next(150, 500);
            return new Flow($"f{number}", $"h{from}", $"h{to}")
            {
                Frame = bytes.Bytes(),
                Period = new(period),
                Offset = new((8 * random.Next(100)) + number),
                Priority = Any(Priorities),
                Path = [$"h{from}", .. new[] { homes[from], homes[to] }.Distinct().Select(home => $"s{home}"), $"h{to}"],
                Regulate = Any(null, null, Bucket()),
                Police = Any(null, null, null, Bucket()),
            };

            TokenBucket Bucket() =>
                new(new(8_000_000_000_000 * bytes / period * random.Next(80, 130) / 100), (bytes + Any(0, random.Next(400))).Bytes());
        }

        PortSettings Settings(string node)
        {
            int[] express = Any<int[]>([], [], [7], [5, 7], [4]);
            var extra = Enumerable.Range(0, random.Next(1, 4)).Select(_ =>
                new GateEntry([.. Any(express, express, [0, 7], [4, 5], [0, 4, 5, 7], [])], new(random.Next(10, 500)))
                {
                    Hold = express.Length > 0 && random.Next(4) == 0,
                });
            GateEntry[] gates = [.. extra, new([.. Priorities], new(random.Next(620, 2_000)))];
            random.Shuffle(gates);
            return new PortSettings(node)
            {
                Express = [.. express],
                IdleSlopes = Priorities.Where(_ => random.Next(3) == 0).ToDictionary(p => p, _ => random.Next(900, 4_001).Gbps()),
                Gates = random.Next(3) > 0 ? [.. gates] : [],
                GateOffset = new(random.Next(5_000)),
            };
        }
    }

    private Node NodeNamed(string name) => scenario.Nodes.Single(node => node.Name == name);

    private void Tick(long now, List<(PlainPort Port, List<(long Ready, PlainFrame Frame)> Coming)> used)
    {
        foreach (var flow in scenario.Flows)
        {
            if (now < scenario.Duration.Picoseconds && now - flow.Offset.Picoseconds is >= 0 and var age
                && age % flow.Period!.Value.Picoseconds == 0)
            {
                inFlight++;
                coming[(flow.From, flow.Path[1])].Add((now, new PlainFrame(flow, now, [.. flow.Path.Skip(1)], now)));
            }
        }
        if (onCables.Exists(frame => frame.Time == now))
        {
            foreach (var (_, _, frame) in onCables.Where(frame => frame.Time == now).OrderByDescending(frame => frame.Cable))
                Arrive(frame, now);
            onCables.RemoveAll(frame => frame.Time == now);
        }
        foreach (var (port, frames) in used)
        {
            List<PlainFrame> ready = [];
            for (; frames is [var first, ..] && first.Ready == now; frames.RemoveAt(0))
                ready.Add(first.Frame);
            foreach (var frame in port.Tick(now, ready))
                End(frame).Overflowed++;
        }
    }

    private void Arrive(PlainFrame frame, long now)
    {
        var (flow, node, eligible) = (frame.Flow, frame.Ahead[0], now);
        long cost = frame.Bytes * 8_000_000_000_000;
        if (NodeNamed(node) is not Switch device)
        {
            End(frame).Delays.Add(now - frame.Born);
            return;
        }
        if (flow.Police is { } meter && node == flow.Path[1])
        {
            if (Tokens(meter, polices: true) < cost)
            {
                End(frame).Policed++;
                return;
            }
            buckets[(flow.Name, node, true)] = (now, Tokens(meter, polices: true) - cost);
        }
        if (flow.Regulate is { } shaper)
        {
            long left = Tokens(shaper, polices: false) - cost;
            buckets[(flow.Name, node, false)] = (now, left);
            for (; left < 0; left += shaper.Rate.BitsPerSecond)
                eligible++;
        }
        coming[(node, frame.Ahead[1])]
            .Add((now + device.Latency.Picoseconds, frame with { Ahead = frame.Ahead[1..], Eligible = eligible }));

        long Tokens(TokenBucket bucket, bool polices) => Math.Min(bucket.Burst.Bytes * 8_000_000_000_000,
            buckets.TryGetValue((flow.Name, node, polices), out var last)
                ? last.Tokens + ((now - last.Time) * bucket.Rate.BitsPerSecond)
                : long.MaxValue);
    }

    private Tally End(PlainFrame frame)
    {
        inFlight--;
        return Flows[frame.Flow.Name];
    }

    internal sealed class Tally
    {
        public List<long> Delays { get; } = [];

        public long Overflowed { get; set; }

        public long Policed { get; set; }
    }
}
