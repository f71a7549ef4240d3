using System.Buffers;
using System.Text;

namespace TrainNetLab.Host;

/// <summary>
/// Python writes NaN and the infinities into JSON as bare words, and Jupyter reads them back. In the lab each is a string that
/// starts with the noncharacter U+FDD0, so that it passes through any JSON parser and is saved as the word that it was.
/// </summary>
internal static class NonFiniteNumbers
{
    private static readonly string[] Words = ["NaN", "Infinity", "-Infinity"];
    private static readonly byte[][] Bare = [.. Words.Select(Encoding.UTF8.GetBytes)];
    private static readonly byte[][] Quoted = [.. Words.Select(word => Encoding.UTF8.GetBytes($"\"\\uFDD0{word}\""))];
    private static readonly SearchValues<byte> Starts = SearchValues.Create("\"NI-"u8);

    public static byte[] Quote(byte[] json) => Swap(json, Bare, Quoted);

    public static byte[] Unquote(byte[] json) => json.AsSpan().IndexOf("\"\\uFDD0"u8) < 0 ? json : Swap(json, Quoted, Bare);

    /// <summary>Replaces whole tokens, and so nothing inside a string.</summary>
    private static byte[] Swap(byte[] json, byte[][] from, byte[][] to)
    {
        using var swapped = new MemoryStream();
        int copied = 0;
        for (int at = 0; at < json.Length && json.AsSpan(at).IndexOfAny(Starts) is >= 0 and var skipped;)
        {
            at += skipped;
            if (WordAt(json.AsSpan(at), from) is not { } word)
            {
                at = json[at] == '"' ? EndOfString(json, at) : at + 1;
                continue;
            }
            swapped.Write(json.AsSpan(copied..at));
            swapped.Write(to[word]);
            copied = at += from[word].Length;
        }
        if (copied == 0)
            return json;
        swapped.Write(json.AsSpan(copied));
        return swapped.ToArray();
    }

    private static int? WordAt(ReadOnlySpan<byte> rest, byte[][] words)
    {
        for (int i = 0; i < words.Length; i++)
        {
            if (rest.StartsWith(words[i]))
                return i;
        }
        return null;
    }

    private static int EndOfString(byte[] json, int quote)
    {
        for (int at = quote + 1; at < json.Length && json.AsSpan(at).IndexOfAny("\"\\"u8) is >= 0 and var skipped; at += 2)
        {
            at += skipped;
            if (json[at] == '"')
                return at + 1;
        }
        return json.Length;
    }
}
