namespace TrainNetLab;

/// <summary>The delays of a flow, pooled over replications. Minimum, mean and maximum are exact; percentiles are within 1%.</summary>
public sealed class DelayDistribution
{
    private readonly TimeBin all;

    internal DelayDistribution(TimeBin all, IEnumerable<KeyValuePair<int, long>> buckets)
    {
        this.all = all;
        Histogram = [.. buckets.OrderBy(bucket => bucket.Key).Select(bucket => (
            new Time(Math.Max(all.Min, DelayBuckets.Start(bucket.Key))),
            new Time(Math.Min(all.Max, DelayBuckets.Start(bucket.Key + 1) - 1)),
            bucket.Value))];
    }

    /// <summary>How many delays there are.</summary>
    public long Count => all.Count;

    /// <summary>The smallest delay.</summary>
    public Time Min => new(all.Min);

    /// <summary>The mean delay, to the nearest picosecond.</summary>
    public Time Mean => new((long)Math.Round(all.Mean));

    /// <summary>The largest delay.</summary>
    public Time Max => new(all.Max);

    /// <summary>The largest delay less the smallest.</summary>
    public Time Jitter => Max - Min;

    /// <summary>
    /// How many delays lie in each range, ends included. A range spans at most 1/64 of its start; empty ones are left out.
    /// </summary>
    public IReadOnlyList<(Time From, Time To, long Count)> Histogram { get; }

    internal double MeanMicroseconds => all.Mean / 1e6;

    /// <summary>The delay that this many percent do not exceed: <c>Percentile(99)</c>.</summary>
    public Time Percentile(double percent)
    {
        long rank = Rank(percent, Count), seen = 0;
        if (rank <= 1 || rank == Count)
            return rank == Count ? Max : Min;
        var (from, to, _) = Histogram.First(range => (seen += range.Count) >= rank);
        return from + ((to - from) / 2);
    }

    /// <summary>The place of a percentile among so many values, counted from 1.</summary>
    internal static long Rank(double percent, long count) => percent is >= 0 and <= 100
        ? (long)Math.Ceiling((decimal)percent * count / 100)
        : throw new InputException($"There is no percentile {percent}. Give 0 to 100, such as 99.9.");

    /// <summary>The minimum, mean, 99th percentile and maximum.</summary>
    public override string ToString() =>
        $"min {Figures.Text(Min.TotalMicroseconds)}, mean {Figures.Text(MeanMicroseconds)}, "
        + $"p99 {Figures.Text(Percentile(99).TotalMicroseconds)}, max {Figures.Text(Max.TotalMicroseconds)} µs";
}
