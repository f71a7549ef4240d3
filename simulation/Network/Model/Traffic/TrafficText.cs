namespace TrainNetLab;

/// <summary>A planned flow's sizes and times in a few words, for tables.</summary>
internal static class TrafficText
{
    public static string Sizes(Flow flow) => (flow.Payloads ?? flow.Frames)?.ToString()
        ?? $"{new Size(flow.Traffic!.LeastData)} to {flow.Payload ?? flow.Frame}, mean {new Size(flow.Traffic.MeanData)}";

    public static string Times(Flow flow) => flow switch
    {
        { Video: { } video } => FormattableString.Invariant($"as video of {video.Rate} at {video.Fps} fps"),
        { Trace: { } trace } => $"as traced: {trace}",
        { Gaps: { } gaps } => $"after gaps: {gaps}",
        { Arrivals: Arrivals.Poisson } => $"at random, each {flow.Period} on average",
        _ => $"each {flow.Period}",
    }
        + (flow.Bursts is var (on, off) ? $"; on: {on}; off: {off}" : "")
        + (flow.Jitter == Time.Zero ? "" : $"; up to {flow.Jitter} late");
}
