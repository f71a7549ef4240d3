using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab;

/// <summary>One end of a UDP or TCP exchange.</summary>
internal readonly record struct Endpoint(MacAddress Mac, uint Ip, ushort Port)
{
    /// <summary>Node 1 is 10.0.0.1, at 02:00:00:00:00:01.</summary>
    public static Endpoint OfNode(int number, ushort port) => new(MacAddress.OfNode(number), 0x0A_00_00_00 + (uint)number, port);

    /// <summary>Group 1 is 239.0.0.1, at the Ethernet address that RFC 1112 gives it.</summary>
    public static Endpoint OfGroup(int number, ushort port) =>
        new(new MacAddress(0x01_00_5E_00_00_00 + (number & 0x7F_FF_FF)), 0xEF_00_00_00 + (uint)number, port);
}

/// <summary>Builds Ethernet frames as a capture holds them: padded, and without the frame checksum.</summary>
internal static class Framing
{
    public const int EthernetHeader = 14, VlanTag = 4, Checksum = 4, ShortestFrame = 60;
    public const int IpHeader = 20, UdpHeader = 8, TcpHeader = 20;
    public const ushort VlanType = 0x8100, IpType = 0x0800;

    /// <summary>The EtherType that IEEE 802 sets aside for local experiments.</summary>
    public const ushort ExperimentalType = 0x88B5;

    private const byte UdpProtocol = 17, TcpProtocol = 6;

    /// <summary>A frame with any content. A priority adds a VLAN tag, whose VLAN is 0.</summary>
    public static byte[] Ethernet(MacAddress from, MacAddress to, ushort type, ReadOnlySpan<byte> payload, int? priority = null)
    {
        int header = EthernetHeader + (priority is null ? 0 : VlanTag);
        byte[] frame = new byte[Math.Max(ShortestFrame, header + payload.Length)];
        to.Write(frame);
        from.Write(frame.AsSpan(MacAddress.Length));
        if (priority is not null)
            WriteUInt32BigEndian(frame.AsSpan(12), ((uint)VlanType << 16) | ((uint)priority << 13));
        WriteUInt16BigEndian(frame.AsSpan(header - 2), type);
        payload.CopyTo(frame.AsSpan(header));
        return frame;
    }

    public static byte[] Udp(Endpoint from, Endpoint to, ReadOnlySpan<byte> payload, int? priority = null)
    {
        byte[] packet = Ip(from, to, UdpProtocol, UdpHeader + payload.Length);
        var udp = packet.AsSpan(IpHeader);
        WriteUInt16BigEndian(udp[4..], (ushort)udp.Length);
        payload.CopyTo(udp[UdpHeader..]);
        ushort checksum = TransportChecksum(packet);
        WriteUInt16BigEndian(udp[6..], checksum == 0 ? ushort.MaxValue : checksum); // In UDP, zero means "not computed".
        return Ethernet(from.Mac, to.Mac, IpType, packet, priority);
    }

    /// <summary>A segment, whose data are zeros unless they are given.</summary>
    public static byte[] Tcp(Endpoint from, Endpoint to, Segment segment, int? priority = null, ReadOnlySpan<byte> data = default)
    {
        const int SynFlag = 0x02, AckFlag = 0x10;
        int flags = (segment.IsSyn ? SynFlag : 0) | (segment.Acknowledged == 0 ? 0 : AckFlag);
        byte[] packet = Ip(from, to, TcpProtocol, TcpHeader + segment.Length);
        var tcp = packet.AsSpan(IpHeader);
        WriteUInt32BigEndian(tcp[4..], (uint)segment.Sequence);
        WriteUInt32BigEndian(tcp[8..], (uint)segment.Acknowledged);
        (tcp[12], tcp[13]) = ((TcpHeader / 4) << 4, (byte)flags);
        WriteUInt16BigEndian(tcp[14..], ushort.MaxValue);
        data.CopyTo(tcp[TcpHeader..]);
        WriteUInt16BigEndian(tcp[16..], TransportChecksum(packet));
        return Ethernet(from.Mac, to.Mac, IpType, packet, priority);
    }

    /// <summary>One fragment of a frame whose IP packet exceeds 1500 B.</summary>
    public static byte[] Fragment(byte[] whole, int place, ushort identification)
    {
        const int Room = 1_480, MoreFragments = 0x2000;
        int ip = TypeOffset(whole) + 2, start = ip + IpHeader + (place * Room), length = Math.Min(Room, whole.Length - start);
        byte[] frame = [.. whole.AsSpan(0, ip + IpHeader), .. whole.AsSpan(start, length)];
        var header = frame.AsSpan(ip, IpHeader);
        WriteUInt16BigEndian(header[2..], (ushort)(IpHeader + length));
        WriteUInt16BigEndian(header[4..], identification);
        WriteUInt16BigEndian(header[6..], (ushort)((start + length < whole.Length ? MoreFragments : 0) | (place * Room / 8)));
        WriteUInt16BigEndian(header[10..], 0);
        WriteUInt16BigEndian(header[10..], InternetChecksum(header, 0));
        Array.Resize(ref frame, Math.Max(ShortestFrame, frame.Length));
        return frame;
    }

    /// <summary>Where the EtherType stands: after the addresses and any VLAN tag.</summary>
    public static int TypeOffset(ReadOnlySpan<byte> frame) =>
        frame.Length >= EthernetHeader && ReadUInt16BigEndian(frame[12..]) == VlanType ? 12 + VlanTag : 12;

    /// <summary>An IPv4 packet with its header and the two ports filled in.</summary>
    private static byte[] Ip(Endpoint from, Endpoint to, byte protocol, int length)
    {
        const byte VersionAndLength = 0x45, DoNotFragment = 0x40, TimeToLive = 64;
        byte[] packet = new byte[IpHeader + length];
        (packet[0], packet[6], packet[8], packet[9]) = (VersionAndLength, DoNotFragment, TimeToLive, protocol);
        WriteUInt16BigEndian(packet.AsSpan(2), checked((ushort)packet.Length));
        WriteUInt32BigEndian(packet.AsSpan(12), from.Ip);
        WriteUInt32BigEndian(packet.AsSpan(16), to.Ip);
        WriteUInt16BigEndian(packet.AsSpan(10), InternetChecksum(packet.AsSpan(0, IpHeader), 0));
        WriteUInt16BigEndian(packet.AsSpan(IpHeader), from.Port);
        WriteUInt16BigEndian(packet.AsSpan(IpHeader + 2), to.Port);
        return packet;
    }

    // The pseudo-header's two addresses stand just before the segment, so only its protocol and length are added.
    private static ushort TransportChecksum(byte[] packet) => InternetChecksum(packet.AsSpan(12), packet[9] + packet.Length - IpHeader);

    private static ushort InternetChecksum(ReadOnlySpan<byte> bytes, long sum)
    {
        for (int i = 0; i < bytes.Length; i++)
            sum += i % 2 == 0 ? bytes[i] << 8 : bytes[i];
        while (sum > ushort.MaxValue)
            sum = (sum & ushort.MaxValue) + (sum >> 16);
        return (ushort)~sum;
    }
}
