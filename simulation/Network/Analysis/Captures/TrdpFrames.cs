namespace TrainNetLab;

/// <summary>The frames of a run's telegrams. One that exceeds a frame goes in IP fragments.</summary>
internal sealed class TrdpFrames(ScenarioRun run)
{
    /// <summary>A frame does not know its place in its message, so the fragments that cross each hop are counted.</summary>
    private readonly Dictionary<(int Hop, long Born, int Tag), int> fragments = [];

    /// <summary>Must be told of every frame that a port sends, captured or not.</summary>
    public void Count(int index, in Frame frame)
    {
        if (run.Plan.Routes[index] is { Flow.Trdp: not null, Frames: > 1 })
            fragments[(frame.Hop, frame.Born, frame.Tag)] = fragments.GetValueOrDefault((frame.Hop, frame.Born, frame.Tag), -1) + 1;
    }

    /// <param name="index">The frame's route.</param>
    /// <param name="frame">The frame, with its sender's tag.</param>
    /// <param name="destinationOf">The address that a route leads to.</param>
    public byte[] BytesOf(int index, in Frame frame, Func<int, ushort, Endpoint> destinationOf)
    {
        var route = run.Plan.Routes[index];
        ushort port = (ushort)(route.Flow.Trdp!.IsProcessData ? TrdpFrame.ProcessPort : TrdpFrame.MessagePort);
        // A babbler repeats its first telegram.
        var carrier = route.Flow.Variant is null ? null : ServedFlowRun.Of(run.Processes, index);
        var message = run.ChannelOf(index)?.ContentOf(frame.Tag) as ServedMessage;
        var (sequence, topology) = TrdpLegRun.Read(message?.Stamps[carrier!.Flow.SourceOf(index)] ?? 0);
        var header = new TrdpHeader(route.Flow.Trdp.Type, (uint)route.Flow.Trdp.Telegram.ComId, sequence, topology);
        var from = Endpoint.OfNode(route.Source + 1, port);
        uint replyAddress = carrier?.Replies is [{ Flow: { To.Length: > 1 } pulled }] ? destinationOf(pulled.FirstRoute, port).Ip : from.Ip;
        byte[] whole = Framing.Udp(from, destinationOf(index, port),
            Encode(route.Flow.Trdp, header, replyAddress, message?.Exchange.Origin ?? 0), route.Flow.Priority);
        if (route.Frames == 1)
            return whole;
        int place = frame.Bytes < Wire.FrameFor(route.Flow with { Paths = null }, Wire.UdpData)
            ? route.Frames - 1
            : Math.Min(fragments[(frame.Hop, frame.Born, frame.Tag)], route.Frames - 1);
        return Framing.Fragment(whole, place, (ushort)HashOf(index, frame.Born));
    }

    private static byte[] Encode(TelegramLeg leg, TrdpHeader header, uint replyAddress, long origin)
    {
        var telegram = leg.Telegram;
        byte[] data = leg.Name == telegram.Name && telegram.Data is { } hex ? Convert.FromHexString(hex) : new byte[leg.DataSize];
        var session = new UInt128(header.ComId, (ulong)origin);
        return leg.Type switch
        {
            TrdpType.Pd or TrdpType.Pp => TrdpFrame.ProcessData(header, data),
            TrdpType.Pr => TrdpFrame.ProcessData(header, data, header.ComId, replyAddress),
            TrdpType.Mn => TrdpFrame.MessageData(header, data),
            TrdpType.Mr => TrdpFrame.MessageData(header, data, session, telegram.TimeoutInForce),
            TrdpType.Mp => TrdpFrame.MessageData(header, data, session),
            TrdpType.Mq => TrdpFrame.MessageData(header, data, session, telegram.ConfirmTimeoutInForce),
            _ => TrdpFrame.MessageData(header with { ComId = 0 }, data, session),
        };
    }

    /// <summary>An IP identification that differs from message to message, also where they are a round time apart.</summary>
    private static ulong HashOf(int route, long born) => ((ulong)(born + route) * 0x9E37_79B9_7F4A_7C15) >> 48;
}
