namespace TrainNetLab;

/// <summary>A window of a stream of bytes, which grows at its end and shrinks at its start.</summary>
internal sealed class ByteQueue
{
    private byte[] bytes = [];
    private int start;

    /// <summary>The place in the stream of the first byte that is held.</summary>
    public long Offset { get; private set; }

    public int Count { get; private set; }

    public void Append(ReadOnlySpan<byte> data)
    {
        if (start + Count + data.Length > bytes.Length)
        {
            byte[] roomy = 2 * (Count + data.Length) > bytes.Length ? new byte[2 * (Count + data.Length)] : bytes;
            bytes.AsSpan(start, Count).CopyTo(roomy);
            (bytes, start) = (roomy, 0);
        }
        data.CopyTo(bytes.AsSpan(start + Count));
        Count += data.Length;
    }

    public ReadOnlySpan<byte> Slice(long offset, int length) => bytes.AsSpan(start + (int)(offset - Offset), length);

    public void Remove(int count) => (start, Count, Offset) = (start + count, Count - count, Offset + count);
}
