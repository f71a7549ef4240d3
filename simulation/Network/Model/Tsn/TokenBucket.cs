using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>A token bucket that counts the bytes of frames, without preamble and gap. It is full at first.</summary>
/// <param name="Rate">How fast it fills.</param>
/// <param name="Burst">How much it holds.</param>
public sealed record TokenBucket(BitRate Rate, Size Burst) : IWritten
{
    Origin IWritten.Origin { get; init; }
}

public sealed partial record Flow
{
    /// <summary>An asynchronous shaper at each switch, after IEEE 802.1Qcr: no frame leaves before this bucket has tokens for it.</summary>
    [JsonPropertyOrder(2)]
    public TokenBucket? Regulate { get; init; }

    /// <summary>A meter at the first switch, after IEEE 802.1Qci: a frame that finds too few tokens in this bucket is dropped.</summary>
    [JsonPropertyOrder(2)]
    public TokenBucket? Police { get; init; }

    /// <summary>
    /// For the extra messages of a babbling sender, the name of the flow that they pass for, and whose buckets they drain.
    /// </summary>
    internal string? Imitates { get; init; }

    /// <summary>The fault during which this flow sends; null for any flow but a babbling sender's.</summary>
    internal Outage? Babbling { get; init; }

    /// <summary>The stream for which switches take its frames.</summary>
    internal string Stream => Imitates ?? Name;
}
