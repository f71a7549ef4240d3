using System.Buffers.Binary;
using System.Text;

namespace TrainNetLab;

/// <summary>Reads pcap and pcapng of either byte order and any time resolution.</summary>
internal sealed class CaptureReader
{
    private const uint MicrosecondPcap = 0xA1B2C3D4, NanosecondPcap = 0xA1B23C4D;

    private readonly byte[] file;
    private readonly string path;

    // A calendar time in picoseconds overflows a Time, so it waits here until the earliest one is known.
    private readonly List<(Int128 Picoseconds, CapturedFrame Frame)> frames = [];
    private bool bigEndian;

    private CaptureReader(byte[] file, string path) => (this.file, this.path) = (file, path);

    public static Capture Read(byte[] file, string path) => new CaptureReader(file, path).Read();

    private Capture Read()
    {
        if (file is [0x1F, 0x8B, ..])
            throw Refusal("this file is compressed. Unpack it with gunzip first.");
        if (file.Length >= 4 && Word(0) == Pcapng.SectionBlock)
            ReadPcapng();
        else if (file.Length >= 4 && (FindByteOrder(0, MicrosecondPcap) || FindByteOrder(0, NanosecondPcap)))
            ReadPcap();
        else
            throw Refusal("this is not a pcap or pcapng file. Save the capture in one of those formats.");

        if (frames.Count == 0)
            return new Capture([]);
        Int128 latest = frames.Max(f => f.Picoseconds), origin = latest > Time.Horizon ? frames.Min(f => f.Picoseconds) : 0;
        if (latest - origin > Time.Horizon)
            throw Refusal("the frames span more than the limit of 36 days. Cut the capture with editcap.");
        return new Capture(frames.Select(f => f.Frame with { At = new Time((long)(f.Picoseconds - origin)) }));
    }

    private void ReadPcap()
    {
        const int FileHeader = 24, FrameHeader = 16;
        Need(0, FileHeader, file.Length);
        long tick = Word(0) == NanosecondPcap ? 1_000 : 1_000_000;
        RequireEthernet((ushort)Word(20));
        for (int at = FileHeader; at < file.Length; at += FrameHeader + (int)Word(at + 8))
        {
            Need(at, FrameHeader, file.Length);
            Need(at + FrameHeader, Word(at + 8), file.Length);
            Int128 time = ((Int128)Word(at) * Time.PerSecond) + (Word(at + 4) * tick);
            Add(time, "capture", at + FrameHeader, Word(at + 8), Word(at + 12), comment: null);
        }
    }

    private void ReadPcapng()
    {
        var interfaces = new List<Interface>();
        for (int at = 0; at < file.Length; at += (int)Word(at + 4))
        {
            Need(at, 12, file.Length);
            if (Word(at) == Pcapng.SectionBlock && !FindByteOrder(at + 8, Pcapng.ByteOrderMark))
                throw Damaged(at);
            uint length = Word(at + 4);
            Need(at, length, file.Length);
            if (length < 12 || length % 4 != 0 || Word(at + (int)length - 4) != length)
                throw Damaged(at);
            ReadBlock(Word(at), at + 8, at + (int)length - 4, interfaces);
        }
    }

    private void ReadBlock(uint type, int at, int end, List<Interface> interfaces)
    {
        switch (type)
        {
            case Pcapng.SectionBlock:
                Need(at, 16, end);
                if (Half(at + 4) != 1)
                    throw Refusal($"this is pcapng version {Half(at + 4)}, and the lab reads version 1. Save it as pcap.");
                interfaces.Clear();
                break;
            case Pcapng.InterfaceBlock:
                Need(at, 8, end);
                interfaces.Add(new Interface(
                    Half(at),
                    TextOption(at + 8, end, Pcapng.NameOption) ?? $"interface {interfaces.Count}",
                    TicksPerSecond(Option(at + 8, end, Pcapng.ResolutionOption) is [var code] ? code : 6, at)));
                break;
            case Pcapng.PacketBlock:
                Need(at, 20, end);
                Need(at + 20, Word(at + 12), end);
                var link = InterfaceOf(Word(at));
                Int128 ticks = ((ulong)Word(at + 4) << 32) | Word(at + 8);
                string? comment = TextOption(at + 20 + Pcapng.Padded((int)Word(at + 12)), end, Pcapng.CommentOption);
                Add(ticks * Time.PerSecond / link.TicksPerSecond, link.Name, at + 20, Word(at + 12), Word(at + 16), comment);
                break;
            case Pcapng.SimplePacketBlock:
                Need(at, 4, end);
                Int128 time = frames.Count == 0 ? 0 : frames[^1].Picoseconds;
                Add(time, InterfaceOf(0).Name, at + 4, Math.Min(Word(at), (uint)(end - at - 4)), Word(at), comment: null);
                break;
        }

        Interface InterfaceOf(uint index)
        {
            var found = index < interfaces.Count ? interfaces[(int)index] : throw Damaged(at);
            RequireEthernet(found.LinkType);
            return found;
        }
    }

    /// <summary>The code is a power of ten, or of two if its top bit is set.</summary>
    private Int128 TicksPerSecond(int code, int at) => code switch
    {
        <= 18 => Enumerable.Repeat(10L, code).Aggregate(1L, (product, ten) => product * ten),
        >= 0x80 and <= 0x80 + 63 => Int128.One << (code - 0x80),
        _ => throw Damaged(at),
    };

    private string? TextOption(int at, int end, ushort code) =>
        Option(at, end, code) is { IsEmpty: false } text ? Encoding.UTF8.GetString(text).TrimEnd('\0') : null;

    private ReadOnlySpan<byte> Option(int at, int end, ushort code)
    {
        for (; at + 4 <= end && Half(at) != 0; at += 4 + Pcapng.Padded(Half(at + 2)))
        {
            Need(at + 4, Half(at + 2), end);
            if (Half(at) == code)
                return file.AsSpan(at + 4, Half(at + 2));
        }
        return [];
    }

    private void Add(Int128 time, string link, int at, uint kept, uint original, string? comment) =>
        frames.Add((time, new CapturedFrame(Time.Zero, link, file.AsMemory(at, (int)kept), comment) { IsCutShort = kept < original }));

    private void RequireEthernet(ushort linkType)
    {
        if (linkType != Pcapng.Ethernet)
        {
            throw Refusal($"the frames have link type {linkType}, which is not Ethernet. "
                + "Capture on the Ethernet ports themselves, not on \"any\".");
        }
    }

    private bool FindByteOrder(int at, uint mark)
    {
        bigEndian = BinaryPrimitives.ReadUInt32BigEndian(file.AsSpan(at)) == mark;
        return Word(at) == mark;
    }

    private uint Word(int at) => bigEndian
        ? BinaryPrimitives.ReadUInt32BigEndian(file.AsSpan(at))
        : BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan(at));

    private ushort Half(int at) => bigEndian
        ? BinaryPrimitives.ReadUInt16BigEndian(file.AsSpan(at))
        : BinaryPrimitives.ReadUInt16LittleEndian(file.AsSpan(at));

    private void Need(int at, long length, int end)
    {
        if (at + length > end)
            throw Damaged(at);
    }

    private InputException Damaged(int at) => Refusal(
        $"the capture is damaged or cut short at byte {at}, after {frames.Count} whole frames. "
        + "Keep those with \"editcap FILE NEW-FILE\".");

    private InputException Refusal(string message) => new([new Problem(message, path)]);

    private sealed record Interface(ushort LinkType, string Name, Int128 TicksPerSecond);
}
