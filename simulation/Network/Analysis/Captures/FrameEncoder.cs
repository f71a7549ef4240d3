namespace TrainNetLab;

/// <summary>A message's content that is a whole Ethernet frame, without its checksum. A capture shows it as it is.</summary>
/// <param name="Bytes">The frame.</param>
/// <param name="Note">Anything else for the receiver.</param>
internal sealed record RawFrame(byte[] Bytes, object? Note = null);

/// <summary>Gives a simulated frame, which is only a size, the headers and addresses that it would have.</summary>
internal sealed class FrameEncoder(ScenarioRun run)
{
    /// <summary>The discard service, whose data Wireshark does not take for any protocol.</summary>
    private const ushort ServerPort = 9;

    // Wireshark ties some lower private ports to protocols, and would find our data malformed.
    private const int FirstClientPort = 61_000, ClientPorts = 4_000;

    /// <summary>
    /// What each route's ports and group address derive from. Flows that are not expected to send come last, and shift no others.
    /// </summary>
    private readonly int[] numbers = NumberRoutes(run.Plan);

    public TrdpFrames Telegrams { get; } = new(run);

    /// <summary>The bytes of a frame as a tap sees it.</summary>
    public byte[] BytesOf(int index, in Frame frame)
    {
        var (route, asSent) = (run.Plan.Routes[index], run.Datapath.AsSent(frame));
        if (route.Paths is null || run.ChannelOf(index)?.ContentOf(asSent.Tag) is RawFrame)
            return Untagged(index, asSent);
        var (sequence, isFirstLane) = run.Datapath.NumberOf(frame);
        var (mode, length) = (route.Flow.Redundancy, frame.Bytes - Framing.Checksum);
        byte[] untagged = Untagged(index, asSent with { Bytes = frame.Bytes - Wire.TagOf(mode) });
        return mode == RedundancyMode.UniPrp
            ? RecoveryFrames.WithUniPrpTail(untagged, sequence, isFirstLane, length, frame.Born)
            : RecoveryFrames.Tagged(untagged, mode, sequence, isFirstLane, length);
    }

    private byte[] Untagged(int index, in Frame frame)
    {
        var route = run.Plan.Routes[index];
        if (route.Destinations.IsEmpty)
            return RecoveryFrames.Announcement(From(route, 0));
        if (route.Flow.Trdp is not null)
            return Telegrams.BytesOf(index, frame, To);
        if (route.Flow.Transport == Transport.Tcp)
        {
            var (segment, bytes, connection) = run.Tcp.Describe(frame.Tag);
            var (source, target) = route.Reverse > index ? (ClientPort(connection), ServerPort) : (ServerPort, ClientPort(connection));
            return Framing.Tcp(From(route, source), To(index, target), segment, route.Flow.Priority, bytes);
        }
        var channel = run.ChannelOf(index);
        object? content = channel?.ContentOf(frame.Tag);
        if (content is RawFrame raw)
            return raw.Bytes;
        if (content is Datagram { Bytes.Length: <= Wire.UdpData } datagram)
            return Framing.Udp(From(route, datagram.Port), To(index, datagram.Port), datagram.Bytes, route.Flow.Priority);
        if (content is Bpdu bpdu)
            return RecoveryFrames.Of(bpdu, From(route, 0).Mac);
        if (content is MrpPdu mrp)
            return RecoveryFrames.Of(mrp);
        int room = Math.Max(0, frame.Bytes - Wire.UdpOverhead - (route.Flow.Priority is null ? 0 : Wire.VlanTag));
        long message = channel?.DataOf(frame.Tag) ?? route.Flow.Payload?.Bytes ?? room;
        // Only a smallest frame is padded, and it is the last of its message.
        bool isPadded = frame.Bytes <= Wire.SmallestFrame && route.Flow.Frame is null;
        byte[] data = new byte[isPadded ? Math.Min(room, message % Wire.UdpData) : room];
        if (content is byte[] given && (route.Flow.Frame is not null || message <= Wire.UdpData))
            given.AsSpan(0, Math.Min(given.Length, data.Length)).CopyTo(data);
        return Framing.Udp(From(route, ClientPort(numbers[index])), To(index, ServerPort), data, route.Flow.Priority);
    }

    private static int[] NumberRoutes(Plan plan)
    {
        int[] numbers = new int[plan.Routes.Length];
        foreach (var (number, route) in Enumerable.Range(0, numbers.Length).OrderByDescending(plan.IsInUse).Index())
            numbers[route] = number;
        return numbers;
    }

    private static ushort ClientPort(int number) => (ushort)(FirstClientPort + (number % ClientPorts));

    private static Endpoint From(Route route, ushort port) => Endpoint.OfNode(route.Source + 1, port);

    private Endpoint To(int index, ushort port) => run.Plan.Routes[index].Destinations is [var node]
        ? Endpoint.OfNode(node + 1, port)
        : Endpoint.OfGroup(numbers[index - (run.Plan.Routes[index].Flow.Variant?.Index ?? 0)] + 1, port);
}
