namespace TrainNetLab;

/// <summary>
/// The links as their nodes know them: by their carriers, and in an aggregation also by a time-out. A node that is down sees none of its
/// links.
/// </summary>
internal sealed class LinkView
{
    private readonly RunContext run;
    private readonly RecoveryPlan plan;
    private readonly bool[] isUp;
    private readonly HashSet<int> declaredDown = [];
    private readonly int timeouts;

    public LinkView(RunContext run, RecoveryPlan plan)
    {
        (this.run, this.plan) = (run, plan);
        isUp = [.. Enumerable.Range(0, run.Plan.Topology.Ports.Length).Select(Sense)];
        timeouts = run.Engine.Register(Refresh);
        run.Faults.CarrierChanged += (link, _) => Refresh(link);
        run.Faults.NodeChanged += (node, _) => run.Plan.Topology.Outgoing[node].ForEach(Refresh);
        run.Faults.LinkChanged += (link, _) =>
        {
            if (!plan.Aggregations.TryGetValue(link, out var aggregation))
                return;
            Refresh(link);
            run.Engine.ScheduleCall(timeouts, run.Engine.Clock + aggregation.Timeout.Picoseconds, link, Ranks.Fault);
        };
    }

    /// <summary>A port, or one of those that it stands for, has gone down or come up.</summary>
    public event Action<int>? Changed;

    /// <summary>Whether a port, or any that it stands for, is up.</summary>
    public bool IsUp(int port) => plan.Aggregations.TryGetValue(port, out var all) ? all.Ports.Any(member => isUp[member]) : isUp[port];

    /// <summary>The link of an aggregation that a route takes: its planned one if that is up, and else one of those that are.</summary>
    public int Member(int port, int? route = null)
    {
        if (!plan.Aggregations.TryGetValue(port, out var all) || all.Ports.Where(member => isUp[member]).ToList() is not [_, ..] up)
            return port;
        var planned = route is null ? [] : run.Plan.Routes[route.Value].Hops.Select(hop => hop.Port);
        return planned.Where(up.Contains).DefaultIfEmpty(up[(route ?? 0) % up.Count]).First();
    }

    /// <summary>A protocol that watches a port's link has given it up, or hears it again.</summary>
    public void Declare(int port, bool isUp)
    {
        if (isUp ? declaredDown.Remove(port) : declaredDown.Add(port))
            Refresh(port);
    }

    private bool Sense(int port)
    {
        long now = run.Engine.Clock, downSince = run.Faults.OfPort(port).NextFailure(now);
        // What is down as the run starts has been noticed already.
        bool timedOut = plan.Aggregations.TryGetValue(port, out var all) && (downSince == 0 || downSince <= now - all.Timeout.Picoseconds);
        return !timedOut && !declaredDown.Contains(port) && !run.Faults.OfCarrier(port).IsDownAt(now)
            && !run.Faults.OfNode(run.Plan.Topology.Ports[port].From).IsDownAt(now);
    }

    private void Refresh(int link)
    {
        foreach (int port in (ReadOnlySpan<int>)[link, link ^ 1])
        {
            if (isUp[port] == Sense(port))
                continue;
            isUp[port] = !isUp[port];
            Changed?.Invoke(plan.Logical(port));
        }
    }
}
