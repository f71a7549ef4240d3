using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab.Wayside;

/// <summary>An HSR frame: an ordinary frame, padded, with a tag of 892F, lane, size and sequence number before its type.</summary>
public sealed record HsrFrame : RedundantFrame
{
    internal const ushort TagType = 0x892F;
    internal const int Tag = 6, SizeBits = 0xFFF;
    private const int LaneBit = 0x1000;

    /// <summary>Makes one copy of a frame.</summary>
    public HsrFrame(MacAddress source, MacAddress destination, ushort sequence, Lan lan, ReadOnlyMemory<byte> data)
        : base(source, destination, sequence, lan, data)
    {
    }

    /// <summary>The three bits that name the PRP network from which the frame entered the ring; 0 for none.</summary>
    public int Net { get; init; }

    private int Size => Math.Max(PrpFrame.ShortestData, Data.Length) + Tag;

    /// <summary>Reads a frame, or says why the bytes are none.</summary>
    public static Decoded<HsrFrame> Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Framing.EthernetHeader + Framing.VlanTag + Tag)
            return new($"{bytes.Length} bytes are too few for a header and an HSR tag");
        var header = Header.Of(bytes);
        var tag = bytes[header.Length..];
        ushort pathAndSize = ReadUInt16BigEndian(tag);
        if (header.Type != TagType)
            return new($"its type is {header.Type:X4}, not HSR's 892F");
        if ((pathAndSize & SizeBits) != tag.Length)
            return new($"its tag states {pathAndSize & SizeBits} bytes, and it has {tag.Length}");
        return new(Read(bytes));
    }

    /// <summary>Reads a frame that has a whole tag, whatever size that states.</summary>
    internal static HsrFrame Read(ReadOnlySpan<byte> bytes)
    {
        var header = Header.Of(bytes);
        var tag = bytes[header.Length..];
        ushort pathAndSize = ReadUInt16BigEndian(tag);
        var lan = (pathAndSize & LaneBit) == 0 ? Lan.A : Lan.B;
        return new HsrFrame(header.Source, header.Destination, ReadUInt16BigEndian(tag[2..]), lan, tag[Tag..].ToArray())
        {
            Net = pathAndSize >> 13,
            EtherType = ReadUInt16BigEndian(tag[4..]),
            Priority = header.Priority,
            Vlan = header.Vlan,
        };
    }

    /// <inheritdoc/>
    public override byte[] Encode()
    {
        if (Net is < 0 or > 7)
            throw new InputException($"The frame has net {Net}. Give 0 to 7.");
        byte[] frame = NewFrame(TagType, Size, PrpFrame.MostData);
        var tag = frame.AsSpan(HeaderLength);
        WriteUInt16BigEndian(tag, (ushort)((Net << 13) | (Lan == Lan.A ? 0 : LaneBit) | Size));
        WriteUInt16BigEndian(tag[2..], (ushort)Sequence);
        WriteUInt16BigEndian(tag[4..], EtherType);
        Data.Span.CopyTo(tag[Tag..]);
        return frame;
    }

    /// <inheritdoc/>
    public override FrameView Show() => new("HSR frame", Encode(),
    [
        .. AddressFields(),
        ("tag type", 2, "HSR"),
        ("path and size", 2, $"net {Net}, lane {Lan}, {Size} bytes"),
        ("sequence", 2, $"{(ushort)Sequence}"),
        ("EtherType", 2, $"{EtherType:X4}"),
        ("data", Data.Length, "untouched by HSR"),
        ("padding", Size - Tag - Data.Length, "fills the shortest frame"),
    ]);
}
