using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace TrainNetLab;

/// <summary>Turns the bytes that editors and spreadsheets save into plain text.</summary>
internal static partial class TextDecoding
{
    private const int BytesSampled = 400;

    /// <summary>UTF-32 comes first, because its little-endian mark starts with UTF-16's.</summary>
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, true), Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF8];

    /// <summary>Follows a byte-order mark; without one, tries UTF-16, then UTF-8, then Western Windows text.</summary>
    /// <returns>Null for another code page, which cannot be told from its bytes.</returns>
    public static string? Decode(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
                return encoding is UTF8Encoding ? Western(bytes[3..]) : encoding.GetString(bytes[encoding.Preamble.Length..]);
        }
        int[] zeros = [0, 0];
        int sampled = Math.Min(bytes.Length, BytesSampled);
        for (int i = 0; i < sampled; i++)
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        if (Math.Abs(zeros[0] - zeros[1]) > sampled / 4)
            return (zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode).GetString(bytes);
        return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Western(bytes);
    }

    /// <summary>Reads as code page 1252 whatever is not UTF-8, so that a file edited on two systems reads too.</summary>
    private static string? Western(ReadOnlySpan<byte> bytes)
    {
        var codePage = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var text = new StringBuilder();
        while (bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int start)
        {
            text.Append(Encoding.ASCII.GetString(bytes[..start]));
            bytes = bytes[start..];
            var run = bytes.IndexOfAnyInRange((byte)0, (byte)0x7F) is >= 0 and int end ? bytes[..end] : bytes;
            // No Western word has four accented letters in a row, and Cyrillic, Greek or Chinese text soon has.
            if (run.Length - run.Count((byte)0xA0) >= 4 && !Utf8.IsValid(run))
                return null;
            text.Append((Utf8.IsValid(run) ? Encoding.UTF8 : codePage).GetString(run));
            bytes = bytes[run.Length..];
        }
        return text.Append(Encoding.ASCII.GetString(bytes)).ToString();
    }

    /// <summary>Makes every kind of space and line end the ordinary one, and drops what nobody can see.</summary>
    public static string Plain(string text) =>
        LineEnd().Replace(OddSpace().Replace(Invisible().Replace(text, ""), " "), "\n").TrimEnd('\u001A', '\0');

    [GeneratedRegex(@"[\p{Zs}-[ ]]")]
    private static partial Regex OddSpace();

    [GeneratedRegex(@"[\uFEFF\u200B\u200E\u200F\u2060\u00AD]")]
    private static partial Regex Invisible();

    [GeneratedRegex(@"\r\r?\n|\r")]
    private static partial Regex LineEnd();
}
