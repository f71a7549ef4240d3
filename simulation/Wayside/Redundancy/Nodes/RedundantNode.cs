namespace TrainNetLab.Wayside;

/// <summary>
/// The link redundancy entity of a node with two ports: it doubles what is sent, and discards the second copy of what arrives.
/// It has no clock or network of its own. A node that restarts is a new object.
/// </summary>
public abstract class RedundantNode
{
    private readonly NodeTable table = new();
    private readonly Senders senders = new();

    private protected RedundantNode(MacAddress address) => Address = address;

    /// <summary>The node's address, which both ports share.</summary>
    public MacAddress Address { get; }

    /// <summary>The priority in the VLAN tag of its frames; null for no tag.</summary>
    public int? Priority { get; init; }

    /// <summary>The node table: the partners heard in the last minute.</summary>
    public IReadOnlyList<NodeTableEntry> PartnersAt(Time now) => table.At(now);

    /// <summary>The two frames that carry some data, one for each port.</summary>
    public (byte[] A, byte[] B) Send(MacAddress to, ReadOnlyMemory<byte> data, Time now) => Double(NextFrame(to, data, now));

    /// <summary>Takes a frame from one port. Times must not run backwards.</summary>
    public NodeReception Receive(ReadOnlySpan<byte> frame, Lan port, Time now)
    {
        Require.Defined(port);
        if (Decode(frame) is not { } copy)
            return new NodeReception(Disposal.Ordinary, null);
        senders.Learn(copy);
        var from = senders.Of(copy.Source);
        bool passesOn = copy is HsrFrame && from != Address && copy.Destination != Address;
        if (from == Address || (copy.Destination != Address && !copy.Destination.IsMulticast))
            return new NodeReception(Disposal.NotForThisNode, copy, passesOn);
        return new NodeReception(Judge(from, copy, port, now), copy, passesOn);
    }

    /// <summary>Applies the duplicate discard, whoever the frame was meant for.</summary>
    internal Disposal Judge(MacAddress from, RedundantFrame frame, Lan port, Time now)
    {
        var disposal = Discard(from, frame, port, now);
        table.Count(from, port, wrongNetwork: frame is not HsrFrame && frame.Lan != port, disposal, now);
        return disposal == Disposal.Delivered && SupervisionFrame.Read(frame) is not null ? Disposal.Supervision : disposal;
    }

    private protected (byte[] A, byte[] B) Double(RedundantFrame frame) =>
        ((frame with { Priority = Priority, Lan = Lan.A }).Encode(), (frame with { Priority = Priority, Lan = Lan.B }).Encode());

    private protected abstract RedundantFrame NextFrame(MacAddress to, ReadOnlyMemory<byte> data, Time now);

    private protected abstract RedundantFrame? Decode(ReadOnlySpan<byte> bytes);

    private protected abstract Disposal Discard(MacAddress from, RedundantFrame frame, Lan port, Time now);
}
