namespace TrainNetLab;

/// <summary>The times of OFDM Wi-Fi, in picoseconds.</summary>
internal sealed class WifiTiming(AccessPoint radio)
{
    public const int SmallestWindow = 15, LargestWindow = 1_023;
    public const long Slot = 9 * Microsecond;

    /// <summary>The Ethernet frame whose contents, with 8 B of LLC, fill 802.11's largest frame body of 2,304 B.</summary>
    public const int LargestFrame = 2_314;

    private const long Microsecond = 1_000_000;
    private const int AckBytes = 14;

    /// <summary>The MAC header, LLC and checksum (36 B) replace Ethernet's header and checksum (18 B).</summary>
    private const int MoreThanEthernet = 18;

    private readonly int megabits = (int)(radio.Rate.BitsPerSecond / 1_000_000);

    public static IReadOnlyList<BitRate> Rates { get; } = [.. new[] { 6, 9, 12, 18, 24, 36, 48, 54 }.Select(rate => rate.Mbps())];

    /// <summary>The silence that 802.11g adds to each frame.</summary>
    public long Extension { get; } = radio.Standard == WifiStandard.G ? 6 * Microsecond : 0;

    public long Sifs => (16 * Microsecond) - Extension;

    public long Difs => Sifs + (2 * Slot);

    /// <summary>The wait after a frame that could not be decoded: time for an ACK at the lowest rate, and then a DIFS.</summary>
    public long Eifs => Sifs + Burst(AckBytes, 6) + Extension + Difs;

    /// <summary>From the end of a data frame's extension to the end of its ACK's, at the fastest basic rate that is no faster.</summary>
    public long Acknowledgement => Sifs + Burst(AckBytes, megabits >= 24 ? 24 : megabits >= 12 ? 12 : 6) + Extension;

    /// <summary>How long the contents of an Ethernet frame are on the air, without the extension.</summary>
    public long Data(int frame) => Burst(frame + MoreThanEthernet, megabits);

    /// <summary>The mean time that a frame takes of a channel on which nobody else sends.</summary>
    public long UncontendedTurn(int frame) => Difs + (SmallestWindow * Slot / 2) + Data(frame) + Extension + Acknowledgement;

    /// <summary>A preamble of 20 µs, then symbols of 4 µs that hold 16 service bits, the bytes and 6 tail bits.</summary>
    private static long Burst(int bytes, int megabits) =>
        (20 + (4 * ((22 + (8 * bytes) + (4 * megabits) - 1) / (4 * megabits)))) * Microsecond;
}
