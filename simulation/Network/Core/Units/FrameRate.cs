using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>How many frames a switch forwards, exact to one a second, such as <c>6.6.Mpps()</c>.</summary>
/// <param name="FramesPerSecond">The exact value.</param>
[JsonConverter(typeof(QuantityConverter<FrameRate>))]
public readonly record struct FrameRate(long FramesPerSecond) : IQuantity<FrameRate>
{
    private static readonly UnitSystem Spellings = new(
        "6.6 Mpps",
        (1, ["pps"]),
        (1_000, ["kpps"]),
        (1_000_000, ["Mpps"]),
        (1_000_000_000, ["Gpps"]));

    static UnitSystem IQuantity<FrameRate>.Units => Spellings;

    long IQuantity<FrameRate>.Count => FramesPerSecond;

    static FrameRate IQuantity<FrameRate>.FromCount(long count) => new(count);

    /// <summary>Reads a value such as <c>6.6 Mpps</c>.</summary>
    public static FrameRate Parse(string text) => new(Spellings.Parse(text));

    /// <summary>The exact value with its unit.</summary>
    public override string ToString() => Spellings.Format(FramesPerSecond);

    /// <summary>The time for one frame, to the nearest picosecond.</summary>
    internal Time TimePerFrame() => new((Time.PerSecond + (FramesPerSecond / 2)) / FramesPerSecond);
}
