using System.Numerics;
using System.Text;

namespace TrainNetLab;

/// <summary>
/// Reads pcapng. Each section has its own byte order and interfaces. Blocks and options of no use here are passed over.
/// </summary>
internal sealed class PcapngReader(CaptureFile file, FrameCollector frames)
{
    private const uint ObsoletePacketBlock = 2, SimplePacketBlock = 3, StatisticsBlock = 5;
    private const ushort ChecksumLengthOption = 13, TimeOffsetOption = 14, DropCountOption = 4;
    private const ushort InterfaceDropsOption = 5, SystemDropsOption = 7;

    /// <summary>Systemd's journal entries, Sysdig's events, and custom blocks.</summary>
    private static readonly uint[] OtherRecordBlocks = [9, 0x204, 0x216, 0x221, 0xBAD, 0x4000_0BAD];

    private static readonly Correction TimeOffsets = new(1, "A pcapng interface's time offset is added to its frames' times.");
    private static readonly Correction ObsoletePackets = new(1, "The frames in pcapng's obsolete packet blocks are read.");
    private static readonly Correction SimplePackets =
        new(1, "A frame in a simple packet block of pcapng ends at the snap length, and takes the time of the frame beside it.");

    private readonly List<CaptureInterface> interfaces = [];

    public static bool Recognises(CaptureFile file) => file.FindByteOrder(0, Pcapng.SectionBlock);

    public void Read()
    {
        for (int at = 0, blocks = 0; at < file.Length; blocks++)
        {
            if (blocks == FrameCollector.MostRecords)
                throw frames.TooMany();
            Need(at, 12, file.Length);
            if (file.UInt32(at) == Pcapng.SectionBlock && !file.FindByteOrder(at + 8, Pcapng.ByteOrderMark))
                throw frames.Damaged(at);
            // Some writers leave the padding out of a block's stated length.
            uint stated = file.UInt32(at + 4);
            Need(at, (stated + 3L) & ~3L, file.Length);
            int next = at + Pcapng.Padded((int)stated);
            if (stated < 12 || file.UInt32(next - 4) != stated)
                throw frames.Damaged(at);
            ReadBlock(file.UInt32(at), at + 8, next - 4);
            at = next;
        }
    }

    private void ReadBlock(uint type, int at, int end)
    {
        switch (type)
        {
            case Pcapng.SectionBlock:
                Need(at, 16, end);
                if (file.UInt16(at + 4) is not 1 and var version)
                    throw file.Refusal($"this is pcapng version {version}, and the lab reads version 1. Save it as pcap.");
                interfaces.Clear();
                break;
            case Pcapng.InterfaceBlock:
                ReadInterface(at, end);
                break;
            case Pcapng.PacketBlock or ObsoletePacketBlock:
                ReadPacket(at, end, isObsolete: type == ObsoletePacketBlock);
                break;
            case SimplePacketBlock:
                ReadSimplePacket(at, end);
                break;
            case StatisticsBlock:
                ReadStatistics(at, end);
                break;
            default:
                frames.OtherRecords += OtherRecordBlocks.Contains(type) ? 1 : 0;
                break;
        }
    }

    private void ReadInterface(int at, int end)
    {
        Need(at, 8, end);
        var options = Options(at + 8, end);
        string name = Texts(options, Pcapng.NameOption).FirstOrDefault() ?? $"interface {interfaces.Count}";
        // The standard counts the checksum in bits, and some writers in bytes.
        long checksum = Number(options, ChecksumLengthOption, 1) ?? 0;
        var link = new CaptureInterface(frames.InterfaceCount, name, file.UInt16(at))
        {
            SnapLength = file.UInt32(at + 4),
            TicksPerSecond = TicksPerSecond((int)(Number(options, Pcapng.ResolutionOption, 1) ?? 6), at),
            TimeOffset = Number(options, TimeOffsetOption, 8) ?? 0,
            ChecksumLength = (int)(checksum < 8 ? checksum : checksum / 8),
        };
        if (link.TimeOffset != 0)
            TimeOffsets.Note();
        interfaces.Add(link);
        frames.Add(link);
    }

    /// <summary>
    /// An obsolete block has 16 bits for the interface and 16 for the frames missed, where an enhanced one has 32.
    /// </summary>
    private void ReadPacket(int at, int end, bool isObsolete)
    {
        Need(at, 20, end);
        uint kept = file.UInt32(at + 12);
        Need(at + 20, kept, end);
        var link = InterfaceOf(isObsolete ? file.UInt16(at) : file.UInt32(at), at);
        var options = Options(at + 20 + Pcapng.Padded((int)kept), end);
        ulong ticks = ((ulong)file.UInt32(at + 4) << 32) | file.UInt32(at + 8);
        frames.Add(new FrameRecord(link, link.Picoseconds(ticks), at + 20, kept, file.UInt32(at + 16))
        {
            Flags = (uint)(Number(options, Pcapng.FlagsOption, 4) ?? 0),
            Comment = string.Join('\n', Texts(options, Pcapng.CommentOption)) is not "" and var comment ? comment : null,
        });
        long drops =
            isObsolete && file.UInt16(at + 2) is not ushort.MaxValue and var known ? known : Count(options, DropCountOption);
        link.Drops = link.Drops with { BetweenFrames = link.Drops.BetweenFrames + drops };
        if (isObsolete)
            ObsoletePackets.Note();
    }

    private void ReadSimplePacket(int at, int end)
    {
        Need(at, 4, end);
        var (link, original) = (InterfaceOf(0, at), file.UInt32(at));
        uint kept = link.SnapLength == 0 ? original : Math.Min(original, link.SnapLength);
        Need(at + 4, kept, end);
        frames.Add(new FrameRecord(link, Picoseconds: null, at + 4, kept, original));
        SimplePackets.Note();
    }

    /// <summary>The counts run from the start of the capture, so each block replaces the last.</summary>
    private void ReadStatistics(int at, int end)
    {
        Need(at, 12, end);
        var (link, options) = (InterfaceOf(file.UInt32(at), at), Options(at + 12, end));
        link.Drops =
            link.Drops with { InStatistics = (double)Count(options, InterfaceDropsOption) + Count(options, SystemDropsOption) };
    }

    private CaptureInterface InterfaceOf(uint index, int at) =>
        index < interfaces.Count ? interfaces[(int)index] : throw frames.Damaged(at);

    /// <summary>The code is a power of ten, or of two if its top bit is set. It must fit 64 bits.</summary>
    private Int128 TicksPerSecond(int code, int at) => code switch
    {
        <= 19 => (Int128)BigInteger.Pow(10, code),
        >= 0x80 and <= 0x80 + 63 => Int128.One << (code - 0x80),
        _ => throw frames.Damaged(at),
    };

    private List<Option> Options(int at, int end)
    {
        List<Option> options = [];
        for (; at + 4 <= end && file.UInt16(at) != 0; at += 4 + Pcapng.Padded(options[^1].Length))
        {
            options.Add(new Option(file.UInt16(at), at + 4, file.UInt16(at + 2)));
            Need(at + 4, options[^1].Length, end);
        }
        return options;
    }

    /// <summary>The first option of this code and length, as Wireshark takes it.</summary>
    private long? Number(List<Option> options, ushort code, int length)
    {
        foreach (var option in options)
        {
            if (option.Code == code && option.Length == length)
                return length switch { 1 => file.Bytes[option.At], 4 => file.UInt32(option.At), _ => file.Int64(option.At) };
        }
        return null;
    }

    /// <summary>All ones means that the count is not known.</summary>
    private long Count(List<Option> options, ushort code) => Math.Max(0, Number(options, code, 8) ?? 0);

    private IEnumerable<string> Texts(List<Option> options, ushort code) => options
        .Where(option => option.Code == code && option.Length > 0)
        .Select(option => Encoding.UTF8.GetString(file.Bytes, option.At, option.Length).Split('\0', 2)[0]);

    private void Need(int at, long length, int end)
    {
        if (at + length > end)
            throw frames.Damaged(at);
    }

    private readonly record struct Option(ushort Code, int At, int Length);
}
