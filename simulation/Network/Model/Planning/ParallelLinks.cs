using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>Shares the flows between two nodes out among the links that join them. A flow keeps its link for the whole run.</summary>
internal static class ParallelLinks
{
    /// <summary>What a flow without a period is taken to send, so that such flows are dealt out in turn.</summary>
    private static readonly Time NominalPeriod = 1.Seconds();

    /// <summary>
    /// Flows whose paths name a link take it. Each of the others, in their order, takes the link that is then least loaded.
    /// </summary>
    public static ImmutableArray<Route> Spread(Topology topology, ImmutableArray<Route> routes)
    {
        if (!topology.HasParallelLinks)
            return routes;
        var spread = routes.ToBuilder();
        double[] loads = new double[topology.Ports.Length];
        var forward = routes.Index().Where(route => route.Item.Paths is null && !(route.Item.Reverse < route.Index));
        foreach (var (index, route) in forward.OrderBy(route => route.Item.Flow.Path.Length <= route.Item.Hops.Length + 1))
        {
            spread[index] = route with { Hops = [.. route.Hops.Select(hop => hop with { Port = Take(route, hop.Port) })] };
            if (route.Reverse is { } back)
                spread[back] = routes[back] with { Hops = Router.Back(spread[index].Hops) };
        }
        return spread.MoveToImmutable();

        int Take(Route route, int first)
        {
            var (from, to, _) = topology.Ports[first];
            var choices = topology.PortsBetween(from, to).Where(port => topology.Ports[port].Link is not null).ToList();
            if (choices.Count < 2)
                return first;
            int at = route.Flow.Path.IndexOf(topology.Nodes[from].Name);
            if (at >= 0 && route.Flow.Path[at + 1] is var next && next != topology.Nodes[to].Name)
                choices.RemoveAll(port => topology.LinkName(port) != next);
            int chosen = choices.MinBy(port => loads[port] + Share(route, port));
            loads[chosen] += Share(route, chosen);
            return chosen;
        }

        double Share(Route route, int port) =>
            route.Share(route.Flow.Period ?? NominalPeriod, bytes => Wire.TimeWithGap(topology.Ports[port].Link!.Rate, bytes));
    }
}
