using System.Globalization;

namespace TrainNetLab;

/// <summary>Writes numbers for people to read.</summary>
internal static class Figures
{
    private const int Significant = 4;
    private const string None = "–";

    /// <summary>One number: four significant digits, or as many more as show its distance from 1.</summary>
    public static string Text(double value) => value switch
    {
        double.NaN => None,
        double.PositiveInfinity => "∞",
        0 => "0",
        > 0.999 and < 1 => value.ToString($"F{Math.Min(16, DecimalsFor(1 - value, 2))}", CultureInfo.InvariantCulture),
        _ when IsPlain(value) => value.ToString($"N{DecimalsFor(value, Significant)}", CultureInfo.InvariantCulture),
        _ => Scientific(value),
    };

    /// <summary>
    /// A column's cells. Plain numbers share a count of decimals, so that their digits align. Beside a number that needs an exponent,
    /// all that are small or large get one, so that they can be compared.
    /// </summary>
    public static string[] Column(IReadOnlyList<object?> cells)
    {
        double[] numbers = [.. cells.OfType<double>().Where(value => double.IsFinite(value) && value != 0)];
        double largest = numbers.Select(Math.Abs).DefaultIfEmpty(0).Max();
        int? decimals = numbers.All(value => IsPlain(value) && value is not (> 0.999 and < 1))
            ? numbers.Select(Decimals).DefaultIfEmpty(0).Max()
            : null;
        bool exponents = !numbers.All(IsPlain);
        return [.. cells.Select(cell => cell switch
        {
            double value when double.IsFinite(value) && decimals is not null =>
                value.ToString($"N{decimals}", CultureInfo.InvariantCulture),
            double value when double.IsFinite(value) && exponents && Math.Abs(value) is (> 0 and < 0.01) or >= 1e6 => Scientific(value),
            _ => Cell(cell),
        })];

        int Decimals(double value) => double.IsInteger(value) ? 0
            : DecimalsFor(value, Math.Abs(value) * 10 < largest ? Significant - 1 : Significant);
    }

    public static string ThreeDecimals(double? value, bool up) => value is < 1e20
        ? Math.Round((decimal)value, 3, up ? MidpointRounding.ToPositiveInfinity : MidpointRounding.AwayFromZero)
            .ToString("N3", CultureInfo.InvariantCulture)
        : Text(value ?? double.NaN);

    /// <summary>A regular noun in the form that goes with a count.</summary>
    public static string Noun(long count, string singular) => count == 1 ? singular : $"{singular}s";

    /// <summary>The first few of some names, and how many more there are.</summary>
    public static string List(IReadOnlyList<string> names, int most) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most:N0} more" : "");

    public static int DecimalsFor(double value, int significant) =>
        Math.Max(0, significant - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))));

    private static bool IsPlain(double value) => Math.Abs(value) is >= 1e-4 and < 1e9;

    private static string Scientific(double value) => value.ToString("0.000e0", CultureInfo.InvariantCulture);

    private static string Cell(object? cell) => cell switch
    {
        null => None,
        bool yes => yes ? "yes" : "no",
        int or long => ((IFormattable)cell).ToString("N0", CultureInfo.InvariantCulture),
        double value => Text(value),
        Estimate estimate => estimate.Digits(),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
