using System.Globalization;

namespace TrainNetLab.Dependability;

/// <summary>
/// A span of any length, such as <c>20.Years()</c>. A simulated <see cref="Time"/>, such as <c>8.Hours()</c>, converts to
/// one. A year is 8,760 hours. A discrete-time chain takes a count, such as <c>10.Steps()</c>.
/// </summary>
public readonly record struct Duration
{
    internal const double HoursPerYear = LongSpellings.HoursPerYear;

    internal Duration(double hours) => TotalHours = hours;

    /// <summary>The value in hours.</summary>
    public double TotalHours { get; }

    /// <summary>The value in years.</summary>
    public double TotalYears => TotalHours / HoursPerYear;

    /// <summary>Whether <see cref="TotalHours"/> counts the steps of a discrete-time chain.</summary>
    internal bool InSteps { get; init; }

    /// <summary>The same span as a simulated time.</summary>
    public static implicit operator Duration(Time time) => new(time.Picoseconds / 3.6e15);

    /// <summary>The same span, for a scenario's <see cref="Failures"/>.</summary>
    public static implicit operator RepairTime(Duration time) => new(time.Checked());

    /// <summary>This many hours, with no upper limit.</summary>
    public static Duration FromHours(double hours) => new(hours);

    /// <summary>Reads a span such as <c>20 years</c> or <c>1e5 h</c>.</summary>
    public static Duration Parse(string text) => new(LongSpellings.Hours(text));

    /// <summary>The value in years, hours or seconds, whichever reads best.</summary>
    public override string ToString() => TotalHours switch
    {
        _ when InSteps => string.Create(CultureInfo.InvariantCulture, $"{TotalHours:#,0.###} step{(TotalHours == 1 ? "" : "s")}"),
        HoursPerYear => "1 year",
        > HoursPerYear when double.IsInteger(TotalYears * 2) => string.Create(CultureInfo.InvariantCulture, $"{TotalYears:G6} years"),
        > 0 and < 0.1 => $"{LongUnits.Short(TotalHours * 3_600)} s",
        _ => $"{LongUnits.Short(TotalHours)} h",
    };

    /// <summary>The hours, if they can be asked about.</summary>
    internal double Checked() =>
        InSteps ? throw new InputException($"Only a discrete-time chain takes {this}. Give a time, such as 20.Years().")
        : TotalHours is 0 or (>= 1e-50 and <= 1e50) ? TotalHours
        : throw new InputException($"The time {LongUnits.Short(TotalHours)} cannot be used. Give 0, or a time from 1e-50 to 1e50.");
}
