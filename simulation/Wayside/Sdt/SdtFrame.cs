using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab.Wayside;

/// <summary>SDTv2's vital data packet: the data, padded to a multiple of four bytes, and a trailer of sixteen.</summary>
public static class SdtFrame
{
    /// <summary>The most data in a packet, in bytes.</summary>
    public const int LargestData = 1_000 - Trailer;

    internal const int Trailer = 16, ConsistBytes = 16;

    private const uint Polynomial = 0xF4ACFB13;
    private const ushort ProtocolVersion = 2;

    private static readonly uint[] Table = [.. Enumerable.Range(0, 256).Select(TableEntry)];

    /// <summary>The source identifier, from which each safety code starts.</summary>
    /// <param name="smi">The safe message identifier.</param>
    /// <param name="consist">The consist's identifier, of sixteen bytes.</param>
    /// <param name="topology">The safe topology counter.</param>
    public static uint Sid(uint smi, ReadOnlySpan<byte> consist, uint topology)
    {
        if (consist.Length != ConsistBytes)
        {
            throw new InputException(
                $"The consist's identifier has {consist.Length} bytes. Give {ConsistBytes}, all zero for none.");
        }
        Span<byte> fields = stackalloc byte[32];
        WriteUInt32BigEndian(fields, smi);
        WriteUInt16BigEndian(fields[6..], ProtocolVersion);
        consist.CopyTo(fields[8..]);
        WriteUInt32BigEndian(fields[24..], topology);
        return Crc(fields, uint.MaxValue);
    }

    /// <summary>Some data with its trailer.</summary>
    /// <param name="data">The application's data.</param>
    /// <param name="sid">The source's <see cref="Sid"/>.</param>
    /// <param name="counter">The safe sequence counter.</param>
    /// <param name="version">The version of the data's layout.</param>
    public static byte[] Secure(ReadOnlySpan<byte> data, uint sid, uint counter, byte version)
    {
        if (data.Length > LargestData)
            throw new InputException($"{data.Length} bytes do not fit in an SDTv2 packet. Send at most {LargestData}.");
        byte[] packet = new byte[TrdpFrame.Padded(data.Length) + Trailer];
        data.CopyTo(packet);
        packet[^10] = version;
        WriteUInt32BigEndian(packet.AsSpan(^8), counter);
        WriteUInt32BigEndian(packet.AsSpan(^4), CodeFor(packet, sid));
        return packet;
    }

    /// <summary>
    /// Shows a packet field by field, by itself or in its TRDP telegram. Only who knows the SID can check its code.
    /// </summary>
    public static FrameView Show(ReadOnlySpan<byte> bytes)
    {
        bool isTelegram = TrdpFrame.TryReadProcessData(bytes, out var header, out var data);
        var packet = isTelegram ? data : bytes;
        if (!HasSoundSize(packet))
            return FrameView.Rejected("SDTv2", bytes.ToArray(), "a packet has 16 to 1,000 bytes, in whole words of four");
        return new FrameView(isTelegram ? "SDTv2 in TRDP process data" : "SDTv2", bytes.ToArray(),
            ("TRDP header", isTelegram ? TrdpFrame.ProcessHeader : 0, $"ComId {header.ComId}, sequence {header.Sequence}"),
            ("data", packet.Length - Trailer, "the application's, padded to whole words"),
            ("reserved", 6, "zero"),
            ("version", 2, $"the data's version {VersionOf(packet)}"),
            ("SSC", 4, $"safe sequence counter {CounterOf(packet)}"),
            ("safety code", 4, $"{CodeOf(packet):X8}, a CRC that starts from the SID"));
    }

    internal static bool HasSoundSize(ReadOnlySpan<byte> packet) =>
        packet.Length is >= Trailer and <= LargestData + Trailer && packet.Length % 4 == 0;

    internal static byte VersionOf(ReadOnlySpan<byte> packet) => packet[^10];

    internal static uint CounterOf(ReadOnlySpan<byte> packet) => ReadUInt32BigEndian(packet[^8..]);

    internal static uint CodeOf(ReadOnlySpan<byte> packet) => ReadUInt32BigEndian(packet[^4..]);

    /// <summary>The code that a packet would have if it came from a source.</summary>
    internal static uint CodeFor(ReadOnlySpan<byte> packet, uint sid) => Crc(packet[..^4], sid);

    /// <summary>Not reflected, and with no final inversion.</summary>
    private static uint Crc(ReadOnlySpan<byte> bytes, uint crc)
    {
        foreach (byte b in bytes)
            crc = (crc << 8) ^ Table[(crc >> 24) ^ b];
        return crc;
    }

    private static uint TableEntry(int top) =>
        Enumerable.Range(0, 8).Aggregate((uint)top << 24, (crc, _) => (crc << 1) ^ ((crc >> 31) * Polynomial));
}
