using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab;

/// <summary>A capture file's bytes, read in its byte order.</summary>
internal sealed class CaptureFile(byte[] bytes, string path)
{
    private bool bigEndian;

    public byte[] Bytes => bytes;

    public int Length => bytes.Length;

    /// <summary>Takes the byte order in which a mark stands at a place. False if it stands there in neither.</summary>
    public bool FindByteOrder(int at, uint mark)
    {
        if (at + sizeof(uint) > Length)
            return false;
        bigEndian = ReadUInt32BigEndian(bytes.AsSpan(at)) == mark;
        return UInt32(at) == mark;
    }

    public ushort UInt16(int at) => bigEndian ? ReadUInt16BigEndian(bytes.AsSpan(at)) : ReadUInt16LittleEndian(bytes.AsSpan(at));

    public uint UInt32(int at) => bigEndian ? ReadUInt32BigEndian(bytes.AsSpan(at)) : ReadUInt32LittleEndian(bytes.AsSpan(at));

    public long Int64(int at) => bigEndian ? ReadInt64BigEndian(bytes.AsSpan(at)) : ReadInt64LittleEndian(bytes.AsSpan(at));

    public InputException Refusal(string message) => new([new Problem(message, path)]);
}
