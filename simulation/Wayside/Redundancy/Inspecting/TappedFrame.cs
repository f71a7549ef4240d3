using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab.Wayside;

/// <summary>Finds the PRP, HSR or UniPRP frame in what a tap recorded, which may be more or less than a node sends.</summary>
internal static class TappedFrame
{
    private const int MostTags = 4, TypeOffset = 2 * MacAddress.Length;

    private static readonly Correction Tags =
        new(1, "Inspection finds HSR's tag in a frame that is cut short or states another size, and any mark behind stacked "
            + "VLAN tags.");

    /// <summary>Null if it has no mark of those protocols.</summary>
    public static RedundantFrame? Decode(CapturedFrame captured)
    {
        var bytes = captured.Bytes.Span;
        if (RedundantFrame.DecodeAny(bytes) is { } plain)
            return plain;
        // A hardware tap keeps the frame checksum, and its file may not say so.
        if (FrameCollector.EndsWithChecksum(bytes))
        {
            bytes = bytes[..^Framing.Checksum];
            if (RedundantFrame.DecodeAny(bytes) is { } checkedFrame)
                return checkedFrame;
        }
        var frame = Unusual(bytes);
        if (frame is not null)
            Tags.Note();
        return frame;
    }

    private static RedundantFrame? Unusual(ReadOnlySpan<byte> bytes)
    {
        for (int tags = 0; tags <= MostTags && bytes.Length >= Framing.EthernetHeader + HsrFrame.Tag; tags++)
        {
            ushort type = ReadUInt16BigEndian(bytes[TypeOffset..]);
            if (type == HsrFrame.TagType)
                return HsrOfAnySize(bytes);
            if (!FrameContent.IsVlanTag(type))
                return null;
            bytes = (byte[])[.. bytes[..TypeOffset], .. bytes[(TypeOffset + Framing.VlanTag)..]];
            if (RedundantFrame.DecodeAny(bytes) is { } frame)
                return frame;
        }
        return null;
    }

    /// <summary>
    /// The EtherType alone marks an HSR frame. Whatever follows the size that its tag states is a trailer of the tap's.
    /// </summary>
    private static HsrFrame HsrOfAnySize(ReadOnlySpan<byte> bytes)
    {
        var tag = bytes[Framing.EthernetHeader..];
        int size = Math.Clamp(ReadUInt16BigEndian(tag) & HsrFrame.SizeBits, HsrFrame.Tag, tag.Length);
        return HsrFrame.Read(bytes[..(Framing.EthernetHeader + size)]);
    }
}
