namespace TrainNetLab.Wayside;

/// <summary>What PRP and HSR share: one 16-bit count for all of a node's frames, supervision, and the duplicate discard.</summary>
public abstract class SupervisedNode : RedundantNode
{
    private readonly DuplicateFilter filter = new();
    private ushort sequence, supervisionSequence;

    private protected SupervisedNode(MacAddress address) : base(address)
    {
    }

    /// <summary>How often a node should announce itself: every 2 s.</summary>
    public static Time SupervisionInterval { get; } = 2.Seconds();

    /// <summary>The two supervision frames that announce this node.</summary>
    public (byte[] A, byte[] B) Supervise()
    {
        byte[] announcement = SupervisionFrame.Data(Address, supervisionSequence++, ring: this is HsrNode);
        return Double(NextFrame(SupervisionFrame.Group, announcement, Time.Zero) with { EtherType = SupervisionFrame.EtherType });
    }

    private protected ushort NextSequence() => sequence++;

    private protected override Disposal Discard(MacAddress from, RedundantFrame frame, Lan port, Time now) =>
        filter.IsDuplicate(from, (ushort)frame.Sequence, FrameContent.Hash(frame.EtherType, frame.Data.Span), port, now)
            ? Disposal.Duplicate
            : Disposal.Delivered;
}

/// <summary>A node of the Parallel Redundancy Protocol, attached to two independent networks.</summary>
/// <param name="address">The node's address.</param>
public sealed class PrpNode(MacAddress address) : SupervisedNode(address)
{
    private protected override RedundantFrame NextFrame(MacAddress to, ReadOnlyMemory<byte> data, Time now) =>
        new PrpFrame(Address, to, NextSequence(), Lan.A, data);

    private protected override RedundantFrame? Decode(ReadOnlySpan<byte> bytes) => PrpFrame.Decode(bytes).Frame;
}

/// <summary>A node of a High-availability Seamless Redundancy ring. It sends both ways round, and passes others' frames on.</summary>
/// <param name="address">The node's address.</param>
public sealed class HsrNode(MacAddress address) : SupervisedNode(address)
{
    private protected override RedundantFrame NextFrame(MacAddress to, ReadOnlyMemory<byte> data, Time now) =>
        new HsrFrame(Address, to, NextSequence(), Lan.A, data);

    private protected override RedundantFrame? Decode(ReadOnlySpan<byte> bytes) => HsrFrame.Decode(bytes).Frame;
}
