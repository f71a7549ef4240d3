using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace TrainNetLab.Testing;

/// <summary>Seeded damage to a file, for fuzzing its reader. A sample and a seed give the same mutant everywhere.</summary>
internal static partial class Mutations
{
    /// <summary>Far beyond any reader's time on a small file, so that only a hang reaches it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static readonly uint[] EdgeValues =
        [0, 1, 2, 3, 4, 12, 0x7F, 0x80, 0xFF, 0x7FFF, 0xFFFF, 0x7FFFFFFF, 0x80000000, ~3u, ~0u];

    private static readonly string[] OddWords =
    [
        "", "0", "-1", "-0", "1", "0.5", "1e-320", "1e308", "1e999", "NaN", "Infinity", "2147483647", "2147483648", "1000000",
        "9223372036854775807", "99999999999999999999999999999999", "1/0", "0x10", "1,5", "٣", "null", "true", "~", "[]", "{}",
        "[", "]", "{", "}", "(", ")", "\"", "'", "\"\"", "\\", "\\ud800", ":", ",", ";", "#", "%", "&a", "*a", "!!x", "<", ">",
        "=", "-", "\t", "\n", "\r", "\0", "\uFEFF", "é", "𝄞",
    ];

    /// <summary>
    /// Gives mutants of a sample to a reader, which must return or throw a <typeparamref name="TRefusal"/>. For a longer
    /// campaign, set TRAINNETLAB_FUZZ to a factor on the count.
    /// </summary>
    /// <returns>How many mutants were read, and how many refused.</returns>
    public static async Task<(int Read, int Refused)> Fuzz<TRefusal>(int count, Func<int, byte[]> mutant, Action<byte[]> read)
        where TRefusal : Exception
    {
        count *= int.Parse(Environment.GetEnvironmentVariable("TRAINNETLAB_FUZZ") ?? "1", CultureInfo.InvariantCulture);
        int refused = 0;
        for (int seed = 0; seed < count; seed++)
        {
            byte[] bytes = mutant(seed);
            try
            {
                await Task.Run(() => read(bytes)).WaitAsync(Patience);
            }
            catch (TRefusal refusal) when (!string.IsNullOrWhiteSpace(refusal.Message))
            {
                refused++;
            }
            catch (Exception crash)
            {
                string kept = Path.Combine(Directory.CreateTempSubdirectory("trainnetlab-fuzz-").FullName, $"mutant-{seed}");
                await File.WriteAllBytesAsync(kept, bytes);
                throw new InvalidOperationException($"Mutant {seed} crashed or hung its reader. It is kept as {kept}.", crash);
            }
        }
        return (count - refused, refused);
    }

    /// <summary>One to three changes to bytes: a bit, a field set to an edge value, a cut, a run lost or repeated.</summary>
    public static byte[] OfBytes(byte[] sample, int seed)
    {
        var random = new Random(seed);
        List<byte> bytes = [.. sample];
        for (int changes = random.Next(1, 4); changes > 0 && bytes.Count > 0; changes--)
        {
            int at = random.Next(bytes.Count);
            switch (random.Next(6))
            {
                case 0 or 1:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                case 2 or 3 or 4:
                    SetField(bytes, at, random);
                    break;
                default:
                    Rearrange(bytes, at, longest: 32, random);
                    break;
            }
        }
        return [.. bytes];
    }

    /// <summary>One to three changes to the words and lines of a text, in UTF-8; one time in eight, to its bytes.</summary>
    public static byte[] OfText(string sample, int seed)
    {
        var random = new Random(seed);
        if (random.Next(8) == 0) return OfBytes(Encoding.UTF8.GetBytes(sample), random.Next());

        string text = sample;
        for (int changes = random.Next(1, 4); changes > 0 && text.Length > 0; changes--)
            text = random.Next(4) == 0 ? ChangeLines(text, random) : ChangeWord(text, random);
        return Encoding.UTF8.GetBytes(text);
    }

    private static void SetField(List<byte> bytes, int at, Random random)
    {
        int width = 1 << random.Next(3), start = at - at % width;
        uint value = EdgeValues[random.Next(EdgeValues.Length)];
        bool bigEndian = random.Next(2) == 0;
        for (int i = 0; i < width && start + i < bytes.Count; i++)
            bytes[start + i] = (byte)(value >> (8 * (bigEndian ? width - 1 - i : i)));
    }

    private static string ChangeLines(string text, Random random)
    {
        List<string> lines = [.. text.Split('\n')];
        Rearrange(lines, random.Next(lines.Count), longest: 2, random);
        return string.Join('\n', lines);
    }

    private static string ChangeWord(string text, Random random)
    {
        var words = Word().Matches(text);
        if (words.Count == 0) return text;
        var word = words[random.Next(words.Count)];
        string other = random.Next(3) == 0 ? words[random.Next(words.Count)].Value : OddWords[random.Next(OddWords.Length)];
        int kept = random.Next(5) == 0 ? word.Length : 0;
        return text[..(word.Index + kept)] + other + text[(word.Index + word.Length)..];
    }

    /// <summary>Cuts a list short at a place, or loses the run that starts there, or repeats it elsewhere.</summary>
    private static void Rearrange<T>(List<T> items, int at, int longest, Random random)
    {
        int length = random.Next(1, Math.Min(longest, items.Count - at) + 1), change = random.Next(5);
        if (change == 0) items.RemoveRange(at, items.Count - at);
        else if (change < 3) items.RemoveRange(at, length);
        else items.InsertRange(random.Next(items.Count + 1), items.GetRange(at, length));
    }

    [GeneratedRegex(@"[\w.]+|\S")]
    private static partial Regex Word();
}
