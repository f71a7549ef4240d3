namespace TrainNetLab.Tests;

/// <summary>Switches s0, s1, …, each with a station h0, h1, ….</summary>
internal static class Meshes
{
    public static Flow Steady(string name, string from, params string[] to) =>
        new(name, from, [.. to]) { Frame = 200.Bytes(), Period = 1.Milliseconds(), RandomOffset = true };

    /// <summary>A ring with one flow, from h0 to the station that lies a third of the way round.</summary>
    public static Scenario Ring(int switches, Time duration, params Recovery[] recovery) =>
        Of(switches, Enumerable.Range(0, switches).Select(i => new Link($"s{i}", $"s{(i + 1) % switches}", 100.Mbps()))) with
        {
            Duration = duration,
            Flows = [Steady("f", "h0", $"h{(switches + 2) / 3}")],
            Recovery = [.. recovery],
        };

    /// <summary>A tree with further links, some of them parallel, at three rates.</summary>
    public static Scenario Random(Random random)
    {
        int switches = random.Next(3, 10);
        var pairs = Enumerable.Range(1, switches - 1).Select(i => (i, random.Next(i)))
            .Concat(Enumerable.Range(0, random.Next(1, switches + 2)).Select(_ => (random.Next(switches), random.Next(switches))))
            .Where(pair => pair.Item1 != pair.Item2).ToList();
        return Of(switches, pairs.Select((pair, i) =>
            new Link($"s{pair.Item1}", $"s{pair.Item2}", random.GetItems([100, 100, 200, 1_000], 1)[0].Mbps()) { Name = $"l{i}" }));
    }

    private static Scenario Of(int switches, IEnumerable<Link> trunks) => new("mesh")
    {
        Nodes = [.. Enumerable.Range(0, switches).SelectMany(i =>
            new Node[] { new Switch($"s{i}") { Latency = 2.Microseconds() }, new($"h{i}") })],
        Links = [.. trunks, .. Enumerable.Range(0, switches).Select(i => new Link($"h{i}", $"s{i}", 100.Mbps()))],
    };
}
