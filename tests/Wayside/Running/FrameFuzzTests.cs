namespace TrainNetLab.Wayside.Tests;

/// <summary>
/// Decoders and receivers never throw, whatever the bytes. The check codes are switched off, or no mutant would get past them.
/// </summary>
public sealed class FrameFuzzTests
{
    private static readonly Defences NoCodes = new() { SafetyCodeBits = 0 };
    private static readonly MacAddress One = MacAddress.OfNode(1), Two = MacAddress.OfNode(2);
    private static readonly Rssp1Station A = new(1, new(1, 2)), B = new(2, new(3, 4));
    private static readonly byte[] Data = [1, 2, 3, 4, 5, 6, 7, 8];

    [Fact]
    public Task RSSP_1_takes_any_bytes()
    {
        var (sender, receiver) = (new Rssp1Sender(A, B.Address), new Rssp1Receiver(B, A, new() { Defences = NoCodes }));
        byte[] request = receiver.Tick(Time.Zero)!;
        return Fuzz([request, sender.Answer(request)!, sender.Send(Data)], bytes =>
        {
            if (receiver.Tick(Time.Zero) is { } question)
                receiver.Receive(sender.Answer(question), Time.Zero);
            receiver.Receive(bytes, Time.Zero);
            sender.Answer(bytes);
            return Rssp1Frame.Decode(bytes, crcMask: 0).Frame?.Show() ?? Rssp1Frame.Show(bytes);
        });
    }

    [Fact]
    public Task LC_FC_takes_any_bytes()
    {
        var settings = new LcFcSettings { Defences = NoCodes };
        var (lc, fc) = (new LogicController(1, settings), new FieldController(1, settings));
        var frames =
            Enum.GetValues<LcFcFrameKind>().Select(kind => new LcFcFrame(kind, LogicController.Id, 1, 1, LcFcPath.A, Data));
        return Fuzz([.. frames.Select(frame => frame.Encode())], bytes =>
        {
            lc.Receive(bytes, 1, LcFcPath.A);
            fc.Receive(bytes, LcFcPath.A, Time.Zero);
            fc.Feedback(LcFcPath.A, Data);
            fc.AspectAt(Time.Zero);
            return LcFcFrame.Decode(bytes, codeMask: 0).Frame?.Show() ?? LcFcFrame.Show(bytes);
        });
    }

    [Fact]
    public Task The_axle_counter_takes_any_bytes()
    {
        var evaluator = new AxleEvaluator(2, 1, 1.Seconds(), NoCodes);
        return Fuzz([new AxleMessage(1, 2, 1, Time.Zero, Time.Zero, 3).Encode()], bytes =>
        {
            evaluator.Receive(bytes, Time.Zero);
            evaluator.SectionAt(0, Time.Zero);
            var decoded = AxleMessage.Decode(bytes, codeMask: 0);
            return decoded.Frame?.Show() ?? FrameView.Rejected("axle counter", bytes, decoded.Reason!);
        });
    }

    [Fact]
    public Task PRP_HSR_and_UniPRP_take_any_bytes()
    {
        RedundantNode[] receivers = [new PrpNode(Two), new HsrNode(Two), new UniPrpNode(Two)];
        byte[] ptp = Framing.Udp(Endpoint.OfNode(1, 319), Endpoint.OfNode(2, 319), new byte[44])[Framing.EthernetHeader..];
        byte[][] samples =
        [
            new PrpNode(One).Supervise().A, new HsrNode(One) { Priority = 1 }.Supervise().B,
            new UniPrpNode(One).Send(Two, Data, default).A,
            new HsrFrame(One, Two, 1, Lan.A, ptp) { EtherType = Framing.IpType }.Encode(),
            new PrpFrame(One, Two, 1, Lan.A, new byte[PrpFrame.MostData]) { Priority = 1 }.Encode(),
        ];
        return Fuzz(samples, bytes =>
        {
            foreach (var node in receivers)
                node.Receive(bytes, Lan.A, Time.Zero);
            Assert.Equal(1, new Inspection(new Capture([new CapturedFrame(Time.Zero, "tap", bytes)])).Delivered);
            return RedundantFrame.Show(bytes);
        });
    }

    private static async Task Fuzz(byte[][] samples, Func<byte[], FrameView> take)
    {
        HashSet<bool> wasRejected = [];
        var (_, refused) = await Mutations.Fuzz<InputException>(
            2_000,
            seed => Mutations.OfBytes(samples[seed % samples.Length], seed),
            bytes => wasRejected.Add(take(bytes).ToString().StartsWith("Rejected", StringComparison.Ordinal)));
        Assert.Equal((0, 2), (refused, wasRejected.Count));
    }
}
