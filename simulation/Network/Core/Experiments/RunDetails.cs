using System.Buffers.Binary;

namespace TrainNetLab;

/// <summary>
/// Measures that every run has gained since the first release, such as the gaps at each destination. They follow from the same events as
/// the rest, and stand after it, outside the fingerprint, so that published fingerprints still hold.
/// </summary>
internal static class RunDetails
{
    private static ReadOnlySpan<byte> Mark => "\0details"u8;

    /// <summary>Ends a run's bytes, whose details began at some place.</summary>
    public static void Close(BinaryWriter writer, long start)
    {
        writer.Write((int)start);
        writer.Write(Mark);
    }

    public static (ArraySegment<byte> Results, ArraySegment<byte> Details) Split(byte[] run)
    {
        int end = run.Length - Mark.Length - sizeof(int);
        if (end < 0 || !run.AsSpan().EndsWith(Mark))
            return (run, ArraySegment<byte>.Empty);
        int start = BinaryPrimitives.ReadInt32LittleEndian(run.AsSpan(end));
        return (new(run, 0, start), new(run, start, end - start));
    }
}
