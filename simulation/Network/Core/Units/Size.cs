using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>An amount of data, exact to a byte, such as <c>32.Bytes()</c>. kB and MB are decimal, KiB and MiB binary.</summary>
/// <param name="Bytes">The exact value.</param>
[JsonConverter(typeof(QuantityConverter<Size>))]
public readonly record struct Size(long Bytes) : IQuantity<Size>
{
    private static readonly UnitSystem Spellings = new(
        "32 B",
        (1, ["B", "byte", "octets", "bytes"]),
        (1_000, ["kB"]),
        (1 << 10, ["KiB"]),
        (1_000_000, ["MB"]),
        (1 << 20, ["MiB"]),
        (1_000_000_000, ["GB"]),
        (1 << 30, ["GiB"]))
    {
        Whole = true,
        Ambiguity = (number, unit) => unit is "b" or "kb" or "Kb" or "Mb" or "Gb" or "mb" or "gb" or "Kib" or "Mib" or "Gib"
            ? $"which could be bits or bytes. Did you mean \"{number} {unit[..^1]}B\"?"
            : null,
    };

    static UnitSystem IQuantity<Size>.Units => Spellings;

    long IQuantity<Size>.Count => Bytes;

    static Size IQuantity<Size>.FromCount(long count) => new(count);

    /// <summary>Reads a value such as <c>32 B</c>.</summary>
    public static Size Parse(string text) => new(Spellings.Parse(text));

    /// <summary>The exact value with its unit.</summary>
    public override string ToString() => Spellings.Format(Bytes);
}
