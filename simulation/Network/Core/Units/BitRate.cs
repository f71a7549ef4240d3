using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>The rate of a link or a stream, exact to a bit a second, such as <c>1.Gbps()</c>.</summary>
/// <param name="BitsPerSecond">The exact value.</param>
[JsonConverter(typeof(QuantityConverter<BitRate>))]
public readonly record struct BitRate(long BitsPerSecond) : IQuantity<BitRate>
{
    private static readonly UnitSystem Spellings = new(
        "100 Mbps",
        (1, ["bps", "bit/s", "b/s", "bits/s"]),
        (1_000, ["kbps", "kbit/s", "kb/s", "kbits/s"]),
        (1_000_000, ["Mbps", "Mbit/s", "Mb/s", "Mbits/s"]),
        (1_000_000_000, ["Gbps", "Gbit/s", "Gb/s", "Gbits/s"]))
    {
        Ambiguity = (number, unit) => unit.EndsWith("Bps", StringComparison.Ordinal) || unit.EndsWith("B/s", StringComparison.Ordinal)
            ? $"which is bytes a second. Did you mean \"{number} {unit[..^3]}bps\"?"
            : null,
    };

    static UnitSystem IQuantity<BitRate>.Units => Spellings;

    long IQuantity<BitRate>.Count => BitsPerSecond;

    static BitRate IQuantity<BitRate>.FromCount(long count) => new(count);

    /// <summary>Reads a value such as <c>100 Mbps</c>.</summary>
    public static BitRate Parse(string text) => new(Spellings.Parse(text));

    /// <summary>The exact value with its unit.</summary>
    public override string ToString() => Spellings.Format(BitsPerSecond);

    /// <summary>How long some bytes take at this rate, to the nearest picosecond.</summary>
    internal Time TimeFor(long bytes) => new((long)((((Int128)bytes * 8 * Time.PerSecond) + (BitsPerSecond / 2)) / BitsPerSecond));
}
