using System.Globalization;

namespace TrainNetLab;

/// <summary>How often a part that is up fails. A rate such as <c>1e-5.PerHour()</c> or <c>344.Fit()</c> converts to one.</summary>
/// <param name="PerHour">The failures an hour.</param>
public readonly record struct FailureRate(double PerHour)
{
    /// <summary>The exact value with its unit.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{PerHour} /h").Replace('E', 'e');
}

/// <summary>The mean time that a repair takes. A span such as <c>24.Hours()</c> or <c>60.Days()</c> converts to one.</summary>
/// <param name="Hours">The value in hours.</param>
public readonly record struct RepairTime(double Hours)
{
    /// <summary>The same span as a simulated time.</summary>
    public static implicit operator RepairTime(Time time) => new(time.Picoseconds / 3.6e15);

    /// <summary>The exact value with its unit.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Hours} h");
}
