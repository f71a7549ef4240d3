namespace TrainNetLab.Benchmarks;

/// <summary>Fifty switches in a ring, each with a station that talks to those 3 and 10 places on, both ways, every millisecond.</summary>
internal static class RingOfFifty
{
    private const int Size = 50;
    private static readonly int[] Distances = [-10, -3, 3, 10];

    /// <summary>Without a protocol, the link that it would block is left out, so that the fixed paths are the settled ones.</summary>
    public static Scenario Under(RecoveryProtocol? protocol)
    {
        var places = Enumerable.Range(0, Size).ToList();
        // RSTP blocks opposite its root, and MRP beside its manager.
        int first = protocol == RecoveryProtocol.Rstp ? Size / 2 : 0;
        string[] order = [.. places.Select(place => $"s{(first + place) % Size}")];
        return new Scenario("ring")
        {
            Nodes = [.. order.Select(name => new Switch(name)), .. places.Select(place => new Node($"h{place}"))],
            Links =
            [
                .. places.SkipLast(protocol is null ? 1 : 0).Select(place => new Link($"s{place}", $"s{(place + 1) % Size}", 1.Gbps())),
                .. places.Select(place => new Link($"h{place}", $"s{place}", 1.Gbps())),
            ],
            Flows = [.. places.SelectMany(place => Distances.Select(distance => Flow(place, (place + Size + distance) % Size)))],
            Recovery = protocol is { } chosen ? [new Recovery(chosen) { Nodes = [.. order] }] : [],
        };
    }

    private static Flow Flow(int from, int to) =>
        new($"h{from} to h{to}", $"h{from}", $"h{to}") { Frame = 200.Bytes(), Period = 1.Milliseconds(), RandomOffset = true };
}
