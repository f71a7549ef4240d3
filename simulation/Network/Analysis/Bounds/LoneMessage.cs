namespace TrainNetLab;

/// <summary>
/// The delay of a message of several frames that has its way to itself. The calculus charges such a burst again at each server,
/// though its frames pass them as a pipeline.
/// </summary>
internal static class LoneMessage
{
    /// <summary>The exact delay at the farthest destination; infinite if there is other traffic, or messages catch each other up.</summary>
    /// <param name="ends">The last visits of the message's full frames to each destination, then those of a shorter last frame.</param>
    public static double Delay(IReadOnlyList<Visit> ends) => ends.GroupBy(end => end.Server).Max(destination =>
    {
        Visit[][] ways = [.. destination.Select(end => end.Way().Reverse().ToArray())];
        if (ways[0].Any(visit => MayWait(visit) || visit.Server.Visits.Count > ways.Length))
            return double.PositiveInfinity;
        double[] firstArrival = [.. ways[0].Select(visit => visit.EarliestArrival)], freeAt = new double[ways[0].Length];
        double time = 0;
        foreach (var way in ways.SelectMany(way => Enumerable.Repeat(way, (int)way[0].Traffic.Frames)))
        {
            time = 0;
            foreach (var (i, visit) in way.Index())
            {
                freeAt[i] = Math.Max(freeAt[i], time) + visit.Cost;
                time = freeAt[i] - visit.Rest + visit.Onward;
            }
        }
        var traffic = ways[0][0].Traffic;
        return freeAt.Zip(firstArrival, (free, first) => free - first).Max() <= traffic.Period
            ? traffic.Lead + time
            : double.PositiveInfinity;
    });

    private static bool MayWait(Visit visit) => visit.IsUnlimited || double.IsInfinity(visit.Delay)
        || visit.Server.Config.IsShaped || visit.Regulator is not null || visit.Traffic.Jitter > 0 || visit.Traffic.Peaks is not null;
}
