using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>Follows a route through the network as it is now, and sends nothing.</summary>
internal static class RouteProbe
{
    /// <summary>Paths that part and join again and again multiply, since any copy may be the one that passes a join.</summary>
    private const int MostHops = 100_000;

    /// <summary>Every hop that a copy of the route's next frame may take, but for those over links that are down.</summary>
    public static ImmutableArray<RouteHop> Trace(RunContext run, IForwarder? forwarder, int index)
    {
        var (route, topology) = (run.Plan.Routes[index], run.Plan.Topology);
        List<RouteHop> hops = [];
        if (forwarder?.Decides(index) != true)
        {
            int?[] kept = new int?[route.Hops.Length];
            foreach (var (place, hop) in route.Hops.Index())
            {
                if (IsUp(hop.Port) && (hop.Parent is null || kept[hop.Parent.Value] is not null))
                    kept[place] = Add(hop with { Parent = hop.Parent is { } parent ? kept[parent] : null });
            }
            return [.. hops];
        }
        var answer = new Forwarding();
        var pending = new Queue<(int? Hop, int Lane)>([(null, 0)]);
        while (pending.TryDequeue(out var at))
        {
            int? entrance = at.Hop is { } hop ? hops[hop].Port ^ 1 : null;
            answer.Clear();
            forwarder.Forward(new Ingress(index, entrance is { } own
                ? topology.Ports[own].From
                : route.Source, entrance, at.Lane, Ingress.Probe), answer);
            if (answer.IsDiscarded)
                hops[at.Hop!.Value] = hops[at.Hop.Value] with { Destination = null };
            foreach (var (port, lane) in answer.Exits.Where(exit => IsUp(exit.Port)))
            {
                int node = topology.Ports[port].To, added = Add(new RouteHop(port, at.Hop, route.DestinationAt(node)));
                if (forwarder.Relays(index, node) && !HasPassed(at.Hop, node))
                    pending.Enqueue((added, lane));
            }
        }
        return [.. hops];

        bool IsUp(int port) => !run.Faults.OfPort(port).IsDownAt(run.Engine.Clock);

        int Add(RouteHop hop)
        {
            hops.Add(hop);
            return hops.Count <= MostHops ? hops.Count - 1 : throw new InputException(
                $"The paths of flow {route.Flow.Name} part and join too often to be followed one by one. Give it fewer joins, or use PRP.");
        }

        bool HasPassed(int? hop, int node)
        {
            while (hop is { } step && topology.Ports[hops[step].Port].To != node)
                hop = hops[step].Parent;
            return hop is not null || node == route.Source;
        }
    }

    public static bool ReachesAll(Route route, ImmutableArray<RouteHop> hops) =>
        hops.Select(hop => hop.Destination).OfType<int>().Distinct().Count() == route.Destinations.Length;
}
