using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Counts one run's messages, in memory that does not grow with the duration.</summary>
internal sealed class FlowCounters
{
    /// <summary>The causes of drops that every run's bytes hold. Later ones have a section of their own.</summary>
    public const int BaseCauses = 4;

    public const string NotSentSection = "not sent", DropsSection = "more drops";

    public static readonly int Causes = Enum.GetValues<DropCause>().Length;

    private readonly Row[] rows;
    private readonly TimeBin[] bins;
    private readonly long[] drops, notSent;
    private readonly long warmup, duration;
    private readonly int shift, lastBin;

    public FlowCounters(Plan plan)
    {
        (warmup, duration) = (plan.Scenario.Warmup.Picoseconds, plan.Scenario.Duration.Picoseconds);
        rows = [.. plan.Series.Select(series => new Row { Deadline = series.Deadline?.Picoseconds ?? long.MaxValue, Buckets = [] })];
        (drops, notSent) = (new long[rows.Length * Causes], new long[rows.Length]);
        (int count, shift) = TimeBins(plan);
        lastBin = count - 1;
        bins = new TimeBin[count * rows.Length];
        Array.Fill(bins, TimeBin.Empty);
    }

    /// <summary>The bins of delay over time. Each spans 2^Shift picoseconds, and a scenario of many flows gets fewer.</summary>
    public static (int Count, int Shift) TimeBins(Plan plan)
    {
        long duration = plan.Scenario.Duration.Picoseconds;
        int most = Math.Clamp((1 << 15) / Math.Max(1, plan.Series.Length), 4, 256);
        int shift = BitOperations.Log2((ulong)(duration / most)) + 1;
        return ((int)((duration - 1) >> shift) + 1, shift);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sent(int series, long born, long count)
    {
        if (born >= warmup)
            rows[series].Sent += count;
    }

    /// <summary>Counts an arrival. Minimum, mean and maximum are kept by time of birth, and the totals follow from those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Received(int series, long born, long arrival, long data)
    {
        ref var row = ref rows[series];
        // Throughput goes by arrival: all that a saturated link delivers in the counted time may have been born before it.
        if (arrival < duration && arrival >= warmup)
            row.Data += data;
        if (born < warmup)
            return;
        long delay = arrival - born;
        bins[((int)Math.Min(born >> shift, lastBin) * rows.Length) + series].Add(delay);
        int bucket = DelayBuckets.Of(delay) - row.FirstBucket;
        if ((uint)bucket < (uint)row.Buckets.Length)
            row.Buckets[bucket]++;
        else
            Widen(ref row, bucket + row.FirstBucket);
        if (delay > row.Deadline)
            row.Late++;
    }

    public void Dropped(int series, long born, DropCause cause)
    {
        if (born >= warmup)
            drops[(series * Causes) + (int)cause]++;
    }

    /// <summary>Counts messages that were due while their source was down.</summary>
    public void NotSent(int series, long due, int count)
    {
        if (due >= warmup)
            notSent[series] += count;
    }

    /// <summary>Writes the counts and delays of each series in turn.</summary>
    public void Write(BinaryWriter writer)
    {
        foreach (var (series, row) in rows.Index())
        {
            writer.WriteAll(row.Sent, row.Late, row.Data);
            writer.WriteAll(drops.AsSpan(series * Causes, BaseCauses));
            for (int bin = 0; bin <= lastBin; bin++)
                bins[(bin * rows.Length) + series].Write(writer);
            var used = row.Buckets.AsSpan().Trim(0L);
            writer.WriteAll(used.IsEmpty ? 0 : row.FirstBucket + row.Buckets.AsSpan().IndexOfAnyExcept(0L), used.Length);
            writer.WriteAll(used);
        }
    }

    public void WriteSections(BinaryWriter writer)
    {
        writer.WriteSection(NotSentSection, notSent);
        writer.WriteSection(DropsSection, [.. drops.Select((count, place) => place % Causes < BaseCauses ? 0 : count)], Causes);
    }

    /// <summary>
    /// A histogram covers only the octaves that its series has reached, which keeps the histograms of many flows in cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Widen(ref Row row, int bucket)
    {
        int octave = bucket & -DelayBuckets.PerOctave;
        if (row.Buckets.Length == 0)
            row.FirstBucket = octave;
        int first = Math.Min(row.FirstBucket, octave);
        long[] wider = new long[Math.Max(row.FirstBucket + row.Buckets.Length, octave + DelayBuckets.PerOctave) - first];
        row.Buckets.CopyTo(wider, row.FirstBucket - first);
        (row.Buckets, row.FirstBucket) = (wider, first);
        wider[bucket - first]++;
    }

    private struct Row
    {
        public long[] Buckets;
        public long Deadline, Sent, Late, Data;
        public int FirstBucket;
    }
}
