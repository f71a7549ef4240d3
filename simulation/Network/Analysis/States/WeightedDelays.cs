using System.Runtime.InteropServices;

namespace TrainNetLab;

/// <summary>
/// A flow's delays over all failure states, each weighted by its probability. Shares are of all the flow's messages in the long run.
/// Percentiles are within 1%.
/// </summary>
public sealed class WeightedDelays : IResult
{
    private readonly Dictionary<int, double> buckets = [];
    private readonly Series row;
    private double arrived, delaySum;
    private long least = long.MaxValue, most;

    internal WeightedDelays(Series row, double notCovered) => (this.row, LeftOut) = (row, notCovered);

    /// <summary>The flow's name.</summary>
    public string Name => row.Name;

    /// <summary>The mean delay of the messages that arrive; null if none does.</summary>
    public Time? Mean => arrived > 0 ? new Time((long)Math.Round(delaySum / arrived * 1e6)) : null;

    /// <summary>The share that arrives after the deadline.</summary>
    public double Late { get; private set; }

    /// <summary>The share that is lost or not sent.</summary>
    public double Lost { get; private set; }

    /// <summary>The share of which nothing is known: in states that were not run, or were skipped since another flow is cut off.</summary>
    public double LeftOut { get; private set; }

    /// <summary>The share that arrives within each range of delay, ends included. Empty ranges are left out.</summary>
    public IReadOnlyList<(Time From, Time To, double Share)> Histogram =>
    [
        .. buckets.OrderBy(bucket => bucket.Key).Select(bucket => (
            new Time(Math.Max(least, DelayBuckets.Start(bucket.Key))),
            new Time(Math.Min(most, DelayBuckets.Start(bucket.Key + 1) - 1)),
            bucket.Value)),
    ];

    /// <inheritdoc/>
    public string Fingerprint => Histogram.Aggregate(
        new Fingerprinter().Add(Late).Add(Lost).Add(LeftOut), (hash, range) => hash.Add(range.To.Picoseconds).Add(range.Share)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        Table.Of("Delays over all failure states, weighted by probability", [this],
            ("Flow", flow => flow.Name),
            ("Mean (µs)", flow => flow.Mean?.TotalMicroseconds),
            ("p99 (µs)", flow => flow.Percentile(99)?.TotalMicroseconds),
            ("p99.999 (µs)", flow => flow.Percentile(99.999)?.TotalMicroseconds),
            ("Max (µs)", flow => flow.Percentile(100)?.TotalMicroseconds),
            ("Share late", flow => flow.Late),
            ("Share lost", flow => flow.Lost),
            ("Share left out", flow => flow.LeftOut)) with
        {
            Notes = ["Delays are of the messages that arrive. Left out are states that were not run, or in which another flow is cut off."],
        },
    ];

    internal Time? Deadline => row.Deadline;

    /// <summary>The delay that this many percent of the arriving messages do not exceed; null if none arrives.</summary>
    public Time? Percentile(double percent)
    {
        if (percent is not (>= 0 and <= 100))
            throw new InputException($"There is no percentile {percent}. Give 0 to 100, such as 99.9.");
        if (buckets.Count == 0 || percent is 0 or 100)
            return buckets.Count == 0 ? null : new Time(percent == 0 ? least : most);
        // Summed from the top, so that a tail of 1e-12 keeps its digits.
        double beyond = 0, allowed = arrived * (100 - percent) / 100;
        foreach (var (from, to, share) in Histogram.Reverse())
        {
            if ((beyond += share) > allowed)
                return from + ((to - from) / 2);
        }
        return new Time(least);
    }

    /// <summary>The table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();

    /// <summary>Adds what the flow did in a state of this probability.</summary>
    internal void Add(in FlowSummary flow, (long Bucket, long Count)[] histogram, double probability)
    {
        if (flow.Sent + flow.NotSent == 0 || probability == 0)
        {
            LeftOut += probability;
            return;
        }
        double each = probability / (flow.Sent + flow.NotSent);
        Lost += each * (flow.Dropped + flow.NotSent);
        Late += each * flow.Late;
        if (flow.Received == 0)
            return;
        (arrived, delaySum) = (arrived + (each * flow.Received), delaySum + (each * flow.Received * flow.MeanUs));
        (least, most) = (Math.Min(least, flow.Min.Picoseconds), Math.Max(most, flow.Max.Picoseconds));
        foreach (var (bucket, count) in histogram)
            CollectionsMarshal.GetValueRefOrAddDefault(buckets, (int)bucket, out _) += each * count;
    }

    /// <summary>Adds a state that was not simulated.</summary>
    internal void AddSkipped(bool isCutOff, double probability) =>
        (Lost, LeftOut) = isCutOff ? (Lost + probability, LeftOut) : (Lost, LeftOut + probability);
}
