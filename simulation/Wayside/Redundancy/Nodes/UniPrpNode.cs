namespace TrainNetLab.Wayside;

/// <summary>
/// A node of UniPRP, as Buława and Wołoszyk publish it: a 64-bit count for each receiver, and only the last number remembered.
/// </summary>
/// <param name="address">The node's address.</param>
/// <param name="window">How far behind the last number a frame may lie before it means that the sender has restarted.</param>
public sealed class UniPrpNode(MacAddress address, int window = UniPrpNode.DefaultWindow) : RedundantNode(address)
{
    internal const int DefaultWindow = UniPrpDiscard.DefaultWindow;

    private readonly int window = window >= 0
        ? window
        : throw new InputException($"UniPRP's window is {window} frames. Give a count of 0 or more.");

    private readonly Dictionary<MacAddress, ulong> lastSent = [];
    private readonly Dictionary<(MacAddress From, MacAddress To), UniPrpDiscard> discards = [];

    private protected override RedundantFrame NextFrame(MacAddress to, ReadOnlyMemory<byte> data, Time now) =>
        new UniPrpFrame(Address, to, lastSent[to] = lastSent.GetValueOrDefault(to) + 1, Lan.A, data)
        {
            SentAtNanoseconds = (ulong)(now.Picoseconds / 1_000),
        };

    private protected override RedundantFrame? Decode(ReadOnlySpan<byte> bytes) => UniPrpFrame.Decode(bytes).Frame;

    private protected override Disposal Discard(MacAddress from, RedundantFrame frame, Lan port, Time now)
    {
        if (!discards.TryGetValue((from, frame.Destination), out var discard))
            discards[(from, frame.Destination)] = discard = new UniPrpDiscard(window);
        return discard.Judge(frame.Sequence) switch
        {
            UniPrpDiscard.Verdict.Deliver => Disposal.Delivered,
            UniPrpDiscard.Verdict.Restart => Disposal.SenderRestarted,
            _ => Disposal.Duplicate,
        };
    }
}
