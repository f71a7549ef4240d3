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

    public static object? Delays(FlowSummary flow) => flow.Received == 0 ? null : new
    {
        Min = flow.Min.TotalMicroseconds,
        Mean = flow.MeanUs,
        P50 = flow.P50.TotalMicroseconds,
        P99 = flow.P99.TotalMicroseconds,
        Max = flow.Max.TotalMicroseconds,
    };
}
