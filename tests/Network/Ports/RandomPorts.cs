namespace TrainNetLab.Tests;

internal static class RandomPorts
{
    private static readonly int[] Priorities = [0, 2, 5, 7];

    /// <summary>A busy tree whose nodes each draw buffers, a kind of round robin and express priorities.</summary>
    public static Scenario Network(int seed)
    {
        var random = new Random(seed);
        int switches = random.Next(1, 4);
        string[] hosts = [.. Enumerable.Range(0, 4).Select(i => $"h{i}")];
        Node[] nodes =
        [
            .. Enumerable.Range(0, switches).Select(i => new Switch($"s{i}")
            {
                Latency = random.Next(3_000).Nanoseconds(),
                Buffer = Any<Size?>(null, null, 4.Kilobytes()),
            }),
            .. hosts.Select(host => new Node(host)),
        ];
        return new Scenario($"ports {seed}")
        {
            Seed = seed,
            Duration = 30.Milliseconds(),
            Nodes = [.. nodes],
            Links = [.. Enumerable.Range(1, switches - 1).Select(i => Cable($"s{i}", i)), .. hosts.Select(host => Cable(host, switches))],
            Flows = [.. Enumerable.Range(0, 12).Select(Traffic)],
            Ports = [.. nodes.Select(node => Settings(node.Name))],
        };

        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

        Dictionary<int, T> Some<T>(params T[] values) => Priorities.Where(_ => random.Next(4) > 0).ToDictionary(p => p, _ => Any(values));

        Link Cable(string from, int below) => new(from, $"s{random.Next(below)}", Any(100, 100, 1_000).Mbps());

        Flow Traffic(int number)
        {
            string[] ends = [.. hosts.OrderBy(_ => random.Next())];
            return new Flow($"f{number}", ends[0], [.. ends[1..Any(2, 2, 3)]])
            {
                Payload = Any(10, 80, 400, 1_472, 3_000).Bytes(),
                Period = (Any(500, 1_000, 2_000) + random.Next(seed % 2 * 40)).Microseconds(),
                Priority = Any(Priorities),
            };
        }

        PortSettings Settings(string node)
        {
            int scheduler = random.Next(3);
            return new PortSettings(node)
            {
                Buffers = random.Next(3) == 0 ? Some(2.Kilobytes(), 6.Kilobytes()) : null,
                Weights = scheduler == 1 ? Some(1, 2, 5) : null,
                Quanta = scheduler == 2 ? Some(200.Bytes(), 1_500.Bytes(), 4_000.Bytes()) : null,
                Express = [.. Any<int[]>([], [], [7], [2], [5, 7])],
            };
        }
    }
}
