namespace TrainNetLab.Tests;

/// <summary>
/// A gigabit grid of 4 by 4 switches with two stations each, streams of priority 7, and a camera stream from each station.
/// </summary>
internal static class MeshedNetwork
{
    private const int Side = 4, Stations = 2 * Side * Side;

    public static Scenario Make(int streams, int seed)
    {
        var random = new Random(seed);
        var switches = Enumerable.Range(0, Side * Side).ToList();
        var stations = Enumerable.Range(0, Stations).ToList();
        return new Scenario($"mesh of {streams} streams")
        {
            Duration = 12.Milliseconds(),
            Nodes = [.. switches.Select(i => new Switch($"s{i}") { Latency = 2.Microseconds() }),
                .. stations.Select(i => new Node($"h{i}"))],
            Links =
            [
                .. switches.Where(i => i % Side > 0).Select(i => Join($"s{i - 1}", $"s{i}")),
                .. switches.Where(i => i >= Side).Select(i => Join($"s{i - Side}", $"s{i}")),
                .. stations.Select(i => Join($"h{i}", $"s{i / 2}")),
            ],
            Flows =
            [
                .. Enumerable.Range(0, streams).Select(i => Between($"f{i}", random.Next(Stations)) with
                {
                    Frame = random.Next(64, 1501).Bytes(),
                    Period = (500 << random.Next(4)).Microseconds(),
                    Priority = 7,
                    Deadline = 250.Microseconds(),
                }),
                .. stations.Select(i =>
                    Between($"camera{i}", i) with { Frame = 1518.Bytes(), Period = 997.Microseconds(), RandomOffset = true }),
            ],
        };

        Link Join(string from, string to) => new(from, to, 1.Gbps()) { Length = random.Next(5, 50).Metres() };

        Flow Between(string name, int from) => new(name, $"h{from}", $"h{(from + random.Next(1, Stations)) % Stations}");
    }
}
