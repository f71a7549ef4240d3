using System.Runtime.InteropServices;

namespace TrainNetLab;

/// <summary>One series, merged over the runs so far.</summary>
internal sealed class SeriesTotals(Series series, int binCount, Time binWidth, Time counted)
{
    private readonly TimeBin[] bins = [.. Enumerable.Repeat(TimeBin.Empty, binCount)];
    private readonly Dictionary<int, long> buckets = [];
    private readonly long[] drops = new long[FlowCounters.Causes];
    private readonly List<double> means = [], maxima = [];
    private TimeBin all = TimeBin.Empty;
    private long sent, notSent, late;
    private double data;

    public Series Series => series;

    public void Add(BinaryReader run)
    {
        sent += run.Next();
        late += run.Next();
        data += run.Next();
        foreach (ref long count in drops.AsSpan(0, FlowCounters.BaseCauses))
            count += run.Next();
        var whole = TimeBin.Empty;
        foreach (ref var bin in bins.AsSpan())
        {
            var read = TimeBin.Read(run);
            bin.Add(read);
            whole.Add(read);
        }
        all.Add(whole);
        means.Add(whole.Mean / 1e6);
        maxima.Add(whole.Count == 0 ? double.NaN : whole.Max / 1e6);
        for (int bucket = (int)run.Next(), end = bucket + (int)run.Next(); bucket < end; bucket++)
        {
            if (run.Next() is > 0 and var count)
                CollectionsMarshal.GetValueRefOrAddDefault(buckets, bucket, out _) += count;
        }
    }

    public void AddNotSent(long count) => notSent += count;

    public void AddDrops(DropCause cause, long count) => drops[(int)cause] += count;

    public FlowResult Build(SeriesTotals? completion) => new()
    {
        Name = series.Name,
        Series = series,
        Deadline = series.Deadline,
        Sent = sent,
        NotSent = notSent,
        Received = all.Count,
        Dropped = series.Kind == SeriesKind.Loop ? sent - all.Count : drops.Sum(),
        Drops = Enum.GetValues<DropCause>().ToDictionary(cause => cause, cause => drops[(int)cause]),
        Late = late,
        ThroughputMbps = data * 8 / 1e6 / counted.TotalSeconds / means.Count,
        Delay = all.Count == 0 ? null : new DelayDistribution(all, buckets),
        MeanDelay = new Estimate(means, "µs"),
        MaxDelay = new Estimate(maxima, "µs"),
        CompletionTime = completion is null ? null : new Estimate(completion.maxima.Select(time => time / 1e3), "ms"),
        Timeline = [.. bins.Index().Where(bin => bin.Item.Count > 0).Select(bin => (binWidth * bin.Index, bin.Item))],
        BinWidth = binWidth,
    };
}
