namespace TrainNetLab.Dependability;

/// <summary>How often something happens, such as <c>1e-5.PerHour()</c>.</summary>
public readonly record struct Rate
{
    internal Rate(double eventsPerHour) => EventsPerHour = eventsPerHour;

    /// <summary>Never.</summary>
    public static Rate Zero => default;

    /// <summary>The value.</summary>
    public double EventsPerHour { get; private init; }

    /// <summary>The parameter that this rate is a multiple of. Sensitivity varies all rates of one name together.</summary>
    public string? Name { get; internal init; }

    /// <summary>For a measured rate, the ends of its interval, an hour.</summary>
    internal (double Low, double High)? Interval { get; private init; }

    /// <summary>The mean time between events, such as an MTBF.</summary>
    public Duration MeanTime => new(1 / EventsPerHour);

    /// <summary>The safety integrity level whose band holds this hazard rate: 4 below 1e-8 an hour, down to 0 for none.</summary>
    public int Sil => EventsPerHour switch { < 0 => 0, < 1e-8 => 4, < 1e-7 => 3, < 1e-6 => 2, < 1e-5 => 1, _ => 0 };

    /// <summary>The rate of something that takes this long on average: <c>Rate.Every(8.Hours())</c>.</summary>
    public static Rate Every(Duration meanTime) => new(1 / (meanTime.InSteps ? meanTime.Checked() : meanTime.TotalHours));

    /// <summary>Reads a rate such as <c>1e-5 /h</c>, <c>2 per year</c> or <c>344 FIT</c>.</summary>
    public static Rate Parse(string text) => new(LongSpellings.PerHour(text));

    /// <summary>The same rate, for a scenario's <see cref="Failures"/>.</summary>
    public static implicit operator FailureRate(Rate rate) => new(rate.EventsPerHour);

    /// <summary>
    /// A rate that a simulation measured. A chain's measures then come with the range that its interval gives them.
    /// </summary>
    public static implicit operator Rate(MeasuredRate rate) => rate is { PerHour: not double.NaN }
        ? new(rate.PerHour) { Name = rate.Name, Interval = (rate.Low, rate.High) }
        : throw new InputException(
            $"There is no rate of {rate?.Name ?? "null"}, since the run spent no time in which one could happen. "
            + "Run for longer, or give a rate of your own.");

    /// <summary>The same rate, as a named parameter.</summary>
    public Rate Named(string name) => this with { Name = name };

    /// <summary>The value an hour, to four digits.</summary>
    public override string ToString() => $"{LongUnits.Short(EventsPerHour)} /h";

    /// <summary>What is wrong with the rate, as a clause with its cure; or null.</summary>
    internal string? Fault() => EventsPerHour switch
    {
        0 or (>= 1e-100 and <= 1e100) => null,
        < 0 => "which is negative. A rate is 0 or more; leave out the diagonal of a generator matrix.",
        _ => "which is out of range. Give 0, or a rate from 1e-100 to 1e100.",
    };

    /// <summary>This rate under a name, if it can be a model's setting.</summary>
    internal Rate Setting(string name) =>
        Fault() is { } fault ? throw new InputException($"The rate of {name} is {this}, {fault}") : Named(name);

#pragma warning disable CS1591 // The operators mean what they say. A multiple keeps its name.
    public static Rate operator *(double factor, Rate rate) => rate.Scaled(value => factor * value);
    public static Rate operator *(Rate rate, double factor) => factor * rate;
    public static Rate operator /(Rate rate, double divisor) => rate.Scaled(value => value / divisor);
    public static Rate operator +(Rate a, Rate b) => new(a.EventsPerHour + b.EventsPerHour)
    {
        Name = a.Name == b.Name ? a.Name : null,
        Interval = (a.Interval ?? b.Interval) is null ? null : (a.Ends.Low + b.Ends.Low, a.Ends.High + b.Ends.High),
    };
#pragma warning restore CS1591

    private (double Low, double High) Ends => Interval ?? (EventsPerHour, EventsPerHour);

    private Rate Scaled(Func<double, double> scale) => this with
    {
        EventsPerHour = scale(EventsPerHour),
        Interval = Interval is var (low, high) ? (scale(low), scale(high)) : null,
    };
}
