using System.Globalization;
using System.Numerics;

namespace TrainNetLab.Dependability;

/// <summary>Gives a number its unit: <c>20.Years()</c>, <c>1e-5.PerHour()</c>, <c>344.Fit()</c>.</summary>
public static class LongUnits
{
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

    /// <summary>A number in at most four digits, without trailing zeros.</summary>
    internal static string Short(double value) => value.ToString(
        Math.Abs(value) switch { >= 1e6 or (> 0 and < 1e-3) => "0.###e0", >= 1e3 => "#,0", _ => "G4" }, CultureInfo.InvariantCulture);
}
