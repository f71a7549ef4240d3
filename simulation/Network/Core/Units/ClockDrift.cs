using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>How much faster than true time a clock runs, exact to a part per billion, such as <c>50.Ppm()</c>.</summary>
/// <param name="PartsPerBillion">The exact value; negative for a slow clock.</param>
[JsonConverter(typeof(QuantityConverter<ClockDrift>))]
public readonly record struct ClockDrift(long PartsPerBillion) : IQuantity<ClockDrift>
{
    internal const long Billion = 1_000_000_000;

    private static readonly UnitSystem Spellings = new("50 ppm", (1, ["ppb"]), (1_000, ["ppm"]));

    static UnitSystem IQuantity<ClockDrift>.Units => Spellings;

    long IQuantity<ClockDrift>.Count => PartsPerBillion;

    static ClockDrift IQuantity<ClockDrift>.FromCount(long count) => new(count);

    /// <summary>The exact value with its unit.</summary>
    public override string ToString() => Spellings.Format(PartsPerBillion);
}
