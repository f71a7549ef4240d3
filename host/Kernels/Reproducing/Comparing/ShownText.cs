using System.Globalization;
using System.Text.RegularExpressions;

namespace TrainNetLab.Host;

/// <summary>Compares texts that show numbers, perhaps to more or fewer digits.</summary>
internal static partial class ShownText
{
    /// <summary>Whether two texts say the same thing of different numbers.</summary>
    public static bool Contradict(string a, string b) => Wording(a) == Wording(b)
        && Number().Matches(a).Zip(Number().Matches(b)).Any(pair => !SameNumber(pair.First, pair.Second));

    /// <summary>
    /// Whether two cells of a table can stand for one value. One may add an interval or a unit, or be left blank.
    /// </summary>
    public static bool Agree(string a, string b) => Wording(a) == Wording(b) ? !Contradict(a, b)
        : Number().Match(a) is { Success: true } x && Number().Match(b) is { Success: true } y ? SameNumber(x, y)
        : IsBlank(a) || IsBlank(b);

    public static bool IsBlank(string cell) => !cell.Any(char.IsLetterOrDigit);

    /// <summary>
    /// Whether a printed table is all still there, in order, under any headers and among new columns and notes.
    /// </summary>
    public static bool IsTableWithin(string then, string now)
    {
        string[] lines = then.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries);
        if (lines.Count(HasColumns) < 2)
            return false;
        var wanted = new Queue<string>(
            lines.Where((line, i) => !HasColumns(line) || (i > 0 && HasColumns(lines[i - 1]))).SelectMany(Words));
        foreach (string word in Words(now))
        {
            if (wanted.TryPeek(out string? next) && Wording(next) == Wording(word) && !Contradict(next, word))
                wanted.Dequeue();
        }
        return wanted.Count == 0;

        static bool HasColumns(string line) => line.Contains("  ", StringComparison.Ordinal);
    }

    public static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static string Wording(string text) => Number().Replace(text, "#");

    /// <summary>Both may be roundings of one value if they lie within half a step of the coarser.</summary>
    private static bool SameNumber(Match a, Match b) => Math.Abs(Value(a) - Value(b)) <= 0.5000001 * Math.Max(Step(a), Step(b))
        && (Step(a) != Step(b) || Value(a) == Value(b));

    private static double Value(Match number) => double.Parse(
        number.Value.Replace('−', '-'), NumberStyles.Float | NumberStyles.AllowThousands, CultureInfo.InvariantCulture);

    private static double Step(Match number) =>
        Math.Pow(10, Exponent(number.Groups["exponent"]) - number.Groups["decimals"].Length);

    private static int Exponent(Group digits) => digits.Success ? int.Parse(digits.Value, CultureInfo.InvariantCulture) : 0;

    /// <summary>Digits within a name, as in "s1", are no number.</summary>
    [GeneratedRegex(@"(?<![\w.])[-−]?[0-9]+(,[0-9]{3})*(\.(?<decimals>[0-9]+))?([eE](?<exponent>[-+]?[0-9]{1,3}))?")]
    private static partial Regex Number();
}
