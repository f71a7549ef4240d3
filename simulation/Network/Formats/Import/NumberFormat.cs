using System.Globalization;
using System.Text.RegularExpressions;

namespace TrainNetLab;

/// <summary>
/// What a spreadsheet's number format does to a value, apart from rounding it: <c>0%</c> multiplies by 100, <c>0.0,,"Mbps"</c>
/// divides by a million and adds a unit, <c>"ECU-"000</c> adds a prefix and zeros.
/// </summary>
/// <param name="Prefix">The text before the number.</param>
/// <param name="Exponent">The power of ten by which the value is multiplied.</param>
/// <param name="LeastDigits">How many digits stand before the decimal mark at least.</param>
/// <param name="Suffix">The text after the number.</param>
internal sealed partial record NumberFormat(string Prefix, int Exponent, int LeastDigits, string Suffix)
{
    private const int LongestCode = 255;

    private static readonly NumberFormat General = new("", 0, 1, "");

    /// <summary>Whether the format shows just the stored number.</summary>
    public bool IsPlain => Exponent == 0 && Prefix.Trim().Length == 0 && Suffix.Trim().Length == 0;

    /// <summary>How a format code shows a value; null if it hides the number, or puts other text among its digits.</summary>
    public static NumberFormat? Of(string? code, double value)
    {
        if (code is null or "" or "General" or "@")
            return General;
        if (code.Length > LongestCode)
            return null;
        var tokens = Section(code, value);
        int first = tokens.FindIndex(token => token.Groups["digits"].Success);
        // A zero is often shown as a dash, or not at all.
        if (first < 0)
            return value == 0 ? General : null;
        var (prefix, suffix) = (Literal(tokens[..first]), Literal(tokens[(first + 1)..]));
        if (tokens.Count(token => token.Groups["digits"].Success) > 1 || suffix is [>= '0' and <= '9', ..])
            return null;
        var digits = tokens[first].Groups;
        int exponent = (2 * tokens.Count(token => token.Value == "%")) - (3 * digits["thousands"].Length);
        return new(prefix, exponent, digits["whole"].Value.Count(digit => digit == '0'), suffix);
    }

    /// <summary>How a format code shows a text: by its section with an <c>@</c>, if it has one.</summary>
    public static string Apply(string? code, string text) =>
        code is { Length: > 1 and <= LongestCode } && code.Contains('@', StringComparison.Ordinal)
            && Sections(code)[^1] is var tokens && tokens.Exists(token => token.Value == "@")
            ? string.Concat(tokens.Select(token => token.Value == "@" ? text : Literal([token])))
            : text;

    /// <summary>A value in the 15 digits that Excel keeps. It hides the binary noise of its formulas beyond them.</summary>
    public static string Digits(double value) => value.ToString("G15", CultureInfo.InvariantCulture);

    /// <summary>The number that is shown, without the format's rounding.</summary>
    public string Number(double value)
    {
        double power = Enumerable.Repeat(10.0, Math.Abs(Exponent)).Aggregate(1.0, (product, ten) => product * ten);
        return Digits(Exponent < 0 ? value / power : value * power);
    }

    /// <summary>The section that shows a value: the first whose condition holds, or else the one for its sign.</summary>
    private static List<Match> Section(string code, double value)
    {
        var sections = Sections(code);
        if (sections is [_, _, ..] && sections[^1].Exists(token => token.Value == "@"))
            sections.RemoveAt(sections.Count - 1);
        for (int i = 0; i < Math.Min(2, sections.Count - 1); i++)
        {
            bool bySign = i == 1 ? value < 0 || sections.Count == 2 : value > 0 || (value == 0 && sections.Count == 2);
            if (sections[i].Find(token => token.Groups["relation"].Success) is { } condition ? Holds(condition, value) : bySign)
                return sections[i];
        }
        return sections[Math.Min(2, sections.Count - 1)];
    }

    private static bool Holds(Match condition, double value) =>
        double.TryParse(condition.Groups["limit"].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double limit)
        && condition.Groups["relation"].Value.Contains(value < limit ? '<' : value > limit ? '>' : '=', StringComparison.Ordinal);

    private static List<List<Match>> Sections(string code)
    {
        List<List<Match>> sections = [[]];
        foreach (Match token in Token().Matches(code))
        {
            if (token.Value == ";")
                sections.Add([]);
            else
                sections[^1].Add(token);
        }
        return sections;
    }

    private static string Literal(List<Match> tokens) =>
        TextDecoding.Plain(string.Concat(tokens.Select(token => token.Groups["text"].Value)));

    [GeneratedRegex(
        """
        (?<digits>
            [Gg]eneral | GENERAL | @
            | (?=\.?[0\#?]) (?<whole>([0\#?]|,+(?=[0\#?]))*) (?<thousands>,+(?=\.))? (\.[0\#?]*)?
              ([Ee][-+][0\#?]+ | (\\?\ [0\#?]+)?/[0-9\#?]+)? (?(thousands)|(?<thousands>,*)))
        | "(?<text>[^"]*)"? | \\(?<text>.)
        | [_*].                                             # Padding
        | \[(?<relation>[<>=]+)(?<limit>[^\]]*)\]
        | \[\$(?<text>[^-\]]*)[^\]]*\]                      # A currency or a language
        | \[[^\]]*\]                                        # A colour
        | (?<text>.)
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Token();
}
