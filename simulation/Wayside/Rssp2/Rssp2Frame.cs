using Field = (string Name, int Length, string Meaning);

namespace TrainNetLab.Wayside;

/// <summary>
/// RSSP-2's frames, as this research model sends them: an ALE packet, which holds a MASL PDU, which holds a SAI message.
/// </summary>
public static class Rssp2Frame
{
    /// <summary>The most data in a message, in bytes.</summary>
    public const int LargestData = 8_192;

    /// <summary>
    /// The MAC of some data, under the session keys that follow from a key and the two random numbers of a handshake.
    /// </summary>
    /// <param name="key">Three DES keys, of 24 bytes in all.</param>
    /// <param name="randomA">The responder's random number, of 8 bytes.</param>
    /// <param name="randomB">The initiator's random number, of 8 bytes.</param>
    /// <param name="data">What the MAC covers. It is padded with zeros to whole blocks, and to at least one.</param>
    public static byte[] Mac(ReadOnlySpan<byte> key, ReadOnlySpan<byte> randomA, ReadOnlySpan<byte> randomB,
        ReadOnlySpan<byte> data)
    {
        using var keys = new SessionKeys(key.ToArray(), randomA, randomB);
        byte[] mac = new byte[MaslPdu.MacBytes];
        System.Buffers.Binary.BinaryPrimitives.WriteUInt64BigEndian(mac, keys.Mac(data));
        return mac;
    }

    /// <summary>Shows an ALE packet, or a PDU by itself, field by field. Only an end of the session can check its MAC.</summary>
    public static FrameView Show(ReadOnlySpan<byte> bytes)
    {
        var ale = AlePacket.Decode(bytes);
        byte[] pdu = ale?.Pdu ?? bytes.ToArray();
        if (ale is null && !MaslPdu.IsWellFormed(pdu))
        {
            return FrameView.Rejected("RSSP-2", bytes.ToArray(),
                "neither an ALE packet with a sound length and checksum, nor a MASL PDU");
        }
        string kind = pdu.Length == 0 ? Words(ale!.Type) : Label(pdu);
        return new FrameView($"RSSP-2 {kind} (research model)", bytes.ToArray(),
            [.. ale is null ? [] : FieldsOf(ale), .. FieldsOf(pdu)]);
    }

    /// <summary>A PDU's name in a sequence chart: <c>AU1</c>, <c>DT 7</c>.</summary>
    internal static string Label(byte[] pdu) => !MaslPdu.IsWellFormed(pdu) ? "malformed" : MaslPdu.TypeOf(pdu) switch
    {
        MaslType.Disconnect => "DI",
        MaslType.Data => SaiOf(pdu) switch
        {
            null => "DT",
            { Type: SaiType.TimedData or SaiType.CycleData } data => $"DT {data.Sequence}",
            var other => $"DT {other.Sequence}: {Words(other.Type)}",
        },
        var handshake => handshake.ToString().ToUpperInvariant(),
    };

    internal static SaiMessage? SaiOf(byte[] pdu) =>
        MaslPdu.IsWellFormed(pdu) && MaslPdu.TypeOf(pdu) == MaslType.Data
            ? SaiMessage.Decode(pdu.AsSpan(1..^MaslPdu.MacBytes))
            : null;

    private static string Words(Enum type) => Keys.Of(type.ToString()).Replace('-', ' ');

    private static Field[] FieldsOf(AlePacket ale) =>
    [
        ("ALE length", 2, $"{AlePacket.Header - AlePacket.LengthField + ale.Body.Length} B follow"),
        ("ALE version", 1, "of the packet's layout"),
        ("ALE application", 1, "the kind of application"),
        ("ALE sequence", 2, $"transport sequence number {ale.Sequence}"),
        ("ALE link", 1, $"the {AleLink.NameOf(ale.IsNormal ? 0 : 1)} link"),
        ("ALE type", 1, Words(ale.Type)),
        ("ALE checksum", 2, "CRC-16 of the eight bytes before it"),
        ("ALE addresses", ale.Addressing, ale.Type == AleType.ConnectionRequest
            ? "initiator, responder and class of service"
            : "responder"),
    ];

    private static Field[] FieldsOf(byte[] pdu)
    {
        if (!MaslPdu.IsWellFormed(pdu))
            return [("unreadable", pdu.Length, "no MASL PDU")];
        var type = MaslPdu.TypeOf(pdu);
        Field header = ("MASL header", 1,
            $"{Label(pdu).Split(' ')[0]}, from the {(MaslPdu.IsFromInitiator(pdu) ? "initiator" : "responder")}");
        Field mac = ("MASL MAC", MaslPdu.MacBytes, "under the session's keys, over the receiver's address and the PDU");
        Field[] introduction =
        [
            ("MASL address", MaslPdu.AddressBytes, "the sender's"),
            ("MASL algorithm", 1, "1 for triple DES"),
            ("MASL random number", MaslPdu.RandomBytes, type == MaslType.Au1
                ? "B, for the session's keys"
                : "A, for the session's keys"),
        ];
        return type switch
        {
            MaslType.Au1 => [header, .. introduction],
            MaslType.Au2 => [header, .. introduction, mac],
            MaslType.Disconnect => [header, ("MASL reason", 2, "reason and sub-reason")],
            MaslType.Data when SaiOf(pdu) is { } message => [header, .. FieldsOf(message), mac],
            _ => [header, ("unreadable", pdu.Length - 1 - MaslPdu.MacBytes, "no SAI message"), mac],
        };
    }

    private static Field[] FieldsOf(SaiMessage message)
    {
        Field[] time = message.HasCycle
            ? [("SAI time stamps", 12, "not used"), ("SAI cycle", 4, $"the sender's execution cycle {message.Cycle}")]
            :
            [
                ("SAI sent", 4, $"at {Seconds(message.Stamp)} on the sender's clock"),
                ("SAI echo", 4, $"its last message in was stamped {Seconds(message.Echo)}"),
                ("SAI echo's arrival", 4, $"and came at {Seconds(message.EchoArrival)} on the sender's clock"),
            ];
        var (name, meaning) = message.Type switch
        {
            SaiType.OffsetStart or SaiType.OffsetAnswer1 => ("SAI period", "the sender's cycle, in steps of 10 ms"),
            SaiType.OffsetEstimate => ("SAI offsets", $"from {Seconds(message.OffsetAt(0))} to {Seconds(message.OffsetAt(5))}"),
            SaiType.OffsetEnd => ("SAI verdict", message.Body[0] == 1 ? "the offsets agree" : "the offsets disagree"),
            SaiType.CycleStart => ("SAI version and period", "the period is in milliseconds"),
            _ => ("data", "the application's"),
        };
        return [("SAI type", 1, Words(message.Type)), ("SAI sequence", 2, $"message {message.Sequence}"), .. time,
            (name, message.Body.Length, meaning)];

        static string Seconds(long steps) => $"{steps * TimeStampGuard.Step / 1000:0.00} s";
    }
}
