namespace TrainNetLab;

/// <summary>Equal frames that are born together, at most once a period.</summary>
/// <param name="Name">The flow that they belong to.</param>
/// <param name="Frames">How many are born together; infinite for traffic with no limit of its own.</param>
/// <param name="Period">The least time between births, in picoseconds.</param>
/// <param name="Bytes">The size of each frame.</param>
internal sealed record Burst(string Name, double Frames, double Period, double Bytes)
{
    /// <summary>For how many periods the arrival curve is the exact staircase. From there on it is the token bucket over it.</summary>
    public int ExactPeriods { get; init; } = 16;

    /// <summary>The fixed time from birth to the first server: the latency of a switch that sends.</summary>
    public double Lead { get; init; }

    /// <summary>Why the traffic has no limit, as a clause: "it is TCP".</summary>
    public string? WhyUnlimited { get; init; }

    /// <summary>How much closer than their periods jitter, or a correction of the sender's clock, can bring two births.</summary>
    public double Jitter { get; init; }

    /// <summary>If sizes vary, the smallest frame that can take the place of one of these.</summary>
    public double? LeastBytes { get; init; }

    /// <summary>For traffic that keeps to its period only in the long run, how far it can be ahead of it.</summary>
    public double Slack { get; init; }

    /// <summary>Token buckets that the births also keep to, in frames and frames a picosecond. Null for a plain periodic flow.</summary>
    public IReadOnlyList<(double Depth, double Rate)>? Peaks { get; init; }

    /// <summary>Where the births stand in the cycles of gates; null if that is not known, or of no use.</summary>
    public Timing? Timing { get; init; }
}

/// <summary>One frame of a message that is born at known readings of its sender's clock.</summary>
/// <param name="Route">The route that all of the message's frames take.</param>
/// <param name="Position">How many of them go before this one.</param>
/// <param name="Offset">The first birth.</param>
/// <param name="Period">The time between births.</param>
/// <param name="Priority">The flow's priority.</param>
internal sealed record Timing(int Route, int Position, long Offset, long Period, int Priority);
