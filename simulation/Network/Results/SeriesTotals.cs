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
    private long sent, notSent, late, data;

    public Series Series => series;

    public void Add(ref NumberReader run)
    {
        var whole = AddSums(ref run);
        means.Add(whole.Mean / 1e6);
        maxima.Add(whole.Count == 0 ? double.NaN : whole.Max / 1e6);
    }

    /// <summary>Writes the runs so far as if they were one, and then the values of each.</summary>
    public void WriteMerged(BinaryWriter writer)
    {
        var numbers = new NumberWriter(writer, stackalloc byte[1024]);
        numbers.WriteAll(sent, late, data);
        numbers.WriteAll(drops.AsSpan(0, FlowCounters.BaseCauses));
        foreach (ref var bin in bins.AsSpan())
            bin.Write(ref numbers);
        var (first, end) = all.Count == 0 ? (0, 0) : (DelayBuckets.Of(all.Min), DelayBuckets.Of(all.Max) + 1);
        numbers.WriteAll(first, end - first);
        for (int bucket = first; bucket < end; bucket++)
            numbers.Write(buckets.GetValueOrDefault(bucket));
        numbers.Flush();
        writer.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(means)));
        writer.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(maxima)));
    }

    public void AddMerged(ref NumberReader merged, int runs)
    {
        AddSums(ref merged);
        means.AddRange(MemoryMarshal.Cast<byte, double>(merged.Take(runs * sizeof(double))));
        maxima.AddRange(MemoryMarshal.Cast<byte, double>(merged.Take(runs * sizeof(double))));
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
        ThroughputMbps = data * 8.0 / 1e6 / counted.TotalSeconds / means.Count,
        Delay = all.Count == 0 ? null : new DelayDistribution(all, buckets),
        MeanDelay = Estimate.SoFar(means, "µs"),
        MaxDelay = Estimate.SoFar(maxima, "µs"),
        CompletionTime = completion is null ? null : new Estimate(completion.maxima.Select(time => time / 1e3), "ms"),
        Timeline = [.. bins.Index().Where(bin => bin.Item.Count > 0).Select(bin => (binWidth * bin.Index, bin.Item))],
        BinWidth = binWidth,
    };

    /// <summary>Adds counts, bins and buckets, and returns all their delays as one bin.</summary>
    private TimeBin AddSums(ref NumberReader run)
    {
        sent += run.Next();
        late += run.Next();
        data += run.Next();
        foreach (ref long count in drops.AsSpan(0, FlowCounters.BaseCauses))
            count += run.Next();
        var whole = TimeBin.Empty;
        for (int bin = 0; (bin += run.SkipZeros(bins.Length - bin)) < bins.Length; bin++)
        {
            var read = TimeBin.Read(ref run);
            bins[bin].Add(read);
            whole.Add(read);
        }
        all.Add(whole);
        for (int bucket = (int)run.Next(), end = bucket + (int)run.Next(); (bucket += run.SkipZeros(end - bucket)) < end; bucket++)
            CollectionsMarshal.GetValueRefOrAddDefault(buckets, bucket, out _) += run.Next();
        return whole;
    }
}
