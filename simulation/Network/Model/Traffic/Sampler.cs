using MathNet.Numerics.Distributions;

namespace TrainNetLab;

/// <summary>Draws from a distribution, in its quantity's smallest unit. The draws are the same on every platform.</summary>
internal sealed class Sampler
{
    private readonly DistributionKind kind;
    private readonly long[] values;
    private readonly double[] cumulative;

    // For the normal families, the mean and deviation of the underlying normal. Else the mean or the Pareto shape, and nothing.
    private readonly double centre, spread;

    private Sampler(DistributionKind kind, long least, long most, (double, double) parameters, long[] values, double[] weights)
    {
        (this.kind, Least, Most, (centre, spread), this.values) = (kind, least, most, parameters, values);
        cumulative = [.. weights];
        for (int i = 1; i < cumulative.Length; i++)
            cumulative[i] += cumulative[i - 1];
        (Kept, double mean) = kind switch
        {
            DistributionKind.Empirical => (1, values.Zip(weights, (value, weight) => value * (weight / cumulative[^1])).Sum()),
            _ when least == most => (1, least),
            DistributionKind.Uniform => (1, (least / 2.0) + (most / 2.0)),
            DistributionKind.Normal => NormalMoments(),
            DistributionKind.LogNormal => LogNormalMoments(),
            DistributionKind.Exponential => (1, ExponentialMean()),
            _ => (1, ParetoMean()),
        };
        // The platform's last bits vary, and a random offset is drawn within the mean.
        Mean = double.IsFinite(mean) ? Math.Clamp((long)Math.Round((double)(decimal)(float)Math.Clamp(mean, 0, most)), least, most) : least;
    }

    public long Least { get; }

    public long Most { get; }

    /// <summary>The mean of the draws, to seven digits.</summary>
    public long Mean { get; }

    /// <summary>The share of tries that fall between the least and the most. The others are made again.</summary>
    public double Kept { get; }

    /// <summary>For a distribution that has passed its rules, within what the quantity allows.</summary>
    public static Sampler Of<T>(QuantityDistribution<T> given, long least, long most) where T : struct, IQuantity<T>
    {
        double mean = given.Mean?.Count ?? 0, deviation = given.Deviation?.Count ?? 0, shape = given.Shape ?? 0;
        (least, most) = (given.Min?.Count ?? least, given.Max?.Count ?? most);
        switch (given.Distribution)
        {
            case DistributionKind.Empirical:
                var possible = given.Values.Select((value, i) => (value.Count, Weight: given.Weights.IsEmpty ? 1 : given.Weights[i]))
                    .Where(value => value.Weight > 0).ToList();
                long[] values = [.. possible.Select(value => value.Count)];
                return new(given.Distribution, values.Min(), values.Max(), default, values, [.. possible.Select(value => value.Weight)]);
            case DistributionKind.LogNormal:
                double variance = PortableMath.Log(1 + (deviation / mean * (deviation / mean)));
                return new(given.Distribution, least, most, (PortableMath.Log(mean) - (variance / 2), Math.Sqrt(variance)), [], []);
            case DistributionKind.Pareto:
                long scale = given.Min?.Count ?? Math.Max(Math.Max(1, least), (long)Math.Round(mean * (shape - 1) / shape));
                return new(given.Distribution, Math.Min(scale, most), most, (shape, 0), [], []);
            default:
                return new(given.Distribution, least, most, (mean, deviation), [], []);
        }
    }

    public long Draw(RandomSource random)
    {
        if (Least == Most)
            return Least;
        if (kind == DistributionKind.Uniform)
            return Least + random.Below(Most - Least + 1);
        if (kind == DistributionKind.Empirical)
        {
            int place = Array.BinarySearch(cumulative, random.Uniform() * cumulative[^1]);
            return values[Math.Min(place < 0 ? ~place : place + 1, values.Length - 1)];
        }
        double value = kind switch
        {
            DistributionKind.Exponential => Least + CutExponential(random, centre, Most - Least),
            // The logarithm of a Pareto variable is exponential.
            DistributionKind.Pareto => Least * PortableMath.Exp(CutExponential(random, 1 / centre, PortableMath.Log((double)Most / Least))),
            _ => CutNormal(random),
        };
        return Math.Clamp((long)Math.Round(value), Least, Most);
    }

    private static double CutExponential(RandomSource random, double mean, double most) =>
        -mean * PortableMath.Log(1 - (random.Uniform() * (1 - PortableMath.Exp(-most / mean))));

    /// <summary>Marsaglia's polar method, repeated until the value is in range.</summary>
    private double CutNormal(RandomSource random)
    {
        while (true)
        {
            double x = (2 * random.Uniform()) - 1, y = (2 * random.Uniform()) - 1, square = (x * x) + (y * y);
            if (square is 0 or >= 1)
                continue;
            double value = centre + (spread * x * Math.Sqrt(-2 * PortableMath.Log(square) / square));
            value = kind == DistributionKind.LogNormal ? PortableMath.Exp(value) : value;
            if (value >= Least && value <= Most)
                return value;
        }
    }

    private (double Kept, double Mean) NormalMoments()
    {
        double low = (Least - centre) / spread, high = (Most - centre) / spread, kept = Between(low, high);
        return (kept, centre + (spread * (Normal.PDF(0, 1, low) - Normal.PDF(0, 1, high)) / kept));
    }

    private (double Kept, double Mean) LogNormalMoments()
    {
        double low = (PortableMath.Log(Least) - centre) / spread, high = (PortableMath.Log(Most) - centre) / spread;
        double kept = Between(low, high);
        return (kept, PortableMath.Exp(centre + (spread * spread / 2)) * Between(low - spread, high - spread) / kept);
    }

    private static double Between(double low, double high) => Normal.CDF(0, 1, high) - Normal.CDF(0, 1, low);

    private double ExponentialMean() => Least + centre - ((Most - Least) / (PortableMath.Exp((Most - Least) / centre) - 1));

    private double ParetoMean()
    {
        double range = PortableMath.Log((double)Most / Least), excess = centre - 1;
        double integral = Math.Abs(excess) < 1e-6 ? range : (1 - PortableMath.Exp(-excess * range)) / excess;
        return Least * centre * integral / (1 - PortableMath.Exp(-centre * range));
    }
}
