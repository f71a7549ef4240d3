namespace TrainNetLab.Wayside;

/// <summary>What a receiver's duplicate discard makes of a capture of both its ports, in PRP, HSR or UniPRP.</summary>
public sealed class Inspection : IResult
{
    private const string Ordinary = "none";

    private static readonly Correction AnyPort =
        new(1, "Inspection takes each further copy of a PRP or HSR frame for a duplicate, whatever its port or lane.");

    private static readonly Correction OnlyReceived = new(1, "Inspection leaves out the frames that are damaged or outbound.");

    private readonly OrderedDictionary<(string Protocol, MacAddress? Sender), SenderCounts> rows = [];
    private readonly List<(int Number, string Name)> interfaces;
    private readonly List<string> notes;
    private readonly long damaged, outbound;

    /// <summary>
    /// Inspects a capture. Supervision frames count like any other, and frames of no such protocol are delivered.
    /// </summary>
    /// <param name="capture">The frames that came to one receiver.</param>
    /// <param name="window">UniPRP's window, in frames.</param>
    public Inspection(Capture capture, int window = UniPrpNode.DefaultWindow)
    {
        var sound = Require.NotNull(capture).Frames.Where(captured => !captured.IsDamaged)
            .Select(captured => (Captured: captured, Frame: TappedFrame.Decode(captured))).ToList();
        var marked = sound.Where(tapped => tapped.Frame is not null).Select(tapped => tapped.Captured).ToList();
        // A capture whose marked frames all go out was made at their sender.
        bool atSender = marked.Count > 0 && marked.TrueForAll(captured => captured.IsOutbound);
        var frames = sound.FindAll(tapped => atSender || !tapped.Captured.IsOutbound);
        (damaged, outbound) = (capture.Frames.Count - sound.Count, sound.Count - frames.Count);
        interfaces = [.. marked.Where(captured => atSender || !captured.IsOutbound).Select(InterfaceOf).Distinct().Order()];
        Count(frames, new UniPrpNode(default, window));
        notes = [.. Notes(), .. capture.Notes];
        if (rows.Values.Any(row => row.Repeats > 0 || row.MarkNamesNoPort))
            AnyPort.Note();
        if (LeftOut > 0)
            OnlyReceived.Note();
    }

    /// <summary>How many frames the capture holds.</summary>
    public long Frames => rows.Values.Sum(row => row.Frames) + LeftOut;

    /// <summary>How many of them pass the duplicate discard.</summary>
    public long Delivered => Frames - Duplicates - LeftOut;

    /// <summary>How many of them are discarded.</summary>
    public long Duplicates => rows.Values.Sum(row => row.Duplicates);

    /// <summary>
    /// How many of them never reach the duplicate discard, since they came damaged or the node itself sent them.
    /// </summary>
    public long LeftOut => damaged + outbound;

    /// <inheritdoc/>
    public string Fingerprint => rows.Values.Aggregate(
        LeftOut == 0 ? new Fingerprinter() : new Fingerprinter().Add(LeftOut),
        (hash, row) => hash.Add(On(row, Lan.A)).Add(On(row, Lan.B)).Add(row.Frames).Add(row.Duplicates)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        Table.Of(
            $"{Frames:N0} frames: {Delivered:N0} delivered, {Duplicates:N0} duplicates"
                + (LeftOut > 0 ? $", {LeftOut:N0} left out" : ""),
            rows.Values,
            ("Sender", row => row.Sender?.ToString()),
            ("Protocol", row => row.Protocol),
            ("Frames", row => row.Frames),
            ("On A", row => On(row, Lan.A)),
            ("On B", row => On(row, Lan.B)),
            ("Delivered", row => row.Frames - row.Duplicates),
            ("Duplicates", row => row.Duplicates)) with { Notes = notes },
    ];

    /// <summary>The counts as a plain table.</summary>
    public override string ToString() => Tables[0].ToString();

    private static (int, string) InterfaceOf(CapturedFrame frame) => (frame.Interface, frame.Link);

    private static string ProtocolOf(RedundantFrame? frame) =>
        frame switch { null => Ordinary, PrpFrame => "PRP", HsrFrame => "HSR", _ => "UniPRP" };

    private long On(SenderCounts row, Lan port) => row.On(port, hasTwoInterfaces: interfaces.Count == 2);

    private void Count(List<(CapturedFrame Captured, RedundantFrame? Frame)> frames, UniPrpNode uniPrp)
    {
        // A sender's two ports may have different addresses, and the supervision frame that links them may come last.
        var senders = new Senders();
        foreach (var frame in frames.Select(tapped => tapped.Frame).OfType<RedundantFrame>())
            senders.Learn(frame);
        // Where the tap cut frames short, twins can be compared only as far as it kept both.
        int compared =
            frames.Where(tapped => tapped.Captured.IsCutShort).Min(tapped => tapped.Frame?.Data.Length) ?? int.MaxValue;
        var links = interfaces.Index().ToDictionary(link => link.Item, link => link.Index);
        foreach (var (captured, frame) in frames)
        {
            (string Protocol, MacAddress? Sender) key = (ProtocolOf(frame), frame is null ? null : senders.Of(frame.Source));
            if (!rows.TryGetValue(key, out var row))
                rows[key] = row = new SenderCounts(key.Protocol, key.Sender);
            row.Frames++;
            if (frame is null)
                continue;
            ulong content = FrameContent.Hash(frame.EtherType, frame.Data.Span[..Math.Min(compared, frame.Data.Length)]);
            var byUniPrp =
                frame is UniPrpFrame ? uniPrp.Judge(key.Sender!.Value, frame, frame.Lan, captured.At) : default(Disposal?);
            row.Count(frame, content, links[InterfaceOf(captured)], captured.At, byUniPrp);
        }
    }

    private IEnumerable<string> Notes()
    {
        if (Frames == 0)
            yield return "Warning: the capture holds no frames.";
        if (rows.GetValueOrDefault((Ordinary, null)) is { } ordinary)
        {
            yield return $"{ordinary.Frames:N0} frames have no valid PRP, HSR or UniPRP mark, "
                + "so no duplicate among them can be told. They count as delivered.";
        }
        if (damaged > 0)
            yield return $"{damaged:N0} frames came damaged, and are left out: a network card drops them.";
        if (outbound > 0)
            yield return $"{outbound:N0} frames are outbound, and are left out: the node sent them, or passed them on.";
        if (rows.Values.Sum(row => row.Repeats) is > 0 and var repeats)
        {
            yield return $"{repeats:N0} frames repeat on one port: an earlier copy came by the same interface, "
                + "with the same mark. They count among the duplicates."
                + (interfaces.Count == 1 ? " In a capture of one interface, so does an HSR twin that bears the same lane." : "");
        }
        if (rows.Values.Sum(row => row.Unlike) is > 0 and var unlike)
        {
            yield return $"{unlike:N0} frames have the sender and number of a frame on the other port, and other content. "
                + "They count as delivered. A receiver that compares only numbers would discard them.";
        }
        if (rows.Values.Sum(row => row.Restarts) is > 0 and var restarts)
            yield return $"UniPRP took {restarts:N0} frames for a restart of their sender. They count among the duplicates.";
        if (rows.Values.Where(row => row.MarkNamesNoPort).Select(row => $"{row.Sender}").ToList() is [_, ..] senders)
        {
            yield return $"The marks of {TableNotes.List(senders)} do not name the receiving port, as happens behind a RedBox. "
                + (interfaces is [var a, var b] ? $"There, A is {a.Name} and B is {b.Name}." : "A and B count the marks.");
        }
    }
}
