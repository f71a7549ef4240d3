namespace TrainNetLab;

/// <summary>One Ethernet frame, as a tap saw it.</summary>
/// <param name="At">When its last bit arrived.</param>
/// <param name="Link">The link and direction, such as <c>a → sw</c>. Wireshark shows it as the interface.</param>
/// <param name="Bytes">The frame from its destination address on, without the frame checksum.</param>
/// <param name="Comment">A remark that Wireshark shows with the frame.</param>
public sealed record CapturedFrame(Time At, string Link, ReadOnlyMemory<byte> Bytes, string? Comment = null)
{
    /// <summary>Its interface's place in the file that it was read from, which tells apart two of one name.</summary>
    internal int Interface { get; init; }

    /// <summary>How many bytes the tool that captured the frame cut from its end.</summary>
    internal uint MissingBytes { get; init; }

    /// <summary>Whether the capturing node sent it.</summary>
    internal bool IsOutbound { get; init; }

    /// <summary>Whether it came with a wrong checksum, or with another error for which a network card drops a frame.</summary>
    internal bool IsDamaged { get; init; }

    internal bool IsCutShort => MissingBytes > 0;
}

/// <summary>Ethernet frames in order of time, which save to a file that Wireshark opens.</summary>
public sealed class Capture : IResult
{
    /// <summary>Collects frames. Those of the same instant keep their order.</summary>
    public Capture(IEnumerable<CapturedFrame> frames)
    {
        Frames = [.. frames.OrderBy(frame => frame.At)];
        if (Frames is [{ At.Picoseconds: < 0 } early, ..])
            throw new InputException($"A captured frame has the time {early.At}. Count times from the start of the run.");
    }

    /// <summary>The frames, earliest first.</summary>
    public IReadOnlyList<CapturedFrame> Frames { get; }

    /// <inheritdoc/>
    public string Fingerprint => field ??= Frames
        .Aggregate(new Fingerprinter(), (hash, frame) => hash.Add(frame.At.Picoseconds).Add(frame.Link).Add(frame.Bytes.Span))
        .ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        Table.Of(
            "Captured frames",
            Frames.GroupBy(frame => frame.Link),
            ("Link", link => link.Key),
            ("Frames", link => link.Count()),
            ("Captured (B)", link => link.Sum(frame => (long)frame.Bytes.Length)),
            ("First (µs)", link => link.First().At.TotalMicroseconds),
            ("Last (µs)", link => link.Last().At.TotalMicroseconds)) with { Notes = Notes },
    ];

    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>
    /// Reads a pcap or pcapng file of Ethernet frames, plain or in gzip. Calendar times become times since the earliest frame.
    /// </summary>
    public static Capture Load(string path) => CaptureReader.Read(InputFile.ReadBytes(path, CaptureReader.LargestFile), path);

    /// <summary>
    /// Saves the frames as pcapng, with times to the nearest nanosecond, if the name ends in <c>.pcapng</c> or <c>.pcap</c>.
    /// With <c>.csv</c>, <c>.json</c>, <c>.md</c> or <c>.tex</c>, it saves the table, as for any result.
    /// </summary>
    public void Save(string path)
    {
        switch (Path.GetExtension(path).ToLowerInvariant())
        {
            case ".pcapng" or ".pcap":
                SavePcap(path);
                break;
            case ".csv" or ".json" or ".md" or ".tex":
                Export.Save(this, path);
                break;
            default:
                throw new InputException([new Problem("the extension must name a format. Use .pcapng for the frames.", path)]);
        }
    }

    /// <summary>The capture's table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();

    internal void SavePcap(string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var file = File.Create(path);
            PcapngWriter.Write(file, Frames);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException([new Problem($"the capture cannot be written here. Choose another name. {e.Message}", path)]);
        }
    }
}
