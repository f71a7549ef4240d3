namespace TrainNetLab;

/// <summary>The arrivals of several visits to one server, under all that limits them together: lines and token buckets.</summary>
internal static class Aggregate
{
    /// <summary>Their sum; null if it has no limit.</summary>
    public static ArrivalCurve? Of(IEnumerable<Visit> visits)
    {
        List<ArrivalCurve.Change> total = [];
        // A regulator can release at one instant what a line brought one by one.
        foreach (var group in visits.GroupBy(visit => visit.Regulator is null ? visit.Line?.Server : null))
        {
            var free = group.Where(visit => MeterOf(visit) is null).ToList();
            var unlimited = free.Where(visit => visit.IsUnlimited).GroupBy(visit => visit.Bottleneck?.Line.Server)
                .Select(sharing => Bucket(sharing, visit => visit.Bottleneck)).ToList();
            List<ArrivalCurve.Change>? changes = unlimited.Contains(null) ? null :
            [
                .. free.Where(visit => !visit.IsUnlimited).SelectMany(visit => visit.Arrivals()),
                .. unlimited.Select(bucket => bucket!.Value),
                .. group.GroupBy(MeterOf).Where(stream => stream.Key is not null).SelectMany(UnderMeter),
            ];
            if (Bucket(group, visit => visit.LineCap) is { } line)
                changes = changes is null ? [line] : [.. ArrivalCurve.Of(changes).CappedBy(line.Jump, line.Bend)];
            if (changes is null)
                return null;
            total.AddRange(changes);
        }
        return ArrivalCurve.Of(total);
    }

    /// <summary>The share of a server's time that some traffic takes, as far as it has periods.</summary>
    public static double Load(IEnumerable<Visit> visits) => visits
        .Where(visit => double.IsFinite(visit.Traffic.Frames))
        .GroupBy(visit => visit.Metered?.Meter)
        .Sum(stream => Math.Min(
            stream.Sum(visit => visit.Traffic.Frames * visit.Cost / visit.Traffic.Period),
            stream.Key?.Rate * CostOfByte(stream) ?? double.PositiveInfinity));

    public static double CostOfByte(IEnumerable<Visit> visits) => visits.Max(visit => visit.Cost / visit.Traffic.Bytes);

    private static StreamMeter? MeterOf(Visit visit) => visit.Metered is { Most: < double.PositiveInfinity } metered ? metered.Meter : null;

    private static IEnumerable<ArrivalCurve.Change> UnderMeter(IGrouping<StreamMeter?, Visit> stream)
    {
        double squeeze = stream.Max(visit => visit.Metered!.Value.Most) - stream.Min(visit => visit.Metered!.Value.Least);
        double slope = stream.Key!.Rate * CostOfByte(stream), burst = (stream.Key.Depth * CostOfByte(stream)) + (slope * squeeze);
        return stream.Any(visit => visit.IsUnlimited)
            ? [new(0, burst, slope)]
            : ArrivalCurve.Of([.. stream.SelectMany(visit => visit.Arrivals())]).CappedBy(burst, slope);
    }

    /// <summary>The token bucket over visits that crossed one line; null if they did not, or may have bunched without limit.</summary>
    private static ArrivalCurve.Change? Bucket(IGrouping<QueueServer?, Visit> visits, Func<Visit, Cap?> capOf)
    {
        if (visits.Key is not { } line)
            return null;
        var caps = visits.Select(visit => (visit.Cost, Cap: capOf(visit)!.Value)).ToList();
        double squeeze = caps.Max(x => x.Cap.Most) - caps.Min(x => x.Cap.Least), slope = caps.Max(x => x.Cost / x.Cap.Line.Cost);
        return double.IsFinite(squeeze) ? new(0, (line.LineBurst * caps.Max(x => x.Cost)) + (slope * squeeze), slope) : null;
    }
}
