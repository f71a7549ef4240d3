using System.Collections.Immutable;

namespace TrainNetLab.Wayside;

/// <summary>
/// The flows that carry a connection. Those over UDP state a size and a period, for loads and bounds; in a run, the protocol
/// sends on them, and they are never due by themselves.
/// </summary>
internal static class ConnectionFlows
{
    private const int Rssp1Overhead = 22, SseBytes = 20, SsrBytes = 25;

    public static IEnumerable<Flow> Of(Review.Part part, SafetyConnection connection, Topology topology) =>
        (connection.Protocol == SafetyProtocol.Rssp2
            ? OverTcp(part, connection, topology)
            : connection.Directions().SelectMany(OverUdp))
        .Select(flow => WrittenAt(flow with { Priority = connection.Priority, Driven = true }, part.Origin));

    /// <summary>The flow of RSSP-2's normal link, or of its redundant one.</summary>
    public static string TcpFlow(SafetyConnection connection, int link) => $"{connection.Name} {AleLink.NameOf(link)} link";

    public static int TcpLinks(SafetyConnection connection) =>
        connection.Paths == FlowPaths.Disjoint || connection.Paths?.Count == 2 ? 2 : 1;

    private static IEnumerable<Flow> OverUdp(Direction direction)
    {
        var connection = direction.Connection;
        var (there, back) = (connection.Paths ?? [], Rssp1Paths.Reversed(connection.Paths ?? []));
        (there, back) = direction.IsBack ? (back, there) : (there, back);
        int data = (int)connection.Data.Bytes;
        foreach (var (s, sender) in direction.Senders.Index())
        {
            foreach (var (r, receiver) in direction.Receivers.Index())
            {
                if (connection.Protocol == SafetyProtocol.Sdt)
                {
                    int telegram = TrdpFrame.ProcessHeader + TrdpFrame.Padded(data) + SdtFrame.Trailer;
                    yield return Lane(Direction.Data, sender, receiver, telegram, direction.SenderClock, there);
                    continue;
                }
                yield return Lane(Direction.Data, sender, receiver, data + Rssp1Overhead, direction.SenderClock, there);
                yield return Lane(Direction.Requests, receiver, sender, SseBytes, direction.ReceiverClock, back);
                yield return Lane(Direction.Answers, sender, receiver, SsrBytes, direction.ReceiverClock, there);

                Flow Lane(string kind, string from, string to, int bytes, DriftingClock clock, FlowPaths paths) =>
                    new Flow(direction.Flow(kind, s, r), from, to)
                    {
                        Payload = bytes.Bytes(),
                        Period = clock.TrueLength(connection.Cycle),
                    }.Over(paths, connection.Redundancy ?? RedundancyMode.Prp);
            }
        }
    }

    private static IEnumerable<Flow> OverTcp(Review.Part part, SafetyConnection connection, Topology topology)
    {
        IEnumerable<ImmutableArray<string>> paths = connection.Paths switch
        {
            var wanted when wanted == FlowPaths.Disjoint => Disjoint(part, connection, topology),
            null or [] => [[]],
            var stated => stated,
        };
        return paths.Select((path, link) =>
            new Flow(TcpFlow(connection, link), connection.From, connection.To) { Transport = Transport.Tcp, Path = path });
    }

    private static ImmutableArray<string>[] Disjoint(Review.Part part, SafetyConnection connection, Topology topology)
    {
        var paths = new DisjointPaths(topology, topology.IsBridge).Between(topology[connection.From], topology[connection.To]);
        bool areTwo = part.Require(paths is not null && !paths[0].SequenceEqual(paths[1]), nameof(connection.Paths),
            $"has {(paths is null ? "no" : "only one")} way from {connection.From} to {connection.To}. "
                + "Add links, or remove its paths.");
        return areTwo ? [.. paths!.Select(ports => (ImmutableArray<string>)[connection.From, .. ports.SelectMany(Step)])] : [];

        IEnumerable<string> Step(int port)
        {
            var (from, to, _) = topology.Ports[port];
            if (topology.PortsBetween(from, to).Count > 1)
                yield return topology.LinkName(port);
            yield return topology.Nodes[to].Name;
        }
    }

    /// <summary>What is wrong with the flow, such as its path, is then reported at the connection's line.</summary>
    private static Flow WrittenAt(Flow flow, Origin origin)
    {
        typeof(IWritten).GetProperty(nameof(IWritten.Origin))!.SetValue(flow, origin);
        return flow;
    }
}
