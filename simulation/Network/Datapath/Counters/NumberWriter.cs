using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// Writes whole numbers as <see cref="BinaryWriter.Write7BitEncodedInt64"/> does, a buffer at a time. Flush it at the end.
/// </summary>
internal ref struct NumberWriter(BinaryWriter writer, Span<byte> buffer)
{
    private const int LongestNumber = 10;

    private readonly Span<byte> buffer = buffer;
    private int used;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(long number)
    {
        if (used > buffer.Length - LongestNumber)
            Flush();
        int at = used;
        ulong rest = (ulong)number;
        for (; rest > 0x7F; rest >>= 7)
            buffer[at++] = (byte)(rest | 0x80);
        buffer[at] = (byte)rest;
        used = at + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteAll(params ReadOnlySpan<long> numbers)
    {
        foreach (long number in numbers)
            Write(number);
    }

    public void WriteZeros(int count)
    {
        for (int some; count > 0; count -= some, used += some)
        {
            if (used == buffer.Length)
                Flush();
            buffer.Slice(used, some = Math.Min(count, buffer.Length - used)).Clear();
        }
    }

    /// <summary>Writes numbers of which most are zero.</summary>
    public void WriteSparse(ReadOnlySpan<long> numbers)
    {
        for (int next; (next = numbers.IndexOfAnyExcept(0)) >= 0; numbers = numbers[(next + 1)..])
        {
            WriteZeros(next);
            Write(numbers[next]);
        }
        WriteZeros(numbers.Length);
    }

    /// <summary>Passes on what it holds.</summary>
    public void Flush()
    {
        writer.Write(buffer[..used]);
        used = 0;
    }
}
