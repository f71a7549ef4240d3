using System.Globalization;
using MathNet.Numerics.Distributions;

namespace TrainNetLab;

/// <summary>A measure's mean over replications, with its 95% Student-t interval.</summary>
public sealed class Estimate
{
    private readonly List<double> values;
    private readonly int count;

    /// <summary>Estimates from one value for each replication, in their order. NaN marks a replication that gave none.</summary>
    public Estimate(IEnumerable<double> values, string unit = "") : this(unit, [.. values])
    {
    }

    private Estimate(string unit, List<double> values) => (this.values, count, Unit) = (values, values.Count, unit);

    /// <summary>Each replication's value.</summary>
    public IReadOnlyList<double> Values => field ??= [.. values.Take(count)];

    /// <summary>The unit of the values, such as <c>µs</c>; empty for a count or a ratio.</summary>
    public string Unit { get; }

    /// <summary>The mean of the values; NaN if there are none.</summary>
    public double Mean => Summary.Mean;

    /// <summary>Half the width of the 95% interval; null from a single replication.</summary>
    public double? HalfWidth => Summary.HalfWidth;

    /// <summary>Whether the whole interval lies to one side of zero, as it does for a significant difference.</summary>
    public bool ExcludesZero => Math.Abs(Mean) > HalfWidth;

    private Interval Summary => field ??= Summarise([.. values.Take(count).Where(value => !double.IsNaN(value))]);

    /// <summary>The paired difference, replication by replication. On common random numbers its interval is narrow.</summary>
    public static Estimate operator -(Estimate a, Estimate b) =>
        a.Values.Count == b.Values.Count && a.Unit == b.Unit
            ? new Estimate(a.Values.Zip(b.Values, (x, y) => x - y), a.Unit)
            : throw new InputException(
                $"Cannot pair {a.Values.Count} replications in \"{a.Unit}\" with {b.Values.Count} in \"{b.Unit}\". "
                + "Compare the same measure, run with the same number of replications.");

    /// <summary>The mean and half-width with their unit, to the digits that the interval supports.</summary>
    public override string ToString() => $"{Digits()} {Unit}".TrimEnd();

    /// <summary>
    /// Estimates from what a list holds now, which may only be added to. A result has thousands of estimates, and few are ever read.
    /// </summary>
    internal static Estimate SoFar(List<double> values, string unit) => new(unit, values);

    /// <summary>The mean and half-width without a unit. The half-width has two significant digits, and the mean ends with it.</summary>
    internal string Digits()
    {
        if (HalfWidth is not (> 0 and var halfWidth) || !double.IsFinite(halfWidth))
            return Figures.Text(Mean) + (HalfWidth == 0 ? " ± 0" : "");
        if (halfWidth < 1e-7)
            return string.Create(CultureInfo.InvariantCulture, $"{Figures.Text(Mean)} ± {halfWidth:0.0e0}");
        string format = $"N{Figures.DecimalsFor(halfWidth, significant: 2)}";
        return $"{Mean.ToString(format, CultureInfo.InvariantCulture)} ± {halfWidth.ToString(format, CultureInfo.InvariantCulture)}";
    }

    private static Interval Summarise(double[] known)
    {
        double mean = known.Length == 0 ? double.NaN : known[0] + (known.Sum(value => value - known[0]) / known.Length);
        if (known.Length < 2)
            return new Interval(mean, null);
        double variance = known.Sum(value => (value - mean) * (value - mean)) / (known.Length - 1);
        // The quantile is rounded, because its last bits come from the platform's exp and log.
        double quantile = Math.Round(StudentT.InvCDF(0, 1, known.Length - 1, 0.975), 7);
        return new Interval(mean, quantile * Math.Sqrt(variance / known.Length));
    }

    private sealed record Interval(double Mean, double? HalfWidth);
}
