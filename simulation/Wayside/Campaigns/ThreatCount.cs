using System.Text.Json.Serialization;
using MathNet.Numerics.Distributions;

namespace TrainNetLab.Wayside;

/// <summary>What came of the faults of one threat. Each fault is counted in exactly one of the three outcomes.</summary>
public sealed record ThreatCount
{
    [JsonConstructor]
    internal ThreatCount(Threat threat, long detected, long harmless, long undetected) =>
        (Threat, Detected, Harmless, Undetected) = (threat, detected, harmless, undetected);

    /// <summary>The threat.</summary>
    [JsonInclude]
    public Threat Threat { get; internal init; }

    /// <summary>The protocol reported an error, and the application used nothing wrong.</summary>
    [JsonInclude]
    public long Detected { get; internal init; }

    /// <summary>The protocol reported nothing, and the application got right data in time.</summary>
    [JsonInclude]
    public long Harmless { get; internal init; }

    /// <summary>The application accepted wrong, repeated, re-ordered or late data, or held data for too long.</summary>
    [JsonInclude]
    public long Undetected { get; internal init; }

    /// <summary>How many faults were injected.</summary>
    public long Injected => Detected + Harmless + Undetected;

    /// <summary>The one-sided 95% Clopper–Pearson limit on the share of such faults that go undetected.</summary>
    public double UpperLimit => LimitOf(Undetected, Injected);

    internal static double LimitOf(long undetected, long injected, double risk = 0.05) => undetected == injected ? 1
        : undetected == 0 ? 1 - PortableMath.Exp(PortableMath.Log(risk) / injected)
        : Beta.InvCDF(undetected + 1, injected - undetected, 1 - risk);

    internal static (double Low, double High) IntervalOf(long undetected, long injected) =>
        (1 - LimitOf(injected - undetected, injected, risk: 0.025), LimitOf(undetected, injected, risk: 0.025));
}
