using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace TrainNetLab.Dependability;

/// <summary>Gives a number its unit: <c>20.Years()</c>, <c>1e-5.PerHour()</c>, <c>344.Fit()</c>.</summary>
public static partial class LongUnits
{
    private static readonly (double Hours, string[] Spellings)[] Units =
    [
        (1 / 3.6e6, ["ms"]),
        (1 / 3.6e3, ["s", "sec", "second", "seconds"]),
        (1 / 60.0, ["min", "minute", "minutes"]),
        (1, ["h", "hr", "hour", "hours"]),
        (24, ["d", "day", "days"]),
        (Duration.HoursPerYear, ["y", "yr", "year", "years"]),
    ];

    /// <summary>This many days.</summary>
    public static Duration Days<T>(this T value) where T : INumber<T> => new(double.CreateChecked(value) * 24);

    /// <summary>This many years of 8,760 hours.</summary>
    public static Duration Years<T>(this T value) where T : INumber<T> => new(double.CreateChecked(value) * Duration.HoursPerYear);

    /// <summary>This many steps of a discrete-time chain.</summary>
    public static Duration Steps<T>(this T value) where T : INumber<T> => new(double.CreateChecked(value)) { InSteps = true };

    /// <summary>This many times an hour.</summary>
    public static Rate PerHour<T>(this T value) where T : INumber<T> => new(double.CreateChecked(value));

    /// <summary>This many times in a year of 8,760 hours.</summary>
    public static Rate PerYear<T>(this T value) where T : INumber<T> => new(double.CreateChecked(value) / Duration.HoursPerYear);

    /// <summary>This many failures in 1e9 hours.</summary>
    public static Rate Fit<T>(this T value) where T : INumber<T> => new(double.CreateChecked(value) / 1e9);

    internal static Duration ParseDuration(string text) => Split(text) is (var number, false, var unit) && unit.Length > 0
        ? new Duration(number * HoursIn(unit, text))
        : throw new InputException($"Cannot read \"{text}\" as a time. Write a number and a unit, like \"20 years\" or \"100 h\".");

    internal static Rate ParseRate(string text) => Split(text) switch
    {
        (var number, true, var unit) => new Rate(number / HoursIn(unit, text)),
        (var number, false, "FIT" or "fit") => number.Fit(),
        (0, false, "") => Rate.Zero,
        _ => throw new InputException($"Cannot read \"{text}\" as a rate. Write it like \"1e-5 /h\", \"2 per year\" or \"344 FIT\"."),
    };

    /// <summary>A number in at most four digits, without trailing zeros.</summary>
    internal static string Short(double value) => value.ToString(
        Math.Abs(value) switch { >= 1e6 or (> 0 and < 1e-3) => "0.###e0", >= 1e3 => "#,0", _ => "G4" }, CultureInfo.InvariantCulture);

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
