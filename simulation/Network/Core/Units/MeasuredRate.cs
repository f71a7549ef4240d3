using MathNet.Numerics.Distributions;

namespace TrainNetLab;

/// <summary>How often something happened in a simulation, with its 95% interval. A Markov chain takes it as a rate.</summary>
public sealed class MeasuredRate
{
    internal MeasuredRate(string name, double perHour, double low, double high) =>
        (Name, PerHour, Low, High) = (name, perHour, low, high);

    /// <summary>What was counted.</summary>
    public string Name { get; }

    /// <summary>The events an hour; NaN if no time was spent in which one could happen.</summary>
    public double PerHour { get; }

    /// <summary>The lower end of the interval, an hour.</summary>
    public double Low { get; }

    /// <summary>The upper end of the interval, an hour. It is above zero even if nothing happened.</summary>
    public double High { get; }

    /// <summary>The rate and its interval.</summary>
    public override string ToString() => double.IsNaN(PerHour)
        ? "not measured"
        : $"{Figures.Text(PerHour)} /h ({Figures.Text(Low)} to {Figures.Text(High)})";

    /// <summary>
    /// Garwood's exact interval for a Poisson count. Events that come in bunches vary more than that, so where the spread between
    /// replications gives a wider interval, that counts.
    /// </summary>
    internal static MeasuredRate Of(string name, IReadOnlyList<(long Events, Time Exposure)> runs)
    {
        double events = runs.Sum(run => run.Events), hours = runs.Sum(run => Hours(run.Exposure));
        if (hours == 0)
            return new(name, double.NaN, double.NaN, double.NaN);
        double rate = events / hours;
        double spread = (new Estimate(runs.Select(run => run.Events - (rate * Hours(run.Exposure)))).HalfWidth ?? 0) * runs.Count;
        double low = events == 0 ? 0 : Math.Min(Quantile(events, 0.025), Math.Max(0, events - spread));
        return new(name, rate, low / hours, Math.Max(Quantile(events + 1, 0.975), events + spread) / hours);

        static double Hours(Time time) => time.TotalSeconds / 3600;

        // Rounded, because its last bits come from the platform's exp and log.
        static double Quantile(double shape, double share) => Math.Round(Gamma.InvCDF(shape, 1, share), 7);
    }
}
