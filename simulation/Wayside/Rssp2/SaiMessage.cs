using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab.Wayside;

internal enum SaiType : byte
{
    OffsetStart = 1,
    OffsetAnswer1 = 2,
    OffsetAnswer2 = 3,
    OffsetEstimate = 4,
    OffsetEnd = 5,
    TimedData = 6,
    CycleStart = 0x81,
    CycleData = 0x86,
    CycleDataAskingAck = 0x87,
    CycleDataWithAck = 0x88,
}

/// <summary>
/// A message of SAI, the layer that guards order and time. Time stamps count steps of 10 ms, and are zero under cycles.
/// </summary>
/// <param name="Type">What it is for.</param>
/// <param name="Body">What follows the header.</param>
internal sealed record SaiMessage(SaiType Type, byte[] Body)
{
    private const int StampedHeader = 15;

    public ushort Sequence { get; init; }

    /// <summary>When it was sent, on the sender's clock.</summary>
    public uint Stamp { get; init; }

    /// <summary>The <see cref="Stamp"/> of the last message that the sender received.</summary>
    public uint Echo { get; init; }

    /// <summary>When that message arrived, on the sender's clock.</summary>
    public uint EchoArrival { get; init; }

    /// <summary>Under execution cycles, the count of the sender's.</summary>
    public uint Cycle { get; init; }

    public bool HasCycle => Type >= SaiType.CycleStart;

    public bool IsData => Type is SaiType.TimedData or >= SaiType.CycleData;

    private int Header => HasCycle ? StampedHeader + sizeof(uint) : StampedHeader;

    /// <summary>Null unless the type is known, and the length is right for it.</summary>
    public static SaiMessage? Decode(ReadOnlySpan<byte> bytes)
    {
        var kind = new SaiMessage(bytes.IsEmpty ? default : (SaiType)bytes[0], []);
        if (!Enum.IsDefined(kind.Type) || bytes.Length < kind.Header)
            return null;
        int? length = kind.Type switch
        {
            SaiType.OffsetStart or SaiType.OffsetAnswer1 => 4,
            SaiType.OffsetAnswer2 => 0,
            SaiType.OffsetEstimate => 10,
            SaiType.OffsetEnd => 1,
            SaiType.CycleStart => 6,
            _ => null,
        };
        return length is not null && bytes.Length != kind.Header + length ? null : kind with
        {
            Sequence = ReadUInt16BigEndian(bytes[1..]),
            Stamp = ReadUInt32BigEndian(bytes[3..]),
            Echo = ReadUInt32BigEndian(bytes[7..]),
            EchoArrival = ReadUInt32BigEndian(bytes[11..]),
            Cycle = kind.HasCycle ? ReadUInt32BigEndian(bytes[StampedHeader..]) : 0,
            Body = bytes[kind.Header..].ToArray(),
        };
    }

    public static byte[] Word(uint value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    /// <summary>An offset as a sign and a magnitude.</summary>
    public static byte[] Offset(long steps) => [steps < 0 ? (byte)1 : (byte)0, .. Word((uint)Math.Abs(steps))];

    public long OffsetAt(int place) => (Body[place] == 1 ? -1L : 1) * ReadUInt32BigEndian(Body.AsSpan(place + 1));

    public byte[] Encode()
    {
        byte[] bytes = new byte[Header + Body.Length];
        bytes[0] = (byte)Type;
        WriteUInt16BigEndian(bytes.AsSpan(1), Sequence);
        WriteUInt32BigEndian(bytes.AsSpan(3), Stamp);
        WriteUInt32BigEndian(bytes.AsSpan(7), Echo);
        WriteUInt32BigEndian(bytes.AsSpan(11), EchoArrival);
        if (HasCycle)
            WriteUInt32BigEndian(bytes.AsSpan(StampedHeader), Cycle);
        Body.CopyTo(bytes, Header);
        return bytes;
    }
}
