using System.IO.Hashing;

namespace TrainNetLab;

/// <summary>A frame as a capture file records it.</summary>
/// <param name="Interface">Where it was captured.</param>
/// <param name="Picoseconds">Its calendar time, which overflows a <see cref="Time"/>; null if the file gives none.</param>
/// <param name="At">Where its bytes begin in the file.</param>
/// <param name="Kept">How many of them the file has.</param>
/// <param name="Original">How many it had on the wire.</param>
internal readonly record struct FrameRecord(CaptureInterface Interface, Int128? Picoseconds, int At, uint Kept, uint Original)
{
    /// <summary>As pcapng's packet flags: the direction, the checksum's length, and the errors that the card saw.</summary>
    public uint Flags { get; init; }

    public string? Comment { get; init; }
}

/// <summary>Turns a file's records into a <see cref="Capture"/>, with a note of whatever the file lacks.</summary>
internal sealed class FrameCollector(CaptureFile file)
{
    /// <summary>The longest frame that Wireshark takes for sound.</summary>
    public const int LongestFrame = 262_144;

    /// <summary>A little more than the largest file holds of the shortest Ethernet frames.</summary>
    public const int MostRecords = 7_000_000;

    private static readonly Correction Checksums =
        new(1, "A frame checksum that a capture file declares is no longer read as data.");

    private readonly List<(Int128? Picoseconds, CapturedFrame Frame, bool HasWrongChecksum)> frames = [];
    private readonly List<CaptureInterface> interfaces = [];

    public int InterfaceCount => interfaces.Count;

    /// <summary>How many records Wireshark numbers as frames, although they are no packets.</summary>
    public int OtherRecords { get; set; }

    public void Add(CaptureInterface link) => interfaces.Add(link);

    public void Add(FrameRecord record)
    {
        var link = record.Interface;
        if (link.Objection is { } objection)
            throw file.Refusal(objection);
        if (record.Kept > LongestFrame)
            throw Damaged(record.At);
        int checksum = Pcapng.ChecksumLengthOf(record.Flags) is > 0 and var own ? own : link.ChecksumLength;
        var kept = file.Bytes.AsMemory(record.At, (int)record.Kept);
        long length = Math.Max(0, (long)Math.Max(record.Kept, record.Original) - checksum);
        bool canCheck = checksum == Framing.Checksum && record.Kept >= record.Original;
        bool isRight = canCheck && EndsWithChecksum(kept.Span);
        link.HasRightChecksums |= isRight;
        if (checksum > 0)
            Checksums.Note();
        var frame = new CapturedFrame(Time.Zero, link.Name, kept[..(int)Math.Min(kept.Length, length)], record.Comment)
        {
            Interface = link.Number,
            MissingBytes = (uint)Math.Max(0, length - kept.Length),
            IsOutbound = (record.Flags & Pcapng.DirectionFlags) == Pcapng.Outbound,
            IsDamaged = (record.Flags & Pcapng.DamageFlags) != 0,
        };
        frames.Add((record.Picoseconds, frame, canCheck && !isRight));
    }

    /// <summary>The CRC of any frame with its checksum is one constant.</summary>
    public static bool EndsWithChecksum(ReadOnlySpan<byte> frame) =>
        frame.Length > Framing.Checksum && Crc32.HashToUInt32(frame) == 0x2144DF1C;

    public Capture ToCapture()
    {
        var times = frames.Select(frame => frame.Picoseconds).OfType<Int128>().DefaultIfEmpty(0);
        var (earliest, latest) = (times.Min(), times.Max());
        var origin = earliest < 0 || latest > Time.Horizon ? earliest : 0;
        if (latest - origin > Time.Horizon)
            throw file.Refusal("the frames span more than the limit of 36 days. Cut the capture with editcap.");
        var timed = new List<CapturedFrame>(frames.Count);
        var time = times.First();
        foreach (var (picoseconds, frame, hasWrongChecksum) in frames)
        {
            time = picoseconds ?? time;
            bool isDamaged = frame.IsDamaged || (hasWrongChecksum && interfaces[frame.Interface].HasRightChecksums);
            timed.Add(frame with { At = new Time((long)(time - origin)), IsDamaged = isDamaged });
        }
        return new Capture(timed) { Notes = [.. Notes()] };
    }

    public InputException Damaged(int at) => file.Refusal(
        $"the capture is damaged or cut short at byte {at}, after {frames.Count} whole frames. "
        + "Keep those with \"editcap FILE NEW-FILE\".");

    public InputException TooMany() =>
        file.Refusal($"the capture holds more than the limit of {MostRecords:N0} records. Split it with \"editcap -c\".");

    private IEnumerable<string> Notes()
    {
        if (interfaces.Sum(link => Math.Max(link.Drops.BetweenFrames, link.Drops.InStatistics)) is > 0 and var drops)
            yield return $"Warning: the capturing tool says that it missed {drops:N0} frames.";
        if (frames.Count(frame => frame.Frame.IsCutShort) is > 0 and var cut)
            yield return $"Warning: the capturing tool cut {cut:N0} frames short. Capture whole frames, as with tcpdump -s 0.";
        if (frames.Count(frame => frame.Picoseconds is null) is > 0 and var untimed)
            yield return $"Warning: the file gives no time for {untimed:N0} frames. Each has that of the frame before it.";
        if (frames.Any(frame => frame.HasWrongChecksum && !interfaces[frame.Frame.Interface].HasRightChecksums))
            yield return "No checksum of an interface is right, so its tap is taken to overwrite them, and its frames are kept.";
        if (OtherRecords > 0)
            yield return $"{OtherRecords:N0} records are no packets, and are left out. Wireshark numbers them among the frames.";
    }
}
