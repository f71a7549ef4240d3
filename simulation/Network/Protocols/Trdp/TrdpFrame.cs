using System.Buffers.Binary;
using System.IO.Hashing;

namespace TrainNetLab;

/// <summary>The fields with which process data and message data both begin.</summary>
/// <param name="Type">The telegram's type.</param>
/// <param name="ComId">What the data is.</param>
/// <param name="Sequence">Counts the telegrams of one source, ComId and type.</param>
/// <param name="Topology">The backbone's topology counter; zero for a telegram that stays in its consist.</param>
/// <param name="OperationalTopology">The operational topology counter; zero if direction does not matter.</param>
internal readonly record struct TrdpHeader(TrdpType Type, uint ComId, uint Sequence, uint Topology = 0, uint OperationalTopology = 0);

/// <summary>TRDP's telegrams as bytes, laid out as TCNOpen sends them.</summary>
internal static class TrdpFrame
{
    public const int ProcessPort = 17224, ProcessHeader = 40, LargestProcessData = 1432;
    public const int MessagePort = 17225, MessageHeader = 116, LargestMessageData = 65_388;

    private const ushort Version = 0x0100;

    /// <summary>Data is padded with zeros to a multiple of four bytes.</summary>
    public static int Padded(int length) => (length + 3) & ~3;

    /// <summary>A process-data telegram. Only a pull request states a ComId and an IPv4 address for the reply.</summary>
    public static byte[] ProcessData(TrdpHeader header, ReadOnlySpan<byte> data, uint replyComId = 0, uint replyAddress = 0)
    {
        if (data.Length > LargestProcessData)
            throw new InputException($"Process data holds at most {LargestProcessData} bytes, and this is {data.Length}. Split it.");
        byte[] telegram = Begin(header, ProcessHeader, data);
        BinaryPrimitives.WriteUInt32BigEndian(telegram.AsSpan(28), replyComId);
        BinaryPrimitives.WriteUInt32BigEndian(telegram.AsSpan(32), replyAddress);
        return Sealed(telegram, ProcessHeader);
    }

    /// <summary>A message-data telegram without URIs, whose status is "no error". It may state how long its sender waits.</summary>
    public static byte[] MessageData(TrdpHeader header, ReadOnlySpan<byte> data, UInt128 session = default, Time timeout = default)
    {
        byte[] telegram = Begin(header, MessageHeader, data);
        BinaryPrimitives.WriteUInt128BigEndian(telegram.AsSpan(28), session);
        BinaryPrimitives.WriteUInt32BigEndian(telegram.AsSpan(44), (uint)(timeout.Picoseconds / 1_000_000));
        return Sealed(telegram, MessageHeader);
    }

    /// <summary>Reads a process-data telegram. False if its checksum, major version, type or length is wrong.</summary>
    public static bool TryReadProcessData(ReadOnlySpan<byte> telegram, out TrdpHeader header, out ReadOnlySpan<byte> data)
    {
        header = default;
        data = default;
        if (telegram.Length < ProcessHeader || telegram[4] != Version >> 8
            || BinaryPrimitives.ReadUInt32LittleEndian(telegram[(ProcessHeader - 4)..]) != Checksum(telegram, ProcessHeader))
        {
            return false;
        }
        var type = (TrdpType)BinaryPrimitives.ReadUInt16BigEndian(telegram[6..]);
        uint length = Word(telegram, 20);
        if (type is not (TrdpType.Pd or TrdpType.Pr or TrdpType.Pp)
            || length > Math.Min(LargestProcessData, telegram.Length - ProcessHeader))
        {
            return false;
        }
        header = new(type, Word(telegram, 8), Word(telegram, 0), Word(telegram, 12), Word(telegram, 16));
        data = telegram.Slice(ProcessHeader, (int)length);
        return true;
    }

    private static byte[] Begin(TrdpHeader header, int headerSize, ReadOnlySpan<byte> data)
    {
        byte[] telegram = new byte[headerSize + Padded(data.Length)];
        BinaryPrimitives.WriteUInt32BigEndian(telegram, header.Sequence);
        BinaryPrimitives.WriteUInt16BigEndian(telegram.AsSpan(4), Version);
        BinaryPrimitives.WriteUInt16BigEndian(telegram.AsSpan(6), (ushort)header.Type);
        BinaryPrimitives.WriteUInt32BigEndian(telegram.AsSpan(8), header.ComId);
        BinaryPrimitives.WriteUInt32BigEndian(telegram.AsSpan(12), header.Topology);
        BinaryPrimitives.WriteUInt32BigEndian(telegram.AsSpan(16), header.OperationalTopology);
        BinaryPrimitives.WriteInt32BigEndian(telegram.AsSpan(20), data.Length);
        data.CopyTo(telegram.AsSpan(headerSize));
        return telegram;
    }

    /// <summary>The header ends with its own CRC-32, the one field that is little-endian.</summary>
    private static byte[] Sealed(byte[] telegram, int headerSize)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(telegram.AsSpan(headerSize - 4), Checksum(telegram, headerSize));
        return telegram;
    }

    private static uint Checksum(ReadOnlySpan<byte> telegram, int headerSize) => Crc32.HashToUInt32(telegram[..(headerSize - 4)]);

    private static uint Word(ReadOnlySpan<byte> telegram, int at) => BinaryPrimitives.ReadUInt32BigEndian(telegram[at..]);
}
