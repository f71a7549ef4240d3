using System.IO.Hashing;
using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab.Wayside;

/// <summary>What the two copies of a frame have in common, whatever befell each on its way.</summary>
internal static class FrameContent
{
    private const ushort PtpType = 0x88F7, Ipv6Type = 0x86DD, PtpEventPort = 319, PtpGeneralPort = 320;
    private const byte Udp = 17;
    private const int Ipv6Header = 40, PtpHeader = 34;

    private static readonly Correction PtpTwins =
        new(1, "The two copies of a PTP message are paired although their times differ.");

    public static bool IsVlanTag(ushort type) => type is Framing.VlanType or 0x88A8 or 0x9100;

    /// <summary>
    /// A hash of the data without its padding. Each clock on the way changes a PTP message's correction field, and may change its
    /// flags, time stamp and port, so of PTP only the message's type, domain and number count.
    /// </summary>
    public static ulong Hash(ushort etherType, ReadOnlySpan<byte> data)
    {
        if (PtpMessage(etherType, data) is not { IsEmpty: false } ptp)
            return XxHash3.HashToUInt64(data.TrimEnd((byte)0));
        PtpTwins.Note();
        return XxHash3.HashToUInt64(ptp.Length < PtpHeader ? ptp[..1] : [ptp[0], ptp[4], ptp[30], ptp[31]]);
    }

    /// <summary>PTP straight on Ethernet, or in UDP over IPv4 or IPv6; empty for anything else.</summary>
    private static ReadOnlySpan<byte> PtpMessage(ushort etherType, ReadOnlySpan<byte> data)
    {
        while (IsVlanTag(etherType) && data.Length >= Framing.VlanTag)
        {
            etherType = ReadUInt16BigEndian(data[2..]);
            data = data[Framing.VlanTag..];
        }
        if (etherType == PtpType)
            return data;
        int udp = etherType == Framing.IpType && data.Length > Framing.IpHeader && data[9] == Udp ? 4 * (data[0] & 0xF)
            : etherType == Ipv6Type && data.Length > Ipv6Header && data[6] == Udp ? Ipv6Header
            : data.Length;
        return udp + Framing.UdpHeader < data.Length && ReadUInt16BigEndian(data[(udp + 2)..]) is PtpEventPort or PtpGeneralPort
            ? data[(udp + Framing.UdpHeader)..]
            : [];
    }
}
