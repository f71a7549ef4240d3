namespace TrainNetLab;

/// <summary>Plays a plan's recovery protocols without running it.</summary>
internal static class SettledPlan
{
    /// <summary>A plan whose routes are fixed where the protocols lead them while some faults hold.</summary>
    public static Plan Of(Plan plan, List<Outage> faults)
    {
        var lasting = faults.ConvertAll(fault =>
            fault with { At = default, Within = default, Lasts = null, MeanUptime = null, MeanDowntime = null });
        var run = new RunContext(plan with { Faults = lasting }, replication: 0);
        var forwarder = new NetworkRecovery(run);
        var routes = plan.Routes.Select((route, index) => route with { Hops = RouteProbe.Trace(run, forwarder, index) }).ToArray();
        foreach (var (index, route) in routes.Index().Where(route => plan.Series[route.Item.Series].Kind == SeriesKind.Control))
            routes[index] = route with { Hops = [], Flow = route.Flow with { Period = 1.Seconds() } };
        foreach (var (port, period, way) in OwnTraffic(plan.Recovery))
        {
            int index = plan.Recovery!.ControlRoutes[port];
            var whole = way.Select(step => plan.Recovery.Members(step).Where(IsUp).DefaultIfEmpty(step).First()).TakeWhile(IsUp);
            routes[index] = routes[index] with { Hops = Router.Tree([[.. whole]]), Flow = routes[index].Flow with { Period = period } };
        }
        return plan with { Routes = [.. routes], Faults = [.. plan.Faults.Where(fault => !fault.IsPermanent)] };

        bool IsUp(int port) => !run.Faults.OfPort(port).IsDownAt(0);
    }

    /// <summary>What settled protocols send: a BPDU on each port, and a test frame each way round each ring.</summary>
    private static IEnumerable<(int Port, Time Period, IEnumerable<int> Way)> OwnTraffic(RecoveryPlan? recovery) =>
    [
        .. from tree in recovery?.Trees ?? []
           from port in tree.Bridges.SelectMany(bridge => bridge.Ports)
           select (port, tree.Timers.HelloTime.Seconds(), (IEnumerable<int>)[port]),
        .. from ring in recovery?.Rings ?? []
           from way in new[] { ring.Onward, ring.Onward.Reverse().Select(port => port ^ 1) }
           select (way.First(), ring.Timers.TestInterval, way),
    ];
}
