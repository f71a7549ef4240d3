namespace TrainNetLab;

/// <summary>Reads pcap: in microseconds or nanoseconds, and as the patched tcpdumps write it.</summary>
internal sealed class PcapReader(CaptureFile file, FrameCollector frames)
{
    private const int FileHeader = 24, Micro = 1_000_000, Nano = 1_000_000_000;

    /// <summary>
    /// Red Hat 6.1 and Nokia lengthened each frame's header and kept the magic number; SuSE 6.3 did so to the modified format.
    /// </summary>
    private static readonly Dialect[] Dialects =
    [
        new(0xA1B2C3D4, Micro, FrameHeaders: [16, 24, 20]),
        new(0xA1B23C4D, Nano, FrameHeaders: [16]),
        new(0xA1B2CD34, Micro, FrameHeaders: [24, 28]),
    ];

    private readonly Dialect dialect = Dialects.First(dialect => file.FindByteOrder(0, dialect.Magic));

    private (int Major, int Minor) Version => (file.UInt16(4), file.UInt16(6));

    public static bool Recognises(CaptureFile file) => Dialects.Any(dialect => file.FindByteOrder(0, dialect.Magic));

    public void Read()
    {
        const uint HasChecksumLength = 0x0400_0000;
        if (file.Length < FileHeader)
            throw frames.Damaged(0);
        if (Version.Major < 2)
            throw file.Refusal($"this is pcap version {Version.Major}, and the lab reads version 2. Check that it is a capture.");
        uint type = file.UInt32(20);
        var link = new CaptureInterface(0, "capture", (ushort)type)
        {
            TicksPerSecond = dialect.TicksPerSecond,
            ChecksumLength = (type & HasChecksumLength) == 0 ? 0 : 2 * (int)(type >> 28),
        };
        if (link.Objection is { } objection)
            throw file.Refusal(objection);
        frames.Add(link);
        // A lone frame and the beginning of the next header would fit a longer header too.
        int header = dialect.FrameHeaders.FirstOrDefault(
            length => SoundFrames(length) > (length == dialect.FrameHeaders[0] ? 0 : 1), dialect.FrameHeaders[0]);
        if (Starts(header).Skip(FrameCollector.MostRecords).Any())
            throw frames.TooMany();
        foreach (int at in Starts(header))
        {
            if (!IsWhole(at, header))
                throw frames.Damaged(at);
            var (kept, original) = Lengths(at);
            ulong ticks = ((ulong)file.UInt32(at) * dialect.TicksPerSecond) + file.UInt32(at + 4);
            frames.Add(new FrameRecord(link, link.Picoseconds(ticks), at + header, kept, original));
        }
    }

    /// <summary>How many frames there are if their headers have this length; 0 unless all of them then make sense.</summary>
    private int SoundFrames(int header)
    {
        int count = 0;
        foreach (int at in Starts(header))
        {
            if (!IsWhole(at, header) || file.UInt32(at + 4) >= dialect.TicksPerSecond)
                return 0;
            var (kept, original) = Lengths(at);
            if (kept == 0 || kept > original || original > FrameCollector.LongestFrame)
                return 0;
            count++;
        }
        return count;
    }

    /// <summary>Where each frame's header begins, up to the first frame that is not whole.</summary>
    private IEnumerable<int> Starts(int header)
    {
        for (int at = FileHeader; at < file.Length; at += header + (int)Lengths(at).Kept)
        {
            yield return at;
            if (!IsWhole(at, header))
                yield break;
        }
    }

    private bool IsWhole(int at, int header) => at + header <= file.Length && Lengths(at).Kept <= file.Length - at - header;

    /// <summary>Before version 2.3 the two stood the other way round, and in 2.3 either way.</summary>
    private (uint Kept, uint Original) Lengths(int at)
    {
        var (first, second) = (file.UInt32(at + 8), file.UInt32(at + 12));
        return Version is (2, < 3) or (543, _) || (Version is (2, 3) && first > second) ? (second, first) : (first, second);
    }

    private sealed record Dialect(uint Magic, uint TicksPerSecond, int[] FrameHeaders);
}
