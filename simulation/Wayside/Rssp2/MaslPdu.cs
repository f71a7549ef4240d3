using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab.Wayside;

internal enum MaslType
{
    Au1 = 1,
    Au2 = 2,
    Au3 = 3,
    Data = 5,
    Disconnect = 8,
    Ar = 9,
}

/// <summary>
/// The layout of the PDUs of MASL, the layer that authenticates. Its first byte holds a device type, a type and a direction.
/// </summary>
internal static class MaslPdu
{
    public const int MacBytes = 8, RandomBytes = 8, AddressBytes = 3;

    /// <summary>
    /// Where AU1 and AU2 hold their random number, after the first byte, the sender's address and the algorithm.
    /// </summary>
    public const int RandomAt = 5;

    public const byte TripleDes = 1;

    private const byte DeviceType = 6;

    public static ReadOnlySpan<byte> AddressOf(bool initiator) => initiator ? [0x8A, 0xC0, 0x02] : [0x8A, 0xC0, 0x01];

    public static byte[] RequestAddressing(bool isClassD) =>
        [DeviceType, .. AddressOf(true), .. ConfirmAddressing(), isClassD ? (byte)3 : (byte)0];

    public static byte[] ConfirmAddressing() => [DeviceType, .. AddressOf(false)];

    public static byte Header(MaslType type, bool fromInitiator) =>
        (byte)((type is MaslType.Au1 or MaslType.Au2 ? DeviceType << 5 : 0) | ((int)type << 1) | (fromInitiator ? 0 : 1));

    public static MaslType TypeOf(ReadOnlySpan<byte> pdu) => (MaslType)((pdu[0] >> 1) & 0xF);

    public static bool IsFromInitiator(ReadOnlySpan<byte> pdu) => (pdu[0] & 1) == 0;

    public static ulong MacOf(ReadOnlySpan<byte> pdu) => ReadUInt64BigEndian(pdu[^MacBytes..]);

    public static bool IsWellFormed(ReadOnlySpan<byte> pdu) => !pdu.IsEmpty && TypeOf(pdu) switch
    {
        MaslType.Au1 => pdu.Length == RandomAt + RandomBytes,
        MaslType.Au2 => pdu.Length == RandomAt + RandomBytes + MacBytes,
        MaslType.Au3 or MaslType.Ar => pdu.Length == 1 + MacBytes,
        MaslType.Disconnect => pdu.Length == 3,
        MaslType.Data => pdu.Length > 1 + MacBytes,
        _ => false,
    };

    /// <summary>What a MAC covers: a length, the receiver's address, the PDU, and in the handshake the random numbers.</summary>
    public static byte[] Covered(ReadOnlySpan<byte> message, bool toInitiator, ReadOnlySpan<byte> randomA,
        ReadOnlySpan<byte> randomB)
    {
        var address = AddressOf(toInitiator);
        byte[] covered = TypeOf(message) switch
        {
            MaslType.Au2 => [0, 0, .. address, .. message, .. randomB, .. address],
            MaslType.Au3 => [0, 0, .. address, .. message, .. randomB, .. randomA],
            _ => [0, 0, .. address, .. message],
        };
        WriteUInt16BigEndian(covered, (ushort)(covered.Length - sizeof(ushort)));
        return covered;
    }
}
