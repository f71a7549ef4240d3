namespace TrainNetLab;

/// <summary>
/// Finds two paths that share the fewest links, then the fewest nodes, and then have the fewest hops together. It is a flow of two
/// units at the least cost, as in Suurballe's method, where the second unit through a link or a node pays a penalty.
/// </summary>
/// <param name="topology">The network.</param>
/// <param name="relays">Whether a path may pass through a node.</param>
internal sealed class DisjointPaths(Topology topology, Predicate<int> relays)
{
    private const long SharedNode = 1 << 20, SharedLink = 1L << 40;

    private readonly Dictionary<(int, int), List<int>[]?> known = [];
    private readonly int[][] toRelays =
        [.. topology.Outgoing.Select(ports => ports.Where(port => relays(topology.Ports[port].To)).ToArray())];

    /// <summary>The ports of both, the shorter first; null if there is no way. If there is only one, both are the same.</summary>
    public List<int>[]? Between(int from, int to) =>
        known.TryGetValue((from, to), out var paths) ? paths : known[(from, to)] = Search(from, to);

    private List<int>[]? Search(int from, int to)
    {
        var last = topology.Outgoing[to].Select(port => port ^ 1).ToLookup(port => topology.Ports[port].From);
        if (Cheapest([]) is not { } first)
            return null;
        var second = Cheapest(first)!;
        // Where the second path runs back along the first, neither needs that link.
        var units = first.Where(port => !second.Contains(port ^ 1)).Concat(second.Where(port => !first.Contains(port ^ 1))).ToList();
        return [.. new[] { Walk(), Walk() }.OrderBy(path => path.Count).ThenBy(path => path[0])];

        List<int> Walk()
        {
            List<int> path = [];
            for (int node = from; node != to; node = topology.Ports[path[^1]].To)
            {
                path.Add(units.Find(port => topology.Ports[port].From == node));
                units.Remove(path[^1]);
            }
            return path;
        }

        // Each node is split into an entrance and an exit, so that passing through it can have a cost.
        List<int>? Cheapest(List<int> taken)
        {
            var entered = taken.ToDictionary(port => topology.Ports[port].To);
            Dictionary<(int Node, bool IsExit),
                (long Cost, (int, bool) Before, int? Port)> best = new() { [(from, true)] = (0, default, null) };
            for (var queue = new Queue<(int Node, bool IsExit)>([(from, true)]); queue.TryDequeue(out var at);)
            {
                foreach (var (next, port, cost) in Steps(at.Node, at.IsExit))
                {
                    if (best.TryGetValue(next, out var other) && other.Cost <= best[at].Cost + cost)
                        continue;
                    best[next] = (best[at].Cost + cost, at, port);
                    queue.Enqueue(next);
                }
            }
            if (!best.ContainsKey((to, false)))
                return null;
            List<int> path = [];
            for (var at = (to, false); at != (from, true); at = best[at].Before)
            {
                if (best[at].Port is { } port)
                    path.Insert(0, port);
            }
            return path;

            IEnumerable<((int, bool) Next, int? Port, long Cost)> Steps(int node, bool isExit)
            {
                bool isTaken = entered.TryGetValue(node, out int entrance);
                if (isExit)
                {
                    foreach (int port in toRelays[node].Union(last[node]).Where(port =>
                        topology.Ports[port].To != from && !taken.Contains(port ^ 1)))
                    {
                        yield return ((topology.Ports[port].To, false), port, taken.Contains(port) ? SharedLink : 1);
                    }
                    if (isTaken)
                        yield return ((node, false), null, 0);
                }
                else if (node != to)
                {
                    yield return ((node, true), null, isTaken ? SharedNode : 0);
                    if (isTaken)
                        yield return ((topology.Ports[entrance].From, true), entrance ^ 1, -1);
                }
            }
        }
    }
}
