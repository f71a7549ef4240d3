namespace TrainNetLab;

/// <summary>
/// What became of a flow at one of its destinations. Counts are summed over replications, and times are the worst of any.
/// </summary>
public sealed record DestinationResult
{
    internal DestinationResult(string flow, string node) => (Flow, Node) = (flow, node);

    /// <summary>The flow's name.</summary>
    public string Flow { get; }

    /// <summary>The destination's name.</summary>
    public string Node { get; }

    /// <summary>How many messages arrived.</summary>
    public long Received { get; internal init; }

    /// <summary>How many were sent and lost.</summary>
    public long Dropped { get; internal init; }

    /// <summary>How many frames arrived again, as they do through a loop. The copies of a replicated flow do not count.</summary>
    public long Duplicated { get; internal init; }

    /// <summary>How many messages arrived after one that was born later.</summary>
    public long OutOfOrder { get; internal init; }

    /// <summary>The longest time between two deliveries; null if no replication had two.</summary>
    public Time? LongestGap { get; internal init; }

    /// <summary>If an outage was still losing its messages when the run ended, for how long nothing had arrived.</summary>
    public Time? SilentAtEnd { get; internal init; }

    /// <summary>The mean delay; null if nothing arrived.</summary>
    public Time? MeanDelay { get; internal init; }

    /// <summary>The largest delay; null if nothing arrived.</summary>
    public Time? MaxDelay { get; internal init; }

    /// <summary>How many arrived after the flow's deadline.</summary>
    public long Late { get; internal init; }

    /// <summary>The delays of all replications together; null if nothing arrived.</summary>
    public DelayDistribution? Delay { get; internal init; }

    /// <summary>Each replication's mean delay, in µs.</summary>
    public Estimate MeanDelays { get; internal init; } = null!;

    /// <summary>Each replication's largest delay, in µs.</summary>
    public Estimate MaxDelays { get; internal init; } = null!;

    internal IReadOnlyList<Table> Tables => [ResultTables.DelaysAtDestinations($"{Flow} at {Node}", [this])];
}

/// <summary>The measures of each destination and the losses over time, merged over the runs so far.</summary>
internal sealed class DestinationTotals
{
    private readonly (int Series, string Node)[] sinks;
    private readonly ILookup<int, int> sinksOf;
    private readonly int[] shared;
    private readonly Sums[] sums;
    private readonly List<double>[] gaps;
    private readonly long[] longestGaps;
    private readonly SortedDictionary<int, long>?[] losses;

    /// <summary>Null for a sink whose flow has no other, and whose delays are thus the flow's.</summary>
    private readonly OwnDelays?[] own;

    public DestinationTotals(Plan plan)
    {
        sinks = [.. DestinationCounters.SinksOf(plan).All.Where(sink => !plan.Series[sink.Series].IsShared)];
        sinksOf = Enumerable.Range(0, sinks.Length).ToLookup(sink => sinks[sink].Series);
        shared = [.. Enumerable.Range(0, plan.Series.Length).Where(series => plan.Series[series].IsShared)];
        sums = [.. sinks.Select(_ => new Sums { Delays = TimeBin.Empty })];
        (gaps, longestGaps) = ([.. plan.Series.Select(_ => new List<double>())], new long[plan.Series.Length]);
        losses = new SortedDictionary<int, long>[plan.Series.Length];
        own = [.. sinks.Select(sink => sinksOf[sink.Series].Count() > 1 ? new OwnDelays([], [], []) : null)];
    }

    public void Add(ArraySegment<byte> bytes)
    {
        var details = new NumberReader(bytes);
        long[] longest = new long[gaps.Length];
        for (int index = 0; index < sinks.Length; index++)
        {
            int series = sinks[index].Series;
            ref var sum = ref sums[index];
            long gap = details.Next();
            (longest[series], sum.Gap, sum.Silence) = (Math.Max(longest[series], gap), Math.Max(sum.Gap, gap),
                Math.Max(sum.Silence, details.Next()));
            sum.Dropped += details.Next();
            sum.Duplicated += details.Next();
            sum.OutOfOrder += details.Next();
            var delays = TimeBin.Read(ref details);
            sum.Delays.Add(delays);
            own[index]?.Means.Add(delays.Mean / 1e6);
            own[index]?.Maxima.Add(delays.Count == 0 ? double.NaN : delays.Max / 1e6);
        }
        foreach (int series in shared)
            longest[series] = details.Next();
        for (int series = 0; series < longest.Length; series++)
        {
            long gap = longest[series];
            gaps[series].Add(GapOf(gap)?.TotalMicroseconds ?? double.NaN);
            longestGaps[series] = Math.Max(longestGaps[series], gap);
        }
        var sections = RunBytes.Reader(bytes[details.Position..]).ReadSections();
        foreach (var (sink, bucket, count) in sections[DestinationCounters.BucketsSection])
            own[sink]!.Buckets[bucket] = own[sink]!.Buckets.GetValueOrDefault(bucket) + count;
        foreach (var (sink, _, count) in sections[DestinationCounters.LateSection])
            sums[sink].Late += count;
        foreach (var (bin, series, count) in sections[FlowCounters.LossesSection])
            (losses[series] ??= [])[bin] = losses[series]!.GetValueOrDefault(bin) + count;
    }

    /// <summary>Completes a series' result. A control loop's gaps are those of its commands, so they come from another series.</summary>
    public void Fill(FlowResult flow, int series, int gapsFrom)
    {
        (flow.LongestGap, flow.MaxGap) = (GapOf(longestGaps[gapsFrom]), Estimate.SoFar(gaps[gapsFrom], "µs"));
        flow.LossOverTime = [.. losses[series]?.Select(bin => (flow.BinWidth * bin.Key, flow.BinWidth * (bin.Key + 1), bin.Value)) ?? []];
        flow.Destinations =
        [
            .. from index in sinksOf[series]
               let sum = sums[index]
               let mine = own[index]
               let delay = mine is null ? flow.Delay : sum.Delays.Count == 0 ? null : new DelayDistribution(sum.Delays, mine.Buckets)
               select new DestinationResult(flow.Name, sinks[index].Node)
               {
                   Received = delay?.Count ?? 0,
                   Dropped = sum.Dropped,
                   Duplicated = sum.Duplicated,
                   OutOfOrder = sum.OutOfOrder,
                   LongestGap = GapOf(sum.Gap),
                   SilentAtEnd = sum.Silence == 0 ? null : new Time(sum.Silence),
                   MeanDelay = delay?.Mean,
                   MaxDelay = delay?.Max,
                   Late = mine is null ? flow.Late : sum.Late,
                   Delay = delay,
                   MeanDelays = mine is null ? flow.MeanDelay : new Estimate(mine.Means, "µs"),
                   MaxDelays = mine is null ? flow.MaxDelay : new Estimate(mine.Maxima, "µs"),
               },
        ];
    }

    private static Time? GapOf(long written) => written == 0 ? null : new Time(written - 1);

    private struct Sums
    {
        public TimeBin Delays;
        public long Gap, Silence, Dropped, Duplicated, OutOfOrder, Late;
    }

    private sealed record OwnDelays(Dictionary<int, long> Buckets, List<double> Means, List<double> Maxima);
}
