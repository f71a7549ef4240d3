namespace TrainNetLab;

/// <summary>Takes the copies of one replicated flow along its paths, whatever other protocols block.</summary>
internal sealed class ReplicatedPaths
{
    private readonly Route route;
    private readonly Engine engine;
    private readonly ILookup<int, int> hopsFrom;
    private readonly ILookup<int?, int> hopsAfter;
    private readonly Dictionary<int, SequenceRecovery> recoveries = [];
    private readonly Dictionary<int, UniPrpDiscard> discards;

    /// <summary>Lays a route out. <paramref name="numberedWith"/> is an earlier route whose sequence numbers it shares, if any.</summary>
    public ReplicatedPaths(Route route, RunContext run, ReplicatedPaths? numberedWith)
    {
        (this.route, engine) = (route, run.Engine);
        var (ports, hops) = (run.Plan.Topology.Ports, Enumerable.Range(0, route.Hops.Length));
        (hopsFrom, hopsAfter) = (hops.ToLookup(hop => ports[route.Hops[hop].Port].From), hops.ToLookup(hop => route.Hops[hop].Parent));
        discards = numberedWith?.discards ?? route.Destinations.Where(_ => route.Flow.Redundancy == RedundancyMode.UniPrp)
            .ToDictionary(node => node, _ => new UniPrpDiscard(route.Flow.History ?? UniPrpDiscard.DefaultWindow));
        if (route.Flow.Redundancy != RedundancyMode.Frer)
            return;
        // A destination with no limit to its history takes each frame once without any of this.
        foreach (var (node, _) in route.Hops.CountBy(hop => ports[hop.Port].To).Where(entrances => entrances.Value > 1))
        {
            if (hopsFrom.Contains(node) || route.Flow.History is not null)
                recoveries[node] = new SequenceRecovery(route.Flow.History);
        }
    }

    public bool Relays(int node) => hopsFrom.Contains(node) || recoveries.ContainsKey(node) || discards.ContainsKey(node);

    public void Forward(in Ingress ingress, Forwarding answer)
    {
        if (route.Flow.Redundancy != RedundancyMode.Frer)
        {
            if (!ingress.IsProbe && discards.TryGetValue(ingress.Node, out var discard))
            {
                answer.HoldsForNextFrame = false;
                if (discard.Judge((ulong)ingress.Sequence) != UniPrpDiscard.Verdict.Deliver)
                    answer.Discard();
            }
            // A copy's lane is its hop in the route's tree, so two copies on one link stay apart.
            foreach (int hop in hopsAfter[ingress.Port is null ? null : ingress.Lane])
                answer.Add(route.Hops[hop].Port, lane: hop);
            return;
        }
        if (!ingress.IsProbe && recoveries.TryGetValue(ingress.Node, out var recovery))
        {
            answer.HoldsForNextFrame = false;
            if (!recovery.Accept(ingress.Sequence, engine.Clock))
            {
                answer.Discard();
                return;
            }
        }
        if (!hopsFrom.Contains(ingress.Node))
            return;
        var hops = (IList<int>)hopsFrom[ingress.Node];
        for (int i = 0; i < hops.Count; i++)
        {
            if (route.Hops[hops[i]].Port != ingress.Port)
                answer.Add(route.Hops[hops[i]].Port);
        }
    }
}
