using System.Globalization;

namespace TrainNetLab.Interactive;

/// <summary>
/// A length on paper. Write it as <c>"88 mm"</c>, <c>"3.5 in"</c> or <c>"252 pt"</c>, or as a number of millimetres.
/// </summary>
/// <param name="Millimetres">The length.</param>
public readonly record struct PaperLength(double Millimetres)
{
    internal const double PointsPerMillimetre = 72 / 25.4;

    private static readonly Dictionary<string, double> Units =
        new() { ["mm"] = 1, ["cm"] = 10, ["in"] = 25.4, ["pt"] = 1 / PointsPerMillimetre };

    internal double Points => Millimetres * PointsPerMillimetre;

    /// <summary>So many millimetres.</summary>
    public static implicit operator PaperLength(double millimetres) => new(millimetres);

    /// <summary>The same length.</summary>
    public static implicit operator PaperLength(Length length) => new(length.Millimetres);

    /// <summary>Reads a number with its unit: mm, cm, in or pt.</summary>
    public static implicit operator PaperLength(string text) =>
        text?.Trim() is { Length: > 2 } words && Units.TryGetValue(words[^2..], out double unit)
        && double.TryParse(words[..^2], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? new(number * unit)
            : throw new InputException(
                $"\"{text}\" is no length on paper. Write a number and mm, cm, in or pt, as in \"88 mm\".");

    /// <summary>The length in millimetres.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Millimetres:0.##} mm");

    internal static PaperLength OfPoints(double points) => new(points / PointsPerMillimetre);
}
