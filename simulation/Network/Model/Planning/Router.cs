using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>
/// Finds paths of fewest hops through bridges, ties going to the link listed first. The search visits bridges only, and all
/// stations on one bridge share it, so that planning grows with the number of flows and not with its square.
/// </summary>
/// <param name="topology">The network.</param>
/// <param name="isUsable">Which links may be used, by either of their ports; null for all.</param>
internal sealed class Router(Topology topology, Predicate<int>? isUsable = null)
{
    private readonly int[][] toBridges =
    [
        .. topology.Outgoing.Select(ports =>
            ports.Where(port => topology.IsBridge(topology.Ports[port].To) && (isUsable?.Invoke(port) ?? true)).ToArray()),
    ];

    private readonly Dictionary<int, Dictionary<int, (int Order, int? Port)>> searches = [];

    /// <summary>The ports from one node to another; null if there is no way.</summary>
    public List<int>? Path(int from, int to)
    {
        foreach (int direct in topology.PortsBetween(from, to))
        {
            if (isUsable?.Invoke(direct) ?? true)
                return [direct];
        }
        int? first = !topology.IsBridge(from) && toBridges[from] is [var only] ? only : null;
        var reached = Search(first is { } port ? topology.Ports[port].To : from);
        int? last = toBridges[to].Select(outward => (int?)(outward ^ 1))
            .Where(inward => reached.ContainsKey(topology.Ports[inward!.Value].From))
            .MinBy(inward => reached[topology.Ports[inward!.Value].From].Order);
        if (last is null)
            return null;
        List<int> path = [];
        for (int? step = last; step is { } taken; step = reached[topology.Ports[taken].From].Port)
            path.Add(taken);
        if (first is not null)
            path.Add(first.Value);
        path.Reverse();
        return path;
    }

    /// <summary>Joins the paths to a flow's destinations into one tree, so that a shared link carries one copy.</summary>
    public static ImmutableArray<RouteHop> Tree(IEnumerable<List<int>> paths)
    {
        List<RouteHop> hops = [];
        Dictionary<int, int> byPort = [];
        foreach (var (destination, path) in paths.Index())
        {
            int? parent = null;
            foreach (var (step, port) in path.Index())
            {
                if (byPort.TryAdd(port, hops.Count))
                    hops.Add(new RouteHop(port, parent, step == path.Count - 1 ? destination : null));
                parent = byPort[port];
            }
        }
        return [.. hops];
    }

    /// <summary>The way back of a route to one destination, over the same links.</summary>
    public static ImmutableArray<RouteHop> Back(ImmutableArray<RouteHop> hops) => Tree([[.. hops.Select(hop => hop.Port ^ 1).Reverse()]]);

    private Dictionary<int, (int Order, int? Port)> Search(int root)
    {
        if (searches.TryGetValue(root, out var reached))
            return reached;
        reached = new() { [root] = (0, null) };
        var queue = new Queue<int>([root]);
        while (queue.TryDequeue(out int node))
        {
            foreach (int port in toBridges[node])
            {
                if (reached.TryAdd(topology.Ports[port].To, (reached.Count, port)))
                    queue.Enqueue(topology.Ports[port].To);
            }
        }
        return searches[root] = reached;
    }
}
