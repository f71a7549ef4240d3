namespace TrainNetLab.Host;

/// <summary>A flow as <c>run</c> and <c>states</c> print it in JSON.</summary>
internal static class FlowReport
{
    /// <summary>Without a summary, the flow was not simulated, and all that can be known is whether nothing of it can arrive.</summary>
    public static object Of(string name, FlowSummary? flow, bool isCutOff = false) => new
    {
        Name = name,
        flow?.Sent,
        flow?.NotSent,
        Received = isCutOff ? 0 : flow?.Received,
        flow?.Dropped,
        flow?.Late,
        flow?.ThroughputMbps,
        LongestGapUs = flow?.LongestGap?.TotalMicroseconds,
        DelayUs = flow is { } known ? Delays(known) : null,
        CompletionMs = flow?.CompletionMs is double.NaN ? null : flow?.CompletionMs,
    };

    public static object? Delays(DelayDistribution? delay) => delay is null ? null
        : Delays(delay.Min, delay.MeanMicroseconds, delay.Percentile(50), delay.Percentile(99), delay.Max);

    public static object? Delays(FlowSummary flow) =>
        flow.Received == 0 ? null : Delays(flow.Min, flow.MeanUs, flow.P50, flow.P99, flow.Max);

    private static object Delays(Time min, double mean, Time p50, Time p99, Time max) => new
    {
        Min = min.TotalMicroseconds,
        Mean = mean,
        P50 = p50.TotalMicroseconds,
        P99 = p99.TotalMicroseconds,
        Max = max.TotalMicroseconds,
    };
}
