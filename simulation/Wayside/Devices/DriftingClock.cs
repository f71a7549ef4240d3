namespace TrainNetLab.Wayside;

/// <summary>A device's own clock, which gains so many parts per million on the true time, or loses if they are negative.</summary>
internal readonly record struct DriftingClock(double Ppm)
{
    /// <summary>The drift between two clocks that RSSP-2's and SDTv2's checks of age allow for.</summary>
    public const int AllowedPpm = 1_000;

    private const double MostPpm = 100_000;

    /// <summary>What it reads at a true time.</summary>
    public Time At(Time now) => now + (now * (Ppm / 1e6));

    /// <summary>How long it truly takes to count out a span.</summary>
    public Time TrueLength(Time span) => span * (1 / (1 + (Ppm / 1e6)));

    /// <summary>The true time by which one of its time-outs has run out, whatever the rounding.</summary>
    public Time Expiry(Time timeout) => TrueLength(timeout) + 1.Nanoseconds();

    public static IEnumerable<Problem> Problems(string setting, double ppm) => Math.Abs(ppm) <= MostPpm
        ? []
        : [new Problem($"{setting} is {ppm}. Give parts per million, from -{MostPpm:N0} to {MostPpm:N0}.")];
}
