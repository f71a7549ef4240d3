namespace TrainNetLab;

/// <summary>An interface of a capture file, and what its frames have told of it so far.</summary>
/// <param name="number">Its place among all the interfaces of the file, from 0.</param>
/// <param name="name">Its name, which others may share.</param>
/// <param name="linkType">Its link type, as tcpdump.org numbers them.</param>
internal sealed class CaptureInterface(int number, string name, ushort linkType)
{
    public int Number => number;

    public string Name => name;

    public Int128 TicksPerSecond { get; init; } = 1_000_000;

    /// <summary>Seconds to add to each time.</summary>
    public long TimeOffset { get; init; }

    /// <summary>The most bytes that are kept of a frame; 0 for no limit.</summary>
    public uint SnapLength { get; init; }

    /// <summary>How many bytes of checksum end each frame, unless the frame says otherwise.</summary>
    public int ChecksumLength { get; init; }

    /// <summary>
    /// Some taps put a time stamp or zeros in the checksum's place, so a wrong one means damage only beside right ones.
    /// </summary>
    public bool HasRightChecksums { get; set; }

    /// <summary>What the capturing tool missed, as its frames count it, and as its statistics do.</summary>
    public (double BetweenFrames, double InStatistics) Drops { get; set; }

    /// <summary>Why its frames cannot be read; null for Ethernet.</summary>
    public string? Objection => linkType switch
    {
        Pcapng.Ethernet => null,
        113 or 276 => NotEthernet("Linux cooked capture", "Capture on the Ethernet ports themselves, not on \"any\"."),
        0 or 108 => NotEthernet("loopback"),
        12 or 101 or 228 or 229 => NotEthernet("raw IP"),
        105 or 119 or 127 or 163 => NotEthernet("IEEE 802.11"),
        192 => NotEthernet("PPI"),
        197 => NotEthernet("Endace ERF"),
        227 => NotEthernet("SocketCAN"),
        240 or 241 => NotEthernet("netANALYZER"),
        274 => NotEthernet("IEEE 802.3br mPackets"),
        _ => NotEthernet(kind: null),
    };

    public Int128 Picoseconds(ulong ticks) =>
        ((Int128)ticks * Time.PerSecond / TicksPerSecond) + ((Int128)TimeOffset * Time.PerSecond);

    private string NotEthernet(string? kind, string cure = "Capture plain Ethernet.") =>
        $"the frames of \"{name}\" have link type {linkType}{(kind is null ? "" : $" ({kind})")}, which is not Ethernet. {cure} "
        + "To keep a file's Ethernet frames, use \"tshark -r FILE -Y frame.encap_type==1 -w NEW-FILE\".";
}
