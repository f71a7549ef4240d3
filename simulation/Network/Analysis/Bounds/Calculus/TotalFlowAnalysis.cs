namespace TrainNetLab;

/// <summary>
/// Finds every visit's longest delay. A server's delays follow from the jitter of its arrivals, and add to the jitter further
/// on. Where that runs in a circle, the delays are raised from zero until none is too small for the jitters that they cause.
/// Such delays are safe: the first frame ever to exceed one would have met only arrivals within the curves.
/// </summary>
internal static class TotalFlowAnalysis
{
    /// <summary>After this many rounds each rise overshoots, by more and more, so that every circle settles or runs away.</summary>
    private const int ExactRounds = 200;

    /// <summary>A round costs far more under gates and credit, so the overshoot comes sooner and grows faster.</summary>
    private const int ExactShapedRounds = 30;

    public static void Solve(IEnumerable<QueueServer> servers, CancellationToken cancellation = default)
    {
        var order = UpstreamFirst(servers);
        // Delays only rise, so in a circle each server must know from the start what caps the traffic that reaches it.
        foreach (var visit in order.SelectMany(server => server.Visits).Where(v => v.Line is not null).OrderBy(v => v.Way().Count()))
            visit.Inherit();
        bool isShaped = order.Exists(server => server.Config.IsShaped);
        var stale = order.ToHashSet();
        for (int round = 0; stale.Count > 0; round++)
        {
            double overshoot = isShaped ? (round < ExactShapedRounds ? 0 : Math.ScaleB(1e-4, round - ExactShapedRounds))
                : round < ExactRounds ? 0 : Math.ScaleB(1e-6, (round - ExactRounds) / 5);
            foreach (var server in order)
            {
                cancellation.ThrowIfCancellationRequested();
                if (stale.Remove(server) && Raise(server, overshoot))
                    stale.UnionWith(server.Next);
            }
        }
    }

    private static bool Raise(QueueServer server, double overshoot)
    {
        bool raised = false;
        server.ForgetArrivals();
        foreach (var visit in server.Visits.Where(visit => visit.After.Count > 0))
            raised |= visit.Inherit();
        foreach (var (visit, delay, due) in server.Delays().ToList())
        {
            if (due > visit.Due)
                (visit.Due, raised) = (overshoot == 0 ? due : double.PositiveInfinity, true);
            // True delays are whole picoseconds, so rounding to the nearest loses none and removes floating-point noise.
            if (Math.Round(delay) <= visit.Delay)
                continue;
            visit.Delay = delay < Time.Horizon ? Math.Round(delay * (1 + overshoot)) : double.PositiveInfinity;
            raised = true;
        }
        return raised;
    }

    /// <summary>Reverse post-order, in which a network without circles needs a single round.</summary>
    private static List<QueueServer> UpstreamFirst(IEnumerable<QueueServer> servers)
    {
        List<QueueServer> finished = [];
        HashSet<QueueServer> seen = [];
        Stack<(QueueServer Server, bool Done)> stack = new(servers.Select(server => (server, false)));
        while (stack.TryPop(out var top))
        {
            if (top.Done)
            {
                finished.Add(top.Server);
            }
            else if (seen.Add(top.Server))
            {
                stack.Push((top.Server, true));
                foreach (var next in top.Server.Next)
                    stack.Push((next, false));
            }
        }
        finished.Reverse();
        return finished;
    }
}
