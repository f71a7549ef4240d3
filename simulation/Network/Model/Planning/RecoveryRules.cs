namespace TrainNetLab;

/// <summary>What the entries of <c>recovery</c> must satisfy, and what they come to.</summary>
internal sealed class RecoveryRules(Review review, Topology topology)
{
    private const int MostEntries = 1_000, UsualMaxAge = 20, LargestStandardMaxAge = 40;

    /// <summary>The short time-out of LACP.</summary>
    private static readonly Time AggregationTimeout = 3.Seconds();

    private readonly RecoveryPlan plan = new();
    private readonly HashSet<int> ringLinks = [], spanningNodes = [];

    /// <summary>The plan; null if the scenario has no recovery, or the review now holds problems.</summary>
    public RecoveryPlan? Check(Scenario scenario)
    {
        var whole = review.Of(scenario, $"scenario {scenario.Name}");
        foreach (var node in topology.Nodes.Where(node => node.BridgePriority is not null))
            review.Of(node, $"node {node.Name}").Range(nameof(node.BridgePriority), node.BridgePriority, 0, ushort.MaxValue);
        var entries = NullRules.Items(whole, nameof(scenario.Recovery), scenario.Recovery);
        whole.Require(entries.Length <= MostEntries, nameof(scenario.Recovery),
            $"has too many entries for recovery. Give at most {MostEntries:N0}.");
        if (entries.IsEmpty || review.Problems.Count > 0)
            return null;
        // Aggregations decide what counts as a link, and rings which links are left to a spanning tree.
        foreach (var entry in entries.OrderBy(entry =>
            entry.Protocol switch { RecoveryProtocol.Aggregation => 0, RecoveryProtocol.Mrp => 1, _ => 2 }))
        {
            Add(entry, review.Of(entry, $"recovery by {Keys.Of(entry.Protocol.ToString())}"));
        }
        bool reroutes = entries.Any(entry => entry.RerouteTime is not null);
        plan.Learns = !reroutes && entries.Any(entry => entry.Protocol != RecoveryProtocol.Aggregation);
        if (reroutes && entries.FirstOrDefault(entry => entry.Protocol == RecoveryProtocol.Learning) is { } learning)
            review.Of(learning, "recovery by learning").Add("", "stands beside ideal rerouting, which learns no addresses. Keep one.");
        if (reroutes && plan.Rings.Count + plan.Trees.Count > 0)
            plan.Notes.Add("Beside ideal rerouting, bridges learn no addresses: routes follow the ports that RSTP and MRP open, at once.");
        if (plan.Learns && review.Problems.Count == 0 && UnguardedLoop.Find(topology, plan) is { } loop)
        {
            whole.Add(nameof(scenario.Recovery), $"has a loop that no one protocol guards, in which flooded frames would circle: "
                + $"{Figures.List([.. loop.Select(topology.LinkName)], most: 20)}. "
                + "Put its switches under one rstp or mrp entry, aggregate parallel links, or remove a link.");
        }
        return review.Problems.Count == 0 ? plan : null;
    }

    private void Add(Recovery entry, Review.Part part)
    {
        int before = review.Problems.Count;
        part.Choice(nameof(entry.Protocol), entry.Protocol);
        CheckSettings(entry, part);
        var names = NullRules.Items(part, nameof(entry.Nodes), entry.Nodes);
        List<int> nodes = names.IsEmpty
            ? [.. Enumerable.Range(0, topology.Nodes.Length).Where(node => topology.Nodes[node] is Switch)]
            : [.. names.Select(name => part.Node(nameof(entry.Nodes), name, topology)).OfType<int>()];
        part.Require(nodes.Distinct().Count() == nodes.Count, nameof(entry.Nodes), "names a node twice. Name each once.");
        foreach (int node in nodes.Where(node =>
            entry.Protocol is RecoveryProtocol.Rstp or RecoveryProtocol.Mrp && topology.Nodes[node] is not Switch))
        {
            part.Add(nameof(entry.Nodes),
                $"names {topology.Nodes[node].Name}, which is no switch. Give it \"kind: switch\", or leave it out.");
        }
        if (review.Problems.Count > before)
            return;
        if (entry.RerouteTime is { } after)
            AddRerouting(entry, names.IsEmpty ? null : nodes, after);
        else if (entry.Protocol == RecoveryProtocol.Aggregation)
            AddAggregations(entry, part, names.IsEmpty ? null : [.. nodes]);
        else if (entry.Protocol == RecoveryProtocol.Mrp)
            AddRing(entry, part, nodes);
        else if (entry.Protocol == RecoveryProtocol.Rstp)
            AddTree(entry, part, nodes);
        else
            (plan.Ageing, plan.Announce) = (entry.Ageing ?? plan.Ageing, entry.Announce);
    }

    private static void CheckSettings(Recovery entry, Review.Part part)
    {
        bool isMrp = entry.Protocol == RecoveryProtocol.Mrp, isRstp = entry.Protocol == RecoveryProtocol.Rstp;
        bool isLearning = entry.Protocol == RecoveryProtocol.Learning;
        Only(entry.RerouteTime is not null || entry.Protocol == RecoveryProtocol.Aggregation, "reroute",
            (nameof(entry.After), entry.After));
        Only(isMrp, "mrp", (nameof(entry.Promise), entry.Promise), (nameof(entry.TestInterval), entry.TestInterval),
            (nameof(entry.MissedTests), entry.MissedTests));
        Only(isRstp, "rstp", (nameof(entry.HelloTime), entry.HelloTime), (nameof(entry.MaxAge), entry.MaxAge),
            (nameof(entry.ForwardDelay), entry.ForwardDelay), (nameof(entry.TransmitHoldCount), entry.TransmitHoldCount),
            (nameof(entry.EdgePorts), entry.EdgePorts));
        Only(isLearning, "learning", (nameof(entry.Ageing), entry.Ageing),
            (nameof(entry.Announce), entry.Announce == Recovery.DefaultAnnounce ? null : true));
        part.Require(!isLearning || entry.Nodes.IsDefaultOrEmpty, nameof(entry.Nodes),
            "names nodes, but all bridges learn or none does. Remove them.");
        part.Require(entry is not { Protocol: RecoveryProtocol.Reroute, After: null }, nameof(entry.After),
            "does not say how soon it acts. Give a time, such as \"after: 50 ms\".");
        part.NotNegative(nameof(entry.After), entry.After);
        part.Require(entry.Promise is null || MrpTimers.All.Any(timers => timers.Promise == entry.Promise), nameof(entry.Promise),
            $"promises {entry.Promise}, for which MRP has no timers. Use 500 ms, 200 ms, 30 ms or 10 ms.");
        part.Range(nameof(entry.TestInterval), entry.TestInterval, 1.Microseconds(), 1.Minutes());
        part.Range(nameof(entry.MissedTests), entry.MissedTests, 1, 1_000);
        WholeSeconds(nameof(entry.HelloTime), entry.HelloTime, 1, 10);
        WholeSeconds(nameof(entry.MaxAge), entry.MaxAge, 6, 255);
        WholeSeconds(nameof(entry.ForwardDelay), entry.ForwardDelay, 4, 255);
        part.Range(nameof(entry.TransmitHoldCount), entry.TransmitHoldCount, 1, 1_000);
        part.Range(nameof(entry.Ageing), entry.Ageing, 1.Milliseconds(), new Time(Time.Horizon));
        part.Range(nameof(entry.Announce), entry.Announce, 1.Microseconds(), new Time(Time.Horizon));

        void Only(bool applies, string owner, params (string Property, object? Value)[] settings)
        {
            foreach (var (property, _) in settings.Where(setting => !applies && setting.Value is not null))
            {
                part.Add(property,
                    $"has {Keys.Of(property)}, which is a setting of {owner}. Remove it, or put it in an entry for {owner}.");
            }
        }

        void WholeSeconds(string property, Time? time, int least, int most)
        {
            if (part.Range(property, time, least.Seconds(), most.Seconds()))
            {
                part.Require(!(time?.Picoseconds % Time.PerSecond > 0), property,
                    $"has {Keys.Of(property)} {time}. RSTP counts whole seconds.");
            }
        }
    }

    private void AddRerouting(Recovery entry, List<int>? nodes, Time after)
    {
        foreach (int port in nodes?.SelectMany(node => topology.Outgoing[node]) ?? Enumerable.Range(0, topology.Ports.Length))
            plan.RerouteTimes[port & ~1] = plan.RerouteTimes.TryGetValue(port & ~1, out var other) && other < after ? other : after;
        if (entry.Protocol != RecoveryProtocol.Reroute)
        {
            plan.Notes.Add($"{entry.Protocol.ToString().ToUpperInvariant()} is a preset of ideal rerouting after {after}. "
                + "That outage is an input, not a finding, and the protocol's own frames are left out.");
        }
    }

    private void AddAggregations(Recovery entry, Review.Part part, HashSet<int>? nodes)
    {
        var bundles = Enumerable.Range(0, topology.Ports.Length)
            .Where(port => topology.Ports[port] is { Link: not null } ends && (nodes is null || nodes.IsSupersetOf([ends.From, ends.To])))
            .GroupBy(port => (topology.Ports[port].From, topology.Ports[port].To))
            .Select(ports => ports.ToList()).Where(ports => ports.Count > 1).ToList();
        part.Require(bundles.Count > 0, nameof(entry.Nodes),
            "finds no two of its nodes with several links between them. Add a second link.");
        foreach (var ports in bundles)
            ports.ForEach(port => plan.Aggregations[port] = (ports, entry.After ?? AggregationTimeout));
    }

    private void AddRing(Recovery entry, Review.Part part, List<int> nodes)
    {
        if (!part.Require(nodes.Count >= 2, nameof(entry.Nodes), "has no ring. List two switches or more, in ring order."))
            return;
        List<int> onward = [];
        foreach (var (from, to) in nodes.Zip(nodes.Skip(1).Append(nodes[0])))
        {
            var links = topology.PortsBetween(from, to);
            if (links.Select(plan.Logical).Where(port => !ringLinks.Contains(port & ~1)).ToList() is [var port, ..])
            {
                ringLinks.Add(port & ~1);
                onward.Add(port);
                continue;
            }
            part.Add(nameof(entry.Nodes), $"has a ring that is not closed: " + (links.Count == 0
                ? $"there is no link {topology.Nodes[from].Name}-{topology.Nodes[to].Name}. Add it, or list the nodes in ring order."
                : $"the link {topology.LinkName(links[0])} is in a ring already. Give each ring links of its own."));
        }
        var timers = MrpTimers.All.First(timers => timers.Promise == (entry.Promise ?? Recovery.DefaultPromise));
        plan.Rings.Add(new MrpRingPlan(
            onward, timers with
            {
                TestInterval = entry.TestInterval ?? timers.TestInterval,
                MissedTests = entry.MissedTests ?? timers.MissedTests
            }));
    }

    private void AddTree(Recovery entry, Review.Part part, List<int> nodes)
    {
        foreach (int node in nodes.Where(spanningNodes.Contains))
            part.Add(nameof(entry.Nodes), $"names {topology.Nodes[node].Name}, which is in another spanning tree. List it once.");
        spanningNodes.UnionWith(nodes);
        var bridges = nodes.ConvertAll(node => (Node: node, Ports: (IReadOnlyList<int>)topology.Outgoing[node]
            .FindAll(port => plan.Logical(port) == port && !ringLinks.Contains(port & ~1))));
        int depth = DepthToAllowFor(bridges);
        int maxAge = (int?)entry.MaxAge?.TotalSeconds ?? Math.Clamp(depth, UsualMaxAge, byte.MaxValue);
        if (maxAge < depth)
        {
            plan.Warnings.Add(
                $"RSTP's max-age of {maxAge} s reaches {maxAge} bridges from the root, and after a cut one may lie {depth} away. "
                + "The tree may then fall apart. Raise max-age, or shorten the rings.");
        }
        else if (entry.MaxAge is null && maxAge > UsualMaxAge)
        {
            plan.Notes.Add($"RSTP's max-age is {maxAge} s, as the usual {UsualMaxAge} s may not reach every bridge after a cut."
                + (maxAge > LargestStandardMaxAge ? $" The standard allows {LargestStandardMaxAge} s at most." : ""));
        }
        var timers = new RstpTimers(
            (int?)entry.HelloTime?.TotalSeconds ?? 2, maxAge, (int?)entry.ForwardDelay?.TotalSeconds ?? Math.Max(15, (maxAge / 2) + 2),
            entry.TransmitHoldCount ?? 6);
        plan.Trees.Add(new SpanningTreePlan(bridges, timers, entry.EdgePorts ?? true));
    }

    /// <summary>About how far from the root a bridge can come to lie: a cut can double the distance to the farthest.</summary>
    private int DepthToAllowFor(List<(int Node, IReadOnlyList<int> Ports)> bridges)
    {
        var portsOf = bridges.ToDictionary(bridge => bridge.Node, bridge => bridge.Ports);
        Dictionary<int, int> depths = [];
        foreach (int root in portsOf.Keys.OrderBy(node => topology.Nodes[node].BridgePriority ?? 32_768).Where(node =>
            !depths.ContainsKey(node)))
        {
            depths[root] = 0;
            for (var queue = new Queue<int>([root]); queue.TryDequeue(out int node);)
            {
                foreach (int next in portsOf[node].Select(port => topology.Ports[port].To).Where(portsOf.ContainsKey))
                {
                    if (depths.TryAdd(next, depths[node] + 1))
                        queue.Enqueue(next);
                }
            }
        }
        return Math.Min(bridges.Count - 1, (2 * depths.Values.DefaultIfEmpty().Max()) + 1);
    }
}
