using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>The families of distributions that sizes and times can be drawn from.</summary>
public enum DistributionKind
{
    /// <summary>Every value from the min to the max is equally likely.</summary>
    Uniform,

    /// <summary>Gaussian, with a mean and a deviation.</summary>
    Normal,

    /// <summary>Its logarithm is normal. The mean and the deviation are those of the values themselves.</summary>
    LogNormal,

    /// <summary>Memoryless, with a mean.</summary>
    Exponential,

    /// <summary>Heavy-tailed, with a shape, and a min or a mean.</summary>
    Pareto,

    /// <summary>One of the listed values, each as often as its weight says.</summary>
    Empirical,
}

/// <summary>
/// What a quantity is drawn from. A min and a max cut the distribution off: what lies outside them is left out, not piled up at the ends.
/// </summary>
public abstract record QuantityDistribution<T> : IWritten where T : struct
{
    private protected QuantityDistribution(DistributionKind distribution) => Distribution = distribution;

    /// <summary>The family.</summary>
    public DistributionKind Distribution { get; init; }

    /// <summary>The smallest value. For a Pareto distribution, it is the scale.</summary>
    public T? Min { get; init; }

    /// <summary>The largest value.</summary>
    public T? Max { get; init; }

    /// <summary>The mean, before the distribution is cut off.</summary>
    public T? Mean { get; init; }

    /// <summary>The standard deviation, before the distribution is cut off.</summary>
    public T? Deviation { get; init; }

    /// <summary>A Pareto distribution's tail index. Its variance is infinite up to 2, and its mean up to 1.</summary>
    public double? Shape { get; init; }

    /// <summary>An empirical distribution's values.</summary>
    public ImmutableArray<T> Values { get; init; } = [];

    /// <summary>How often each of the values comes, in any scale. Without weights, all are equally likely.</summary>
    public ImmutableArray<double> Weights { get; init; } = [];

    Origin IWritten.Origin { get; init; }

    /// <summary>Such as <c>uniform, min 100 B, max 1.4 kB</c>.</summary>
    public sealed override string ToString()
    {
        (string Key, object? Value)[] settings = [("mean", Mean), ("deviation", Deviation), ("shape", Shape), ("min", Min), ("max", Max)];
        return Values is { IsDefault: false } and [var only] ? $"{only}" : string.Join(", ", settings
            .Where(setting => setting.Value is not null)
            .Select(setting => FormattableString.Invariant($"{setting.Key} {setting.Value}"))
            .Prepend(Values.IsDefaultOrEmpty ? Keys.Of($"{Distribution}") : $"one of {Values.Length:N0} values"));
    }
}

/// <summary>What sizes are drawn from: <c>new(DistributionKind.Uniform) { Min = 100.Bytes(), Max = 1400.Bytes() }</c>.</summary>
public sealed record SizeDistribution : QuantityDistribution<Size>
{
    /// <summary>A distribution of some family, whose settings are still to be given.</summary>
    public SizeDistribution(DistributionKind distribution) : base(distribution)
    {
    }
}

/// <summary>What times are drawn from: <c>new(DistributionKind.Exponential) { Mean = 1.Milliseconds() }</c>.</summary>
public sealed record TimeDistribution : QuantityDistribution<Time>
{
    /// <summary>A distribution of some family, whose settings are still to be given.</summary>
    public TimeDistribution(DistributionKind distribution) : base(distribution)
    {
    }

    /// <summary>Always the same time.</summary>
    public static implicit operator TimeDistribution(Time time) => FromTime(time);

    /// <summary>Always the same time.</summary>
    public static TimeDistribution FromTime(Time time) => new(DistributionKind.Empirical) { Values = [time] };
}
