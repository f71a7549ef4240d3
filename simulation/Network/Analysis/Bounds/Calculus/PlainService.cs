namespace TrainNetLab;

/// <summary>The waits at a server that is never idle while a frame may go: by strict priority, round robin and preemption.</summary>
internal static class PlainService
{
    /// <summary>Each argument that bounds the wait of one priority's frames, as a function of a frame's own cost.</summary>
    public static IEnumerable<Func<double, double>> Waits(QueueServer server, List<Visit> level, bool dropping)
    {
        int priority = level[0].Priority, rank = server.RankOf(priority);
        var rivals = server.Rivals(priority).ToList();
        double factor = server.Config.IsExpress(priority) ? 1 : server.CutFactor;
        double blocking = server.Latency + server.Below(priority).Select(visit => server.HoldUp(visit, priority)).DefaultIfEmpty().Max();
        // However much arrives, an admitted frame finds no more than the frames that have begun and full buffers, itself included.
        double begun = server.Latency + (server.Visits.Max(visit => visit.Cost) * (factor > 1 ? 2 * factor : 1));
        var own = server.Ahead(level);

        // Whatever the order within a rank, it is no worse than coming last.
        if (server.Arrivals(rivals.FindAll(visit => visit.Priority != priority))?.Times(factor) is { } others)
        {
            var (service, afterBegun) = (new LeftoverService(others, blocking), new LeftoverService(others, begun));
            double busy = server.Arrivals(rivals)?.Times(factor).BusyPeriod(blocking) ?? double.PositiveInfinity;
            if (own is not null)
                yield return cost => service.LongestWait(own, cost, busy);
            if (dropping && server.FullBuffers(rivals) is < double.PositiveInfinity and var full)
                yield return cost => afterBegun.TimeFor(Math.Max(0, (full * factor) - cost));
        }

        var above = rivals.FindAll(visit => server.RankOf(visit.Priority) > rank);
        if (above.Count + level.Count == rivals.Count || server.Arrivals(above)?.Times(factor) is not { } higher)
            yield break;
        var turns = RoundRobinService.Of(server.Config.Shares!, level, rivals.Except(above).Except(level));
        var shared = new LeftoverService(higher, begun + turns.Latency);
        if (own?.Times(turns.Stretch) is { } stretched)
            yield return cost => shared.LongestWait(stretched, cost * turns.Stretch, double.PositiveInfinity);
        // A frame that joins a queue in the middle of its turn may wait for one more round.
        double ahead = (server.FullBuffers(above) * factor) + (server.FullBuffers(level) * turns.Stretch);
        if (dropping && double.IsFinite(ahead))
            yield return _ => shared.TimeFor(ahead + turns.Round);
    }
}
