namespace TrainNetLab;

/// <summary>The sizes and times of Ethernet.</summary>
internal static class Wire
{
    public const int Preamble = 8, Gap = 12, SmallestFrame = 64, LargestFrame = 9_216, VlanTag = 4, RedundancyTag = 6;

    /// <summary>UniPRP's trailer and time stamp.</summary>
    public const int UniPrpTail = 20;

    /// <summary>What Ethernet, IPv4 and UDP or TCP add to a payload, checksum included.</summary>
    public const int UdpOverhead = 46, TcpOverhead = 58;

    /// <summary>The most data in one frame, from an IP packet of 1500 B.</summary>
    public const int UdpData = 1_472, TcpData = 1_460;

    /// <summary>Preemption: the least bytes of a frame that go in a piece before a cut, and the checksum that ends such a piece.</summary>
    public const int SmallestPiece = 60, PieceChecksum = 4;

    /// <summary>What each cut adds on the wire.</summary>
    public const int CutOverhead = PieceChecksum + Gap + Preamble;

    /// <summary>
    /// The frame that carries some data of a flow. PRP and HSR pad a short frame before they add their tag, and the others after.
    /// </summary>
    public static int FrameFor(Flow flow, int data)
    {
        int frame = data + (flow.Transport == Transport.Tcp ? TcpOverhead : UdpOverhead) + (flow.Priority is null ? 0 : VlanTag);
        return flow.Paths is null ? Math.Max(SmallestFrame, frame)
            : Tagged(flow.Redundancy, frame);
    }

    /// <summary>A frame, not yet padded, with what a kind of replication adds to it.</summary>
    public static int Tagged(RedundancyMode mode, int frame) => mode is RedundancyMode.Prp or RedundancyMode.Hsr
        ? Math.Max(SmallestFrame, frame) + RedundancyTag
        : Math.Max(SmallestFrame, frame + TagOf(mode));

    public static int TagOf(RedundancyMode mode) => mode == RedundancyMode.UniPrp ? UniPrpTail : RedundancyTag;

    /// <summary>From the first bit of the preamble to the last of the frame, to the nearest picosecond.</summary>
    public static long FrameTime(BitRate rate, int frame) =>
        (((frame + Preamble) * 8 * Time.PerSecond) + (rate.BitsPerSecond / 2)) / rate.BitsPerSecond;

    /// <summary>How long a frame keeps its port from sending the next.</summary>
    public static long TimeWithGap(BitRate rate, int frame) => FrameTime(rate, frame) + GapTime(rate);

    /// <summary>The rest after a frame, rounded down to a picosecond.</summary>
    public static long GapTime(BitRate rate) => Gap * 8 * Time.PerSecond / rate.BitsPerSecond;
}
