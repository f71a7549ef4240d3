namespace TrainNetLab;

/// <summary>
/// Finds a loop of bridges that stays closed when each ring and each spanning tree has blocked what it can. Each sees only its own
/// links, so a loop through two of them is unguarded too.
/// </summary>
internal static class UnguardedLoop
{
    /// <summary>The loop's links, each by one of its ports; null if there is none.</summary>
    public static List<int>? Find(Topology topology, RecoveryPlan plan)
    {
        HashSet<int> blocked = [.. plan.Rings.Select(ring => ring.Onward[^1] & ~1)];
        foreach (var tree in plan.Trees)
        {
            var (members, joined) = (tree.Bridges.Select(bridge => bridge.Node).ToHashSet(), new NodeSets(topology.Nodes.Length));
            foreach (int port in tree.Bridges.SelectMany(bridge => bridge.Ports).Where(port => port % 2 == 0))
            {
                if (members.Contains(topology.Ports[port].To) && !joined.Join(topology.Ports[port].From, topology.Ports[port].To))
                    blocked.Add(port);
            }
        }
        var sets = new NodeSets(topology.Nodes.Length);
        HashSet<int> open = [];
        for (int port = 0; port < topology.Ports.Length; port += 2)
        {
            var (from, to, link) = topology.Ports[port];
            bool isOpen = !blocked.Contains(port) && link is not { IsGuardedByItsPart: true };
            if (!topology.IsBridge(from) || !topology.IsBridge(to) || plan.Logical(port) != port || !isOpen)
                continue;
            if (!sets.Join(from, to))
                return [.. new Router(topology, other => open.Contains(other & ~1)).Path(to, from)!, port];
            open.Add(port);
        }
        return null;
    }
}

/// <summary>Disjoint sets of nodes.</summary>
internal sealed class NodeSets(int nodes)
{
    private readonly int[] parents = [.. Enumerable.Range(0, nodes)];

    /// <summary>The node that stands for a node's set.</summary>
    public int Find(int node)
    {
        while (parents[node] != node)
            node = parents[node] = parents[parents[node]];
        return node;
    }

    /// <summary>False if the two were in one set already.</summary>
    public bool Join(int one, int other)
    {
        (one, other) = (Find(one), Find(other));
        parents[one] = other;
        return one != other;
    }
}
