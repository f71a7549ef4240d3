using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>
/// Compressed video: a group of I, P and B pictures that repeats. Each picture is one message, whose frames leave at once.
/// </summary>
/// <param name="Rate">The mean rate of the pictures' data, without headers.</param>
public sealed record VideoSource(BitRate Rate) : IWritten
{
    internal const string Kinds = "IPB";

    /// <summary>The pictures in a second.</summary>
    public double Fps { get; init; } = 25;

    /// <summary>The group of pictures, in the order in which they are sent.</summary>
    public string Group { get; init; } = "IBBPBBPBBPBB";

    /// <summary>The mean sizes of an I, a P and a B picture, relative to each other.</summary>
    public ImmutableArray<double> Weights { get; init; } = DefaultWeights;

    /// <summary>Each picture's size is drawn evenly within this share above and below the mean of its kind, such as 0.2.</summary>
    public double Variation { get; init; }

    Origin IWritten.Origin { get; init; }

    internal Time Period => new((long)Math.Round(Time.PerSecond / Fps));

    private static ImmutableArray<double> DefaultWeights { get; } = [6, 2, 1];

    /// <summary>The least and the most bytes of each picture of the group.</summary>
    internal (long Least, long Most)[] Pictures()
    {
        double[] weights = [.. Group.Select(kind => Weights[Kinds.IndexOf(kind, StringComparison.OrdinalIgnoreCase)])];
        double unit = Rate.BitsPerSecond / 8.0 / Fps / weights.Average();
        return
        [
            .. from weight in weights
               let mean = Math.Round(Math.Min(weight * unit, Limits.Transfer))
               let spread = Math.Floor(mean * Variation)
               select ((long)(mean - spread), (long)(mean + spread)),
        ];
    }
}
