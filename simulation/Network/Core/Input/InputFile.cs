namespace TrainNetLab;

/// <summary>The one place where the lab reads a user's file.</summary>
internal static class InputFile
{
    public const int LargestBytes = 64_000_000;

    /// <summary>Raised with the full path and content of each file read, so that a notebook can record its inputs.</summary>
    public static event Action<string, byte[]>? Read;

    public static byte[] ReadBytes(string path, long largestBytes = LargestBytes)
    {
        try
        {
            if (Directory.Exists(path))
                throw Refusal(path, "this is a folder. Name a file in it.");
            byte[] bytes = ReadUpTo(path, largestBytes)
                ?? throw Refusal(path, $"the file is larger than the limit of {new Size(largestBytes)}. Split it.");
            Read?.Invoke(Path.GetFullPath(path), bytes);
            return bytes;
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Refusal(path, "there is no such file. Check the name and the folder.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal(path, $"the file cannot be read. {e.Message}");
        }
    }

    /// <summary>The text in whatever encoding it was saved, with ordinary spaces and <c>\n</c> for line ends.</summary>
    public static string ReadText(string path, long largestBytes = LargestBytes) => Text(ReadBytes(path, largestBytes), path);

    /// <summary>The same, of bytes that were read already.</summary>
    public static string Text(byte[] bytes, string path)
    {
        string? text = TextDecoding.Decode(bytes) is { } decoded ? TextDecoding.Plain(decoded) : null;
        if (text?.Contains('\0', StringComparison.Ordinal) ?? bytes.Contains((byte)0))
            throw Refusal(path, "this is not a text file: it holds NUL bytes. Check the name, or save the file as UTF-8 text.");
        return text ?? throw Refusal(path, "the text is in a code page that cannot be told from its bytes. Save it as UTF-8.");
    }

    /// <summary>Counts as it reads, since a pipe or a device states no length. Excel may hold the file open meanwhile.</summary>
    private static byte[]? ReadUpTo(string path, long largestBytes)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (file.CanSeek && file.Length > largestBytes)
            return null;
        using var content = new MemoryStream();
        byte[] chunk = new byte[1 << 16];
        for (int count; content.Length <= largestBytes && (count = file.Read(chunk)) > 0;)
            content.Write(chunk, 0, count);
        return content.Length > largestBytes ? null : content.ToArray();
    }

    private static InputException Refusal(string path, string message) => new([new Problem(message, path)]);
}
