using System.Buffers;
using System.Buffers.Binary;
using K4os.Compression.LZ4;

namespace TrainNetLab.Grains;

/// <summary>
/// A batch as bytes, in which it goes from a worker through the store to a kernel. A heading is followed by each run, and then by
/// their merger, all compressed with LZ4, which unpacks faster than the bytes that it saves can be moved.
/// </summary>
internal static class BatchFormat
{
    /// <summary>The number of runs, their size and their time; for each part, its size, its packed size and its time.</summary>
    private const int Heading = sizeof(int) + sizeof(long) + sizeof(double), PartHeading = (2 * sizeof(int)) + sizeof(double);

    public static byte[] Pack(BatchOutput batch)
    {
        if (batch.Packed is { } packed)
            return packed;
        RunOutput[] parts = [.. batch.Runs, new(batch.Merged ?? [], 0)];
        byte[] buffer =
            ArrayPool<byte>.Shared.Rent(Heading + parts.Sum(part => PartHeading + LZ4Codec.MaximumOutputSize(part.Data.Length)));
        BinaryPrimitives.WriteInt32LittleEndian(buffer, batch.Count);
        BinaryPrimitives.WriteInt64LittleEndian(buffer.AsSpan(4), batch.Bytes);
        BinaryPrimitives.WriteDoubleLittleEndian(buffer.AsSpan(12), batch.Seconds);
        int used = Heading;
        // The slower level saves a seventh. That is worth it for the long batches of a large cluster, where it adds 3% at most.
        var level = batch.Seconds > Math.Max(0.5, batch.Bytes / 3e6) ? LZ4Level.L03_HC : LZ4Level.L00_FAST;
        foreach (var (data, seconds) in parts)
        {
            var part = buffer.AsSpan(used);
            int length = LZ4Codec.Encode(data, part[PartHeading..], level);
            BinaryPrimitives.WriteInt32LittleEndian(part, data.Length);
            BinaryPrimitives.WriteInt32LittleEndian(part[4..], length);
            BinaryPrimitives.WriteDoubleLittleEndian(part[8..], seconds);
            used += PartHeading + length;
        }
        packed = buffer[..used];
        ArrayPool<byte>.Shared.Return(buffer);
        return packed;
    }

    /// <summary>Reads the heading. The rest is unpacked when it is first needed.</summary>
    public static BatchOutput Read(byte[] packed)
    {
        int count = packed.Length < Heading ? 0 : BinaryPrimitives.ReadInt32LittleEndian(packed);
        if (count < 1 || count > packed.Length / PartHeading)
            throw new InvalidDataException("A batch of runs is damaged.");
        return new BatchOutput(count, BinaryPrimitives.ReadInt64LittleEndian(packed.AsSpan(4)), packed, () => Unpack(packed, count))
        {
            Seconds = BinaryPrimitives.ReadDoubleLittleEndian(packed.AsSpan(12)),
        };
    }

    private static (IReadOnlyList<RunOutput>, byte[]?) Unpack(byte[] packed, int count)
    {
        var parts = new RunOutput[count + 1];
        var rest = packed.AsSpan(Heading);
        foreach (ref var part in parts.AsSpan())
        {
            byte[] data = GC.AllocateUninitializedArray<byte>(BinaryPrimitives.ReadInt32LittleEndian(rest));
            int length = BinaryPrimitives.ReadInt32LittleEndian(rest[4..]);
            if (LZ4Codec.Decode(rest.Slice(PartHeading, length), data) != data.Length)
                throw new InvalidDataException("A batch of runs is damaged.");
            part = new RunOutput(data, BinaryPrimitives.ReadDoubleLittleEndian(rest[8..]));
            rest = rest[(PartHeading + length)..];
        }
        return (parts[..count], parts[count].Data is [_, ..] merged ? merged : null);
    }
}
