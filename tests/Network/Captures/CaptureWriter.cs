using System.IO.Compression;

namespace TrainNetLab.Tests;

/// <summary>Writes the parts of pcap and pcapng files that the lab's own writer has no use for, in either byte order.</summary>
internal sealed class CaptureWriter(bool bigEndian = false)
{
    public static byte[] Packed(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var stream = new GZipStream(packed, CompressionLevel.Fastest))
            stream.Write(bytes);
        return packed.ToArray();
    }

    public byte[] Number(long value, int length)
    {
        var lowestFirst = Enumerable.Range(0, length).Select(place => (byte)(value >> (8 * place)));
        return [.. bigEndian ? lowestFirst.Reverse() : lowestFirst];
    }

    public byte[] PcapHeader(uint magic = 0xA1B2C3D4, int minorVersion = 4, uint linkType = 1) =>
        [.. Number(magic, 4), .. Number(2, 2), .. Number(minorVersion, 2), .. new byte[8], .. Words(0xFFFF, linkType)];

    public byte[] PcapFrame(long seconds, long fraction, byte[] frame, (int First, int Second)? lengths = null) =>
        [.. Words(seconds, fraction, lengths?.First ?? frame.Length, lengths?.Second ?? frame.Length), .. frame];

    public byte[] Section() => Block(0x0A0D0D0A, [.. Words(0x1A2B3C4D), .. Number(1, 2), .. Number(0, 2), .. Number(-1, 8)]);

    public byte[] Interface(byte[]? options = null, int snapLength = 0, int linkType = 1) =>
        Block(1, [.. Number(linkType, 2), 0, 0, .. Words(snapLength), .. options ?? []]);

    public byte[] Packet(int link, long ticks, byte[] frame, byte[]? options = null, int? original = null) =>
        Block(6, [.. Words(link, ticks >> 32, ticks, frame.Length, original ?? frame.Length), .. Padded(frame),
            .. options ?? []]);

    public byte[] ObsoletePacket(int link, int drops, long ticks, byte[] frame) =>
        Block(2, [.. Number(link, 2), .. Number(drops, 2), .. Words(ticks >> 32, ticks, frame.Length, frame.Length), .. frame]);

    public byte[] SimplePacket(byte[] frame, int original) => Block(3, [.. Words(original), .. frame]);

    public byte[] Block(uint type, byte[] body, bool countsPadding = true)
    {
        int length = 12 + (countsPadding ? Padded(body) : body).Length;
        return [.. Words(type, length), .. Padded(body), .. Words(length)];
    }

    public byte[] Option(int code, params byte[] value) => [.. Number(code, 2), .. Number(value.Length, 2), .. Padded(value)];

    public byte[] Words(params long[] words) => [.. words.SelectMany(word => Number(word, 4))];

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 3]];
}
