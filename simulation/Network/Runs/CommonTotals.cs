namespace TrainNetLab;

/// <summary>
/// The counters with which every run's bytes begin, merged. They are nearly all of those bytes, and their sums are exact, so whoever
/// makes a batch merges them, and the result does not depend on where batches were cut.
/// </summary>
internal sealed class CommonTotals
{
    public CommonTotals(Plan plan)
    {
        var (bins, shift) = FlowCounters.TimeBins(plan);
        var counted = plan.Scenario.Duration - plan.Scenario.Warmup;
        Series = [.. plan.Series.Select(row => new SeriesTotals(row, bins, new Time(1L << shift), counted))];
        Ports = new PortCounts[2 * plan.Topology.Links.Length];
        Cells = new CellCounts[plan.Topology.Nodes.Count(node => node is AccessPoint)];
    }

    public long FrameHops { get; private set; }

    public SeriesTotals[] Series { get; }

    public PortCounts[] Ports { get; }

    public CellCounts[] Cells { get; }

    /// <summary>The sums of some runs, followed by where the rest of each run begins.</summary>
    public static byte[] Merge(Plan plan, IReadOnlyList<RunOutput> runs)
    {
        var totals = new CommonTotals(plan);
        long[] rests = [.. runs.Select(run => totals.Add(run.Data))];
        return RunBytes.Of(writer =>
        {
            writer.WriteAll(totals.FrameHops);
            foreach (var row in totals.Series)
                row.WriteMerged(writer);
            Write(writer, totals.Ports);
            foreach (var cell in totals.Cells)
                writer.WriteAll((long)cell.Busy, (long)(cell.Busy >> 64), cell.Bytes);
            writer.WriteAll(rests);
        });
    }

    public static void Write(BinaryWriter writer, PortCounts[] ports)
    {
        var numbers = new NumberWriter(writer, stackalloc byte[1024]);
        foreach (ref var port in ports.AsSpan())
            numbers.WriteAll(port.Frames, port.Bytes, port.PeakBytes);
        numbers.Flush();
    }

    /// <summary>Adds a run, and returns where the rest of it begins.</summary>
    public int Add(byte[] run)
    {
        var reader = new NumberReader(run);
        FrameHops += reader.Next();
        foreach (var row in Series)
            row.Add(ref reader);
        AddPorts(ref reader);
        foreach (ref var cell in Cells.AsSpan())
            cell += new CellCounts(reader.Next(), reader.Next());
        return reader.Position;
    }

    /// <summary>Adds what <see cref="Merge"/> made of some runs, and returns where the rest of each begins.</summary>
    public int[] AddMerged(byte[] merged, int runs)
    {
        var reader = new NumberReader(merged);
        FrameHops += reader.Next();
        foreach (var row in Series)
            row.AddMerged(ref reader, runs);
        AddPorts(ref reader);
        foreach (ref var cell in Cells.AsSpan())
            cell += new CellCounts((ulong)reader.Next() | ((Int128)reader.Next() << 64), reader.Next());
        int[] rests = new int[runs];
        foreach (ref int rest in rests.AsSpan())
            rest = (int)reader.Next();
        return rests;
    }

    private void AddPorts(ref NumberReader reader)
    {
        foreach (ref var port in Ports.AsSpan())
            port += new PortCounts(reader.Next(), reader.Next(), reader.Next());
    }
}
