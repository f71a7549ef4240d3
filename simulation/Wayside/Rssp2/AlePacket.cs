using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab.Wayside;

internal enum AleType : byte
{
    ConnectionRequest = 1,
    ConnectionConfirm = 2,
    Data = 3,
    Disconnect = 4,
    SwitchToRedundant = 251,
    SwitchToNormal = 253,
    KeepAliveOnInactive = 254,
    KeepAliveOnActive = 255,
}

/// <summary>A packet of ALE, the layer that joins one or two TCP connections into one.</summary>
/// <param name="Type">What it is for.</param>
/// <param name="Sequence">Counts the packets that carry a PDU.</param>
/// <param name="IsNormal">Whether it is on the normal link, not the redundant one.</param>
/// <param name="Body">Any addresses, then the safety layer's PDU.</param>
internal sealed record AlePacket(AleType Type, ushort Sequence, bool IsNormal, byte[] Body)
{
    public const int Header = 10, LengthField = 2;
    public const byte Version = 0x01, Application = 0x1A;

    /// <summary>
    /// The bytes before the PDU: a request names both ends and the class of service, and a confirmation the responder.
    /// </summary>
    public int Addressing => Type switch { AleType.ConnectionRequest => 9, AleType.ConnectionConfirm => 4, _ => 0 };

    public byte[] Pdu => Body[Addressing..];

    /// <summary>The size of the packet that starts with these bytes.</summary>
    public static int SizeOf(ReadOnlySpan<byte> start) => LengthField + ReadUInt16BigEndian(start);

    /// <summary>Null unless the length, the checksum and the type are sound.</summary>
    public static AlePacket? Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Header || SizeOf(bytes) != bytes.Length || ReadUInt16BigEndian(bytes[8..]) != Checksum(bytes[..8]))
            return null;
        var packet = new AlePacket((AleType)bytes[7], ReadUInt16BigEndian(bytes[4..]), bytes[6] == 1, bytes[Header..].ToArray());
        return Enum.IsDefined(packet.Type) && packet.Body.Length >= packet.Addressing ? packet : null;
    }

    /// <summary>CRC-16 with the polynomial 1021, starting from FFFF.</summary>
    public static ushort Checksum(ReadOnlySpan<byte> bytes)
    {
        int crc = 0xFFFF;
        foreach (byte b in bytes)
        {
            crc ^= b << 8;
            for (int bit = 0; bit < 8; bit++)
                crc = (ushort)((crc << 1) ^ ((crc >> 15) * 0x1021));
        }
        return (ushort)crc;
    }

    public byte[] Encode()
    {
        byte[] bytes = [0, 0, Version, Application, 0, 0, IsNormal ? (byte)1 : (byte)0, (byte)Type, 0, 0, .. Body];
        WriteUInt16BigEndian(bytes, (ushort)(bytes.Length - LengthField));
        WriteUInt16BigEndian(bytes.AsSpan(4), Sequence);
        WriteUInt16BigEndian(bytes.AsSpan(8), Checksum(bytes.AsSpan(0, 8)));
        return bytes;
    }
}
