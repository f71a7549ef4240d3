using System.Buffers.Binary;

namespace TrainNetLab;

/// <summary>An Ethernet address.</summary>
/// <param name="Value">Its 48 bits, the first byte highest.</param>
public readonly record struct MacAddress(long Value)
{
    internal const int Length = 6;

    /// <summary>Whether the address names a group of nodes.</summary>
    public bool IsMulticast => (Value & (1L << 40)) != 0;

    /// <summary>The locally administered address that the lab gives the node with this number: 02:00:00:00:00:01 for 1.</summary>
    public static MacAddress OfNode(int number) => new(0x02_00_00_00_00_00 | (uint)number);

    /// <summary>The address as Wireshark writes it.</summary>
    public override string ToString()
    {
        Span<byte> bytes = stackalloc byte[Length];
        Write(bytes);
        return string.Join(':', Convert.ToHexStringLower(bytes).Chunk(2).Select(pair => new string(pair)));
    }

    internal static MacAddress Read(ReadOnlySpan<byte> bytes) =>
        new(((long)BinaryPrimitives.ReadUInt16BigEndian(bytes) << 32) | BinaryPrimitives.ReadUInt32BigEndian(bytes[2..]));

    internal void Write(Span<byte> bytes)
    {
        BinaryPrimitives.WriteUInt16BigEndian(bytes, (ushort)(Value >> 32));
        BinaryPrimitives.WriteUInt32BigEndian(bytes[2..], (uint)Value);
    }
}
