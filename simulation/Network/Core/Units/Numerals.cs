using System.Globalization;
using System.Text.RegularExpressions;

namespace TrainNetLab;

/// <summary>Reads numbers with a decimal point or a decimal comma, and with or without marks between thousands.</summary>
internal static partial class Numerals
{
    /// <summary>Splits <c>1 234,5 ms</c> into its number and what follows; null if it does not start with a number.</summary>
    public static (string Number, string Unit)? Split(string text) =>
        NumberAndUnit().Match(text) is { Success: true } match ? (match.Groups["number"].Value, match.Groups["unit"].Value) : null;

    /// <summary>The value, given which of <c>.</c> and <c>,</c> marks decimals; null if it cannot be meant so.</summary>
    public static decimal? Read(string number, char decimalMark)
    {
        string english = decimalMark == '.' ? number : string.Concat(number.Select(c => c switch { ',' => '.', '.' => ',', _ => c }));
        return English().IsMatch(english)
            && decimal.TryParse(Grouping().Replace(english, ""), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            ? value
            : null;
    }

    /// <summary>The decimal mark that a number gives away, as <c>0,5</c> does and <c>1,000</c> does not.</summary>
    public static char? MarkOf(string number) => (Read(number, '.'), Read(number, ',')) switch
    {
        (not null, null) => '.',
        (null, not null) => ',',
        _ => null,
    };

    [GeneratedRegex(
        @"^\s*(?<number>[-+]?([0-9.,]|(?<=[0-9])[\s'’](?=[0-9]{3}))*[0-9]\.?([eE][-+]?[0-9]{1,3})?)\s*(?<unit>[^\s0-9.,]*)\s*$")]
    private static partial Regex NumberAndUnit();

    [GeneratedRegex(@"^[-+]?([0-9]*|[1-9][0-9]{0,2}([,\s'’][0-9]{3})+)(\.[0-9]*)?([eE][-+]?[0-9]+)?$")]
    private static partial Regex English();

    [GeneratedRegex(@"[,\s'’]")]
    private static partial Regex Grouping();
}
