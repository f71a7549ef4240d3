using System.IO.Compression;

namespace TrainNetLab;

/// <summary>Unpacks gzip of any number of members, up to a limit, and refuses a file that is cut short.</summary>
internal static class Gzip
{
    private static ReadOnlySpan<byte> EndMark => "the end of the gzip file"u8;

    public static byte[] Unpack(byte[] file, int largestBytes, string path)
    {
        // GZipStream takes a file that is cut short for a whole one. It reaches a member that follows only if the file is whole.
        using var marked = new MemoryStream(file.Length + 100);
        marked.Write(file);
        using (var member = new GZipStream(marked, CompressionMode.Compress, leaveOpen: true))
            member.Write(EndMark);
        try
        {
            // The length comes first, so that a small file which unpacks to gigabytes takes no memory.
            long length = LengthOf(marked, largestBytes + EndMark.Length) - EndMark.Length;
            if (length > largestBytes)
                throw Refusal($"the file unpacks to more than the limit of {new Size(largestBytes)}. Split it.");
            using var content = Open(marked);
            byte[] bytes = new byte[Math.Max(0, length)], end = new byte[EndMark.Length];
            content.ReadExactly(bytes);
            content.ReadExactly(end);
            return EndMark.SequenceEqual(end) ? bytes : throw new InvalidDataException();
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            throw Refusal(
                "the gzip file is damaged or cut short. Copy it again, or keep what is left with \"zcat FILE > NEW-FILE\".");
        }

        InputException Refusal(string message) => new([new Problem(message, path)]);
    }

    /// <summary>Stops counting once it is past the limit.</summary>
    private static long LengthOf(MemoryStream packed, long limit)
    {
        using var content = Open(packed);
        byte[] chunk = new byte[1 << 16];
        long length = 0;
        for (int count; length <= limit && (count = content.Read(chunk)) > 0;)
            length += count;
        return length;
    }

    private static GZipStream Open(MemoryStream packed)
    {
        packed.Position = 0;
        return new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
    }
}
