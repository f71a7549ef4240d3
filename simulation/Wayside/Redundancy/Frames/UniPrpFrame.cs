using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab.Wayside;

/// <summary>
/// A UniPRP frame: data, then a trailer of 64-bit sequence number, network, size and suffix, then a time stamp. The fields are
/// the paper's. The big-endian order, the suffix 5550 and the time stamp's form are the lab's own choice.
/// </summary>
public sealed record UniPrpFrame : RedundantFrame
{
    internal const int MostData = PrpFrame.MostData - Tail;
    private const int Trailer = 12, Tail = Wire.UniPrpTail;
    private const ushort Suffix = RecoveryFrames.UniPrpSuffix;

    /// <summary>Makes one copy of a frame.</summary>
    public UniPrpFrame(MacAddress source, MacAddress destination, ulong sequence, Lan lan, ReadOnlyMemory<byte> data)
        : base(source, destination, sequence, lan, data)
    {
    }

    /// <summary>The network management field: the sender's clock when it sent the frame.</summary>
    public ulong SentAtNanoseconds { get; init; }

    /// <summary>Reads a frame, or says why the bytes are none.</summary>
    public static Decoded<UniPrpFrame> Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Framing.ShortestFrame)
            return new($"{bytes.Length} bytes are fewer than the shortest frame's {Framing.ShortestFrame}");
        var header = Header.Of(bytes);
        var tail = bytes[^Tail..];
        ushort lanAndSize = ReadUInt16BigEndian(tail[8..]);
        int length = (lanAndSize & 0xFFF) - Trailer;
        if (ReadUInt16BigEndian(tail[10..]) != Suffix)
            return new("it lacks the UniPRP suffix 5550");
        if (LanOf(lanAndSize) is not { } lan)
            return new($"its network is {lanAndSize >> 12:X}, not A or B");
        if (length < 0 || header.Length + BodyLength(length) != bytes.Length)
            return new($"its trailer states {lanAndSize & 0xFFF} bytes, which do not fit a frame of {bytes.Length}");
        byte[] data = bytes.Slice(header.Length, length).ToArray();
        return new(new UniPrpFrame(header.Source, header.Destination, ReadUInt64BigEndian(tail), lan, data)
        {
            SentAtNanoseconds = ReadUInt64BigEndian(tail[Trailer..]),
            EtherType = header.Type,
            Priority = header.Priority,
            Vlan = header.Vlan,
        });
    }

    /// <inheritdoc/>
    public override byte[] Encode()
    {
        byte[] frame = NewFrame(EtherType, BodyLength(Data.Length), MostData);
        Data.Span.CopyTo(frame.AsSpan(HeaderLength));
        var tail = frame.AsSpan(^Tail);
        WriteUInt64BigEndian(tail, Sequence);
        WriteUInt16BigEndian(tail[8..], LanAndSize(Data.Length + Trailer));
        WriteUInt16BigEndian(tail[10..], Suffix);
        WriteUInt64BigEndian(tail[Trailer..], SentAtNanoseconds);
        return frame;
    }

    /// <inheritdoc/>
    public override FrameView Show() => new("UniPRP frame", Encode(),
    [
        .. AddressFields(),
        ("EtherType", 2, $"{EtherType:X4}"),
        ("data", Data.Length, "untouched by UniPRP"),
        ("padding", BodyLength(Data.Length) - Tail - Data.Length, "fills the shortest frame"),
        ("sequence", 8, $"{Sequence}, counted for this receiver"),
        ("network and size", 2, $"network {Lan}, {Data.Length + Trailer} bytes of data and trailer"),
        ("suffix", 2, "UniPRP"),
        ("time stamp", 8, $"sent at {SentAtNanoseconds} ns"),
    ]);

    private static int BodyLength(int dataLength) => Math.Max(PrpFrame.ShortestData, dataLength + Tail);
}
