using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Counts one run's messages, in memory that does not grow with the duration.</summary>
internal sealed class FlowCounters
{
    /// <summary>The causes of drops that every run's bytes hold. Later ones have a section of their own.</summary>
    public const int BaseCauses = 4;

    public const string NotSentSection = "not sent", DropsSection = "more drops", LossesSection = "losses";

    public static readonly int Causes = Enum.GetValues<DropCause>().Length;

    private readonly Row[] rows;
    private readonly long[] drops, notSent;
    private readonly DestinationCounters destinations;
    private readonly long warmup, duration;
    private readonly int shift, lastBin;
    private TimeBin[] bins;
    private long[]? lossBins;

    /// <summary>
    /// Messages born before this get a closer look: those of the warm-up, or all if there is a tap. So a tap costs others nothing.
    /// </summary>
    private long usualFrom;

    private string[]? sinkNames;

    public FlowCounters(Plan plan)
    {
        (warmup, duration) = (plan.Scenario.Warmup.Picoseconds, plan.Scenario.Duration.Picoseconds);
        rows = [.. plan.Series.Select(series => new Row { Deadline = series.Deadline?.Picoseconds ?? long.MaxValue })];
        usualFrom = warmup;
        (drops, notSent) = (new long[rows.Length * Causes], new long[rows.Length]);
        destinations = new DestinationCounters(plan);
        (int count, shift) = TimeBins(plan);
        lastBin = count - 1;
        bins = ArrayPool<TimeBin>.Shared.Rent(count * rows.Length);
        bins.AsSpan(0, count * rows.Length).Fill(TimeBin.Empty);
    }

    public IMessageTap? Tap { get; private set; }

    /// <summary>The bins of delay over time. Each spans 2^Shift picoseconds, and a scenario of many flows gets fewer.</summary>
    public static (int Count, int Shift) TimeBins(Plan plan)
    {
        long duration = plan.Scenario.Duration.Picoseconds;
        int most = Math.Clamp((1 << 15) / Math.Max(1, plan.Series.Length), 4, 256);
        int shift = BitOperations.Log2((ulong)(duration / most)) + 1;
        return ((int)((duration - 1) >> shift) + 1, shift);
    }

    /// <summary>Call it before anything is sent.</summary>
    public void Attach(IMessageTap tap, Plan plan) =>
        (Tap, usualFrom, sinkNames) = (tap, long.MaxValue, [.. DestinationCounters.SinksOf(plan).All.Select(sink => sink.Node)]);

    /// <summary>Tells the tap at which of a route's destinations a receiver is about to count a loss.</summary>
    public void NoteLoss(int route, int destination) => Tap?.At(sinkNames![SinkOf(route, destination)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sent(int series, long born, long count)
    {
        if (born >= warmup)
            rows[series].Sent += count;
    }

    /// <summary>The number under which a route's arrivals at one of its destinations count.</summary>
    public int SinkOf(int route, int destination) => destinations.SinkOf(route, destination);

    /// <summary>Counts a message's arrival, for its series and for its destination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Delivered(int sink, long born, long arrival, long data)
    {
        NoteArrival(sink, born, arrival);
        Received(destinations.SeriesOf(sink), born, arrival, data);
    }

    public void Delivered(int route, int destination, long born, long arrival, long data) =>
        Delivered(SinkOf(route, destination), born, arrival, data);

    /// <summary>Counts a message's loss, for its series and for its destination.</summary>
    public void Lost(int sink, long born, DropCause cause)
    {
        Tap?.At(sinkNames![sink]);
        Dropped(destinations.SeriesOf(sink), born, cause);
        if (born >= warmup)
            destinations.Lost(sink, born, cause);
    }

    public void Lost(int route, int destination, long born, DropCause cause) => Lost(SinkOf(route, destination), born, cause);

    /// <summary>Notes the gap and the order alone, where a receiver counts the arrival for its series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteArrival(int sink, long born, long arrival)
    {
        if (born >= usualFrom || TellSink(sink, born))
            destinations.Arrived(sink, born, arrival);
    }

    public void Duplicated(int sink, long born)
    {
        if (born >= warmup)
            destinations.Duplicated(sink);
    }

    /// <summary>
    /// Counts an arrival for its series alone. Minimum, mean and maximum are kept by time of birth, and the totals follow from those.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Received(int series, long born, long arrival, long data)
    {
        ref var row = ref rows[series];
        // Throughput goes by arrival: all that a saturated link delivers in the counted time may have been born before it.
        if (arrival < duration && arrival >= warmup)
            row.Data += data;
        if (born < usualFrom && !TellArrival(series, born, arrival, data))
            return;
        long delay = arrival - born;
        bins[((int)Math.Min(born >> shift, lastBin) * rows.Length) + series].Add(delay);
        row.Buckets.Add(delay);
        if (delay > row.Deadline)
            row.Late++;
    }

    public void Dropped(int series, long born, DropCause cause)
    {
        Tap?.Lost(series, born, cause);
        if (born < warmup)
            return;
        drops[(series * Causes) + (int)cause]++;
        NoteLosses(series, born, 1);
    }

    /// <summary>Counts messages that were due while their source was down.</summary>
    public void NotSent(int series, long due, int count)
    {
        Tap?.NotSent(series, due, count);
        if (due < warmup)
            return;
        notSent[series] += count;
        NoteLosses(series, due, count);
    }

    /// <summary>Counts them for a route's destinations too.</summary>
    public void NotSent(int route, int series, long due, int count)
    {
        NotSent(series, due, count);
        for (int destination = 0; destination < count && due >= warmup; destination++)
            destinations.CutOff(SinkOf(route, destination), due);
    }

    /// <summary>Writes the counts and delays of each series in turn, and leaves the bins to the next run.</summary>
    public void Write(BinaryWriter writer)
    {
        var numbers = new NumberWriter(writer, stackalloc byte[4096]);
        for (int series = 0; series < rows.Length; series++)
            Write(ref numbers, series);
        numbers.Flush();
        ArrayPool<TimeBin>.Shared.Return(bins);
        bins = [];
    }

    public void WriteSections(BinaryWriter writer)
    {
        writer.WriteSection(NotSentSection, notSent);
        long[] later = [.. drops];
        for (int series = 0; series < rows.Length; series++)
            later.AsSpan(series * Causes, BaseCauses).Clear();
        writer.WriteSection(DropsSection, later, Causes);
    }

    public void WriteDetails(BinaryWriter writer)
    {
        destinations.Write(writer);
        writer.WriteSection(LossesSection, lossBins, rows.Length);
        destinations.WriteSections(writer);
    }

    private void Write(ref NumberWriter writer, int series)
    {
        ref var row = ref rows[series];
        writer.WriteAll(row.Sent, row.Late, row.Data);
        writer.WriteAll(drops.AsSpan(series * Causes, BaseCauses));
        var all = bins.AsSpan(0, (lastBin + 1) * rows.Length);
        int empty = 0;
        for (int place = series, step = rows.Length; place < all.Length; place += step)
        {
            if (all[place].Count == 0)
            {
                empty++;
                continue;
            }
            writer.WriteZeros(empty);
            all[place].Write(ref writer);
            empty = 0;
        }
        writer.WriteZeros(empty);
        var used = row.Buckets.Used(out int lowest);
        writer.WriteAll(lowest, used.Length);
        writer.WriteSparse(used);
    }

    private void NoteLosses(int series, long born, int count) =>
        (lossBins ??= new long[(lastBin + 1) * rows.Length])[((int)Math.Min(born >> shift, lastBin) * rows.Length) + series] += count;

    /// <returns>Whether the message counts.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TellSink(int sink, long born)
    {
        Tap?.At(sinkNames![sink]);
        return born >= warmup;
    }

    /// <returns>Whether the message counts.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TellArrival(int series, long born, long arrival, long data)
    {
        Tap?.Received(series, born, arrival, data);
        return born >= warmup;
    }

    private struct Row()
    {
        public BucketCounts Buckets = new();
        public long Deadline, Sent, Late, Data;
    }
}
