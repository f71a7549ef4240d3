namespace TrainNetLab;

/// <summary>
/// The bare numbers of a <see cref="FlowResult"/>, of which a study can keep millions. Delays are NaN if nothing arrived.
/// </summary>
internal readonly struct FlowSummary(FlowResult flow)
{
    public long Sent { get; } = flow.Sent;

    public long NotSent { get; } = flow.NotSent;

    public long Received { get; } = flow.Received;

    public long Dropped { get; } = flow.Dropped;

    public long Late { get; } = flow.Late;

    public double ThroughputMbps { get; } = flow.ThroughputMbps;

    public double CompletionMs { get; } = flow.CompletionTime?.Mean ?? double.NaN;

    public double MeanUs { get; } = flow.Delay?.MeanMicroseconds ?? double.NaN;

    public Time Min { get; } = flow.Delay?.Min ?? default;

    public Time P50 { get; } = flow.Delay?.Percentile(50) ?? default;

    public Time P99 { get; } = flow.Delay?.Percentile(99) ?? default;

    public Time Max { get; } = flow.Delay?.Max ?? default;

    public Time? LongestGap { get; } = flow.LongestGap;

    public long Due => Sent + NotSent;

    public long Missing => Dropped + NotSent;
}
