using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>The length of a cable, exact to a millimetre, such as <c>25.Metres()</c>.</summary>
/// <param name="Millimetres">The exact value.</param>
[JsonConverter(typeof(QuantityConverter<Length>))]
public readonly record struct Length(long Millimetres) : IQuantity<Length>
{
    private static readonly UnitSystem Spellings = new(
        "25 m",
        (1, ["mm"]),
        (10, ["cm"]),
        (1_000, ["m", "metre", "metres", "meter", "meters"]),
        (1_000_000, ["km"]))
    {
        Limit = (Time.Horizon / 5, "a signal travels in the clock's 36 days"),
    };

    static UnitSystem IQuantity<Length>.Units => Spellings;

    long IQuantity<Length>.Count => Millimetres;

    static Length IQuantity<Length>.FromCount(long count) => new(count);

    /// <summary>Reads a value such as <c>25 m</c>.</summary>
    public static Length Parse(string text) => new(Spellings.Parse(text));

    /// <summary>The exact value with its unit.</summary>
    public override string ToString() => Spellings.Format(Millimetres);

    /// <summary>How long a signal takes over this much cable, at 5 ns a metre.</summary>
    internal Time CableDelay() => new(Millimetres * 5);
}
