using System.Globalization;
using System.Text.RegularExpressions;

namespace TrainNetLab;

/// <summary>Reads rates and spans that reach far beyond a run's clock. Both are in hours, and a year has 8,760.</summary>
internal static partial class LongSpellings
{
    public const double HoursPerYear = 8_760;

    private static readonly (double Hours, string[] Spellings)[] Units =
    [
        (1 / 3.6e6, ["ms"]),
        (1 / 3.6e3, ["s", "sec", "second", "seconds"]),
        (1 / 60.0, ["min", "minute", "minutes"]),
        (1, ["h", "hr", "hour", "hours"]),
        (24, ["d", "day", "days"]),
        (HoursPerYear, ["y", "yr", "year", "years"]),
    ];

    public static double Hours(string text) => Split(text) is (var number, false, var unit) && unit.Length > 0
        ? number * HoursIn(unit, text)
        : throw new InputException($"Cannot read \"{text}\" as a time. Write a number and a unit, like \"20 years\" or \"100 h\".");

    public static double PerHour(string text) => Split(text) switch
    {
        (var number, true, var unit) => number / HoursIn(unit, text),
        (var number, false, "FIT" or "fit") => number / 1e9,
        (0, false, "") => 0,
        _ => throw new InputException($"Cannot read \"{text}\" as a rate. Write it like \"1e-5 /h\", \"2 per year\" or \"344 FIT\"."),
    };

    private static (double Number, bool Per, string Unit)? Split(string text) => NumberAndUnit().Match(text) is { Success: true } match
        ? (double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture),
            match.Groups["per"].Success,
            match.Groups["unit"].Value)
        : null;

    private static double HoursIn(string unit, string text) =>
        Units.FirstOrDefault(known => known.Spellings.Contains(unit, StringComparer.OrdinalIgnoreCase)).Hours is > 0 and var hours
            ? hours
            : throw new InputException(
                $"Cannot read \"{text}\", whose unit is unknown. "
                + $"Use one of: {string.Join(", ", Units.Select(known => known.Spellings[0]))}.");

    [GeneratedRegex(@"^\s*(?<number>[-+]?(?>[0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)(?>\s*)"
        + @"((?<per>/|per\s)(?>\s*))?(?<unit>[a-zA-Z]*)\s*$")]
    private static partial Regex NumberAndUnit();
}
