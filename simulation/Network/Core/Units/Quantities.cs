using System.Numerics;

namespace TrainNetLab;

/// <summary>Gives a number its unit: <c>1.Milliseconds()</c>, <c>2.5.Gbps()</c>, <c>32.Bytes()</c>.</summary>
public static class Quantities
{
    /// <summary>This many nanoseconds.</summary>
    public static Time Nanoseconds<T>(this T value) where T : INumber<T> => new(Count(value, 1_000));

    /// <summary>This many microseconds.</summary>
    public static Time Microseconds<T>(this T value) where T : INumber<T> => new(Count(value, 1_000_000));

    /// <summary>This many milliseconds.</summary>
    public static Time Milliseconds<T>(this T value) where T : INumber<T> => new(Count(value, 1_000_000_000));

    /// <summary>This many seconds.</summary>
    public static Time Seconds<T>(this T value) where T : INumber<T> => new(Count(value, Time.PerSecond));

    /// <summary>This many minutes.</summary>
    public static Time Minutes<T>(this T value) where T : INumber<T> => new(Count(value, 60 * Time.PerSecond));

    /// <summary>This many hours.</summary>
    public static Time Hours<T>(this T value) where T : INumber<T> => new(Count(value, 3_600 * Time.PerSecond));

    /// <summary>This many kilobits a second.</summary>
    public static BitRate Kbps<T>(this T value) where T : INumber<T> => new(Count(value, 1_000));

    /// <summary>This many megabits a second.</summary>
    public static BitRate Mbps<T>(this T value) where T : INumber<T> => new(Count(value, 1_000_000));

    /// <summary>This many gigabits a second.</summary>
    public static BitRate Gbps<T>(this T value) where T : INumber<T> => new(Count(value, 1_000_000_000));

    /// <summary>This many million frames a second.</summary>
    public static FrameRate Mpps<T>(this T value) where T : INumber<T> => new(Count(value, 1_000_000));

    /// <summary>This many bytes.</summary>
    public static Size Bytes<T>(this T value) where T : INumber<T> => new(Count(value, 1));

    /// <summary>This many thousand bytes.</summary>
    public static Size Kilobytes<T>(this T value) where T : INumber<T> => new(Count(value, 1_000));

    /// <summary>This many million bytes.</summary>
    public static Size Megabytes<T>(this T value) where T : INumber<T> => new(Count(value, 1_000_000));

    /// <summary>This many metres.</summary>
    public static Length Metres<T>(this T value) where T : INumber<T> => new(Count(value, 1_000));

    /// <summary>This many parts per million.</summary>
    public static ClockDrift Ppm<T>(this T value) where T : INumber<T> => new(Count(value, 1_000));

    private static long Count<T>(T value, long unit) where T : INumber<T>
    {
        try
        {
            return (long)Math.Round(decimal.CreateChecked(value) * unit, MidpointRounding.AwayFromZero);
        }
        catch (OverflowException)
        {
            throw new InputException($"{value} is too large for this unit. A time, for one, reaches 36 days. "
                + "For a Markov model, write Days(), Years() or Duration.FromHours(…).");
        }
    }
}
