using System.Text.Json.Serialization;

namespace TrainNetLab;

public sealed partial record Flow
{
    /// <summary>What each message's UDP data is drawn from, in place of one <see cref="Payload"/>.</summary>
    [JsonPropertyOrder(1)]
    public SizeDistribution? Payloads { get; init; }

    /// <summary>What each frame's size is drawn from, in place of one <see cref="Frame"/>.</summary>
    [JsonPropertyOrder(1)]
    public SizeDistribution? Frames { get; init; }

    /// <summary>What the time before each message is drawn from, in place of a <see cref="Period"/>.</summary>
    [JsonPropertyOrder(1)]
    public TimeDistribution? Gaps { get; init; }

    /// <summary>Each message is born up to this much after it is due, evenly drawn, and never before the one ahead of it.</summary>
    [JsonPropertyOrder(1)]
    public Time Jitter { get; init; }

    /// <summary>The times for which the source sends and rests in turn.</summary>
    [JsonPropertyOrder(1)]
    public OnOff? Bursts { get; init; }

    /// <summary>Compressed video, a message for each picture, in place of a period and a size.</summary>
    [JsonPropertyOrder(1)]
    public VideoSource? Video { get; init; }

    /// <summary>Recorded messages to replay, in place of a period.</summary>
    [JsonPropertyOrder(1)]
    public TrafficTrace? Trace { get; init; }

    /// <summary>
    /// Set in a plan if the sizes or the times vary in one of these ways. The payload or the frame is then the largest, and the period is
    /// the mean gap while the source is on.
    /// </summary>
    internal PlannedTraffic? Traffic { get; init; }

    internal bool HasOwnSizes => (Payloads ?? Frames) is not null || Video is not null || Trace?.Sizes.IsEmpty == false;

    internal bool HasOwnTimes => Gaps is not null || Trace is not null || Bursts is not null || Jitter != Time.Zero;

    /// <summary>
    /// With a random offset, a trace starts at a drawn place: how much of its time, and how many messages, lie before that.
    /// </summary>
    internal (long Time, int Messages) TraceStart(Func<string, RandomSource> random)
    {
        if (!RandomOffset || Trace is not { Repeat: { } repeat })
            return default;
        var place = random($"offset {PhaseOwner ?? Name}").Uniform(repeat);
        return (place.Picoseconds, Trace.Times.TakeWhile(time => time < place).Count());
    }

    /// <summary>A planned flow with its largest message, and nothing that varies.</summary>
    internal Flow Steady() => this with
    {
        Payloads = null,
        Frames = null,
        Gaps = null,
        Jitter = default,
        Bursts = null,
        Video = null,
        Trace = null,
        Traffic = null,
    };
}

/// <summary>A source that is on and off in turn, starting with on. While it is off, the time to its next message stands still.</summary>
/// <param name="On">How long it sends: a time, or a distribution.</param>
/// <param name="Off">How long it rests: a time, or a distribution.</param>
public sealed record OnOff(TimeDistribution On, TimeDistribution Off) : IWritten
{
    Origin IWritten.Origin { get; init; }
}

/// <summary>What the plan knows of a flow whose sizes or times vary.</summary>
/// <param name="LeastData">The smallest message.</param>
/// <param name="MeanData">The mean message.</param>
internal sealed record PlannedTraffic(long LeastData, long MeanData)
{
    public Sampler? Sizes { get; init; }

    public Sampler? Gaps { get; init; }

    public (Sampler On, Sampler Off)? Bursts { get; init; }

    /// <summary>For a reply, the flow whose times it follows.</summary>
    public Flow? Request { get; init; }

    /// <summary>The share of the time for which the source is on.</summary>
    public double Duty => Request?.Traffic?.Duty ?? (Bursts is var (on, off) ? on.Mean / ((double)on.Mean + off.Mean) : 1);
}
