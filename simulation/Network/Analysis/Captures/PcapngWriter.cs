using System.Text;

namespace TrainNetLab;

/// <summary>The numbers of the pcapng format that the reader and the writer share.</summary>
internal static class Pcapng
{
    public const uint SectionBlock = 0x0A0D0D0A, InterfaceBlock = 1, PacketBlock = 6;
    public const uint ByteOrderMark = 0x1A2B3C4D;
    public const ushort Ethernet = 1;
    public const ushort CommentOption = 1, NameOption = 2, FlagsOption = 2, ApplicationOption = 4, ResolutionOption = 9;

    /// <summary>Of a packet's flags. Damage is a wrong checksum, a runt, a stray bit at the end, or a wrong symbol.</summary>
    public const uint DirectionFlags = 3, Outbound = 2, ChecksumError = 1 << 24, DamageFlags = ChecksumError | 0x9400_0000;

    public static int ChecksumLengthOf(uint flags) => (int)(flags >> 5) & 0xF;

    public static int Padded(int length) => (length + 3) & ~3;
}

/// <summary>Writes little-endian pcapng with nanosecond times, and an interface for each link.</summary>
internal static class PcapngWriter
{
    private const byte Nanoseconds = 9;
    private const int LongestText = 4_000;

    public static void Write(Stream stream, IReadOnlyList<CapturedFrame> frames)
    {
        using var file = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        using var buffer = new MemoryStream();
        using var body = new BinaryWriter(buffer);

        body.Write(Pcapng.ByteOrderMark);
        body.Write(1u); // Version 1.0.
        body.Write(-1L); // The section's length is not stated.
        Option(body, Pcapng.ApplicationOption, Text("TrainNetLab"));
        EndBlock(Pcapng.SectionBlock);

        var interfaces = new Dictionary<(string, int), int>();
        // Some tools refuse a file that has no interface, even if it has no frame either.
        foreach (var (link, number) in frames.Select(frame => (frame.Link, frame.Interface)).Distinct()
            .DefaultIfEmpty(("none", 0)))
        {
            interfaces[(link, number)] = interfaces.Count;
            body.Write((uint)Pcapng.Ethernet);
            body.Write(0u); // Frames are kept whole.
            Option(body, Pcapng.NameOption, Text(link));
            Option(body, Pcapng.ResolutionOption, [Nanoseconds]);
            EndBlock(Pcapng.InterfaceBlock);
        }

        foreach (var frame in frames)
        {
            long nanoseconds = (frame.At.Picoseconds + 500) / 1_000;
            body.Write(interfaces[(frame.Link, frame.Interface)]);
            body.Write((uint)(nanoseconds >> 32));
            body.Write((uint)nanoseconds);
            body.Write(frame.Bytes.Length);
            body.Write((uint)frame.Bytes.Length + frame.MissingBytes);
            WritePadded(body, frame.Bytes.Span);
            if (((frame.IsOutbound ? Pcapng.Outbound : 0) | (frame.IsDamaged ? Pcapng.ChecksumError : 0)) is not 0 and var flags)
                Option(body, Pcapng.FlagsOption, [(byte)flags, 0, 0, (byte)(flags >> 24)]);
            if (frame.Comment is not null)
                Option(body, Pcapng.CommentOption, Text(frame.Comment));
            EndBlock(Pcapng.PacketBlock);
        }

        void EndBlock(uint type)
        {
            body.Write(0u); // The end of the options.
            int length = (int)buffer.Length + 12;
            file.Write(type);
            file.Write(length);
            file.Write(buffer.GetBuffer(), 0, (int)buffer.Length);
            file.Write(length);
            buffer.SetLength(0);
        }
    }

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text[..Math.Min(text.Length, LongestText)]);

    private static void Option(BinaryWriter body, ushort code, ReadOnlySpan<byte> value)
    {
        body.Write(code);
        body.Write((ushort)value.Length);
        WritePadded(body, value);
    }

    private static void WritePadded(BinaryWriter body, ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> zeros = [0, 0, 0];
        body.Write(bytes);
        body.Write(zeros[..(Pcapng.Padded(bytes.Length) - bytes.Length)]);
    }
}
