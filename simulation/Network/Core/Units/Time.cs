using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>
/// A simulated instant or duration, exact to a picosecond, such as <c>16.Milliseconds()</c>. A run's clock reaches 36 days.
/// </summary>
/// <param name="Picoseconds">The exact value.</param>
[JsonConverter(typeof(QuantityConverter<Time>))]
public readonly record struct Time(long Picoseconds) : IQuantity<Time>, IComparable<Time>
{
    internal const long PerSecond = 1_000_000_000_000;

    /// <summary>The end of the clock: SimSharp counts in a <see cref="DateTime"/>, of which a tick is a picosecond here.</summary>
    internal const long Horizon = 36 * 86_400 * PerSecond;

    private static readonly UnitSystem Spellings = new(
        "1 ms",
        (1, ["ps"]),
        (1_000, ["ns", "nsec"]),
        (1_000_000, ["µs", "μs", "us", "usec", "µsec"]),
        (1_000_000_000, ["ms", "msec"]),
        (PerSecond, ["s", "sec", "second", "seconds"]),
        (60 * PerSecond, ["min", "minute", "minutes"]),
        (3_600 * PerSecond, ["h", "hour", "hours"]),
        (86_400 * PerSecond, ["d", "day", "days"]))
    {
        Limit = (Horizon, "the clock's 36 days"),
    };

    /// <summary>No time, and the start of a run.</summary>
    public static Time Zero => default;

    /// <summary>The value in microseconds.</summary>
    public double TotalMicroseconds => Picoseconds / 1e6;

    /// <summary>The value in milliseconds.</summary>
    public double TotalMilliseconds => Picoseconds / 1e9;

    /// <summary>The value in seconds.</summary>
    public double TotalSeconds => Picoseconds / 1e12;

    static UnitSystem IQuantity<Time>.Units => Spellings;

    long IQuantity<Time>.Count => Picoseconds;

    static Time IQuantity<Time>.FromCount(long count) => new(count);

    /// <summary>Reads a time such as <c>200 ms</c>.</summary>
    public static Time Parse(string text) => new(Spellings.Parse(text));

    /// <inheritdoc/>
    public int CompareTo(Time other) => Picoseconds.CompareTo(other.Picoseconds);

    /// <summary>The exact value with its unit.</summary>
    public override string ToString() => Spellings.Format(Picoseconds);

#pragma warning disable CS1591 // The operators mean what they say, and throw on overflow.
    public static Time operator +(Time a, Time b) => new(checked(a.Picoseconds + b.Picoseconds));
    public static Time operator -(Time a, Time b) => new(checked(a.Picoseconds - b.Picoseconds));
    public static Time operator *(Time a, long factor) => new(checked(a.Picoseconds * factor));
    public static Time operator *(Time a, double factor) => new(checked((long)Math.Round(a.Picoseconds * factor)));
    public static Time operator /(Time a, long divisor) => new(a.Picoseconds / divisor);
    public static double operator /(Time a, Time b) => (double)a.Picoseconds / b.Picoseconds;
    public static bool operator <(Time a, Time b) => a.Picoseconds < b.Picoseconds;
    public static bool operator >(Time a, Time b) => a.Picoseconds > b.Picoseconds;
    public static bool operator <=(Time a, Time b) => a.Picoseconds <= b.Picoseconds;
    public static bool operator >=(Time a, Time b) => a.Picoseconds >= b.Picoseconds;
#pragma warning restore CS1591
}
