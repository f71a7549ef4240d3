using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>What a replicated flow must satisfy, and the ports that its copies take.</summary>
internal sealed class ReplicationRules(Topology topology)
{
    private const int MostPathsToOneDestination = 8;

    private DisjointPaths ThroughBridges => field ??= new(topology, topology.IsBridge);

    private DisjointPaths ThroughStations => field ??= new(topology, node => Relays(RedundancyMode.Hsr, node));

    public static void CheckSettings(Review.Part part, Flow flow)
    {
        part.Choice(nameof(flow.Redundancy), flow.Redundancy);
        bool isUniPrp = flow.Redundancy == RedundancyMode.UniPrp;
        part.Range(nameof(flow.History), flow.History, isUniPrp ? 0 : 2, isUniPrp ? int.MaxValue : 1 << 15);
        part.Require(flow.Paths is null || flow.Path.IsEmpty, nameof(flow.Paths), "has both a path and paths. Keep one.");
        part.Require(flow.Paths is not null || flow.Redundancy == default, nameof(flow.Redundancy),
            "has a redundancy, and no paths to send its copies on. Add \"paths: disjoint\", or list them.");
        part.Require(flow.History is null || isUniPrp || flow is { Paths: not null, Redundancy: RedundancyMode.Frer }, nameof(flow.History),
            "has a history, which only FRER and UniPRP keep. Give it paths and \"redundancy: frer\", or remove it.");
        part.Require(flow.Paths?.All(path => !path.IsDefaultOrEmpty && !path.Contains(null!)) ?? true, nameof(flow.Paths),
            "has an empty path, or a null in one. List each path's nodes.");
    }

    /// <summary>
    /// The tree of a replicated route's hops. Under FRER a link carries one copy. Otherwise the first paths to all destinations make one
    /// tree, the second paths another, and so on.
    /// </summary>
    public static ImmutableArray<RouteHop> Tree(Flow flow, IReadOnlyList<int> destinations, List<List<int>> paths, Topology topology)
    {
        List<RouteHop> hops = [];
        Dictionary<(int Lane, int? Parent, int Port), int> known = [];
        var places = destinations.Index().ToDictionary(place => place.Item, place => (int?)place.Index);
        foreach (var (lane, path) in paths.GroupBy(path => topology.Ports[path[^1]].To).SelectMany(same => same.Index()))
        {
            int? parent = null;
            foreach (int port in path)
            {
                var key = flow.Redundancy == RedundancyMode.Frer ? (0, null, port) : (lane, parent, port);
                if (known.TryAdd(key, hops.Count))
                    hops.Add(new RouteHop(port, parent, places.GetValueOrDefault(topology.Ports[port].To)));
                parent = known[key];
            }
        }
        if (flow.CirclesRing)
        {
            int source = topology[flow.From];
            foreach (int last in Enumerable.Range(0, hops.Count).Except(hops.Select(hop => hop.Parent).OfType<int>()).ToList())
            {
                var onward = topology.Outgoing[topology.Ports[hops[last].Port].To];
                hops.Add(new RouteHop(onward.First(port => topology.Ports[port].To == source), last, null));
            }
        }
        return [.. hops];
    }

    /// <summary>
    /// For each route, the first of those with which it shares its sequence numbers. PRP and HSR count all of a node's frames, UniPRP
    /// those to one receiver, and FRER those of one flow.
    /// </summary>
    public static int[] Numberings(Plan plan)
    {
        Dictionary<(RedundancyMode, int Source, int Receiver), int> firsts = [];
        return
        [
            .. plan.Routes.Select((route, index) => (route.Flow.Redundancy, route.Destinations) switch
            {
                (RedundancyMode.Prp or RedundancyMode.Hsr, _) => First((route.Flow.Redundancy, route.Source, 0), index),
                (RedundancyMode.UniPrp, [int receiver]) => First((RedundancyMode.UniPrp, route.Source, receiver), index),
                _ => index,
            }),
        ];

        int First((RedundancyMode, int, int) key, int route) => firsts.TryAdd(key, route) ? route : firsts[key];
    }

    /// <summary>The links, beyond those of its end stations, that all copies to some destination must cross.</summary>
    public static IEnumerable<int> SharedLinks(Route route, Topology topology) => route.Paths!
        .GroupBy(path => topology.Ports[path[^1]].To)
        .SelectMany(same => same.Aggregate(same.First().Skip(1).SkipLast(1), Enumerable.Intersect)).Distinct();

    public bool Relays(RedundancyMode mode, int node) =>
        topology.IsBridge(node) || (mode == RedundancyMode.Hsr && topology.Outgoing[node].Count > 1);

    /// <summary>The ports of each path, given a way to check and follow one that is stated.</summary>
    public List<List<int>> Paths(Review.Part part, Flow flow, Func<ImmutableArray<string>, List<int>?> stated)
    {
        const string Paths = nameof(flow.Paths);
        if (flow.Paths == FlowPaths.Disjoint)
            return [.. flow.To.SelectMany(to => Disjoint(part, flow, to))];
        List<List<int>> paths = [.. flow.Paths!.Select(stated).OfType<List<int>>()];
        var counts = flow.Paths!.CountBy(path => path[^1]).ToDictionary();
        foreach (string to in flow.To.Where(to => counts.GetValueOrDefault(to) is < 2 or > MostPathsToOneDestination))
        {
            int count = counts.GetValueOrDefault(to);
            part.Add(Paths,
                $"has {count} {Figures.Noun(count, "path")} to {to}. Give 2 to {MostPathsToOneDestination}, or \"paths: disjoint\".");
        }
        part.Require(paths.DistinctBy(path => string.Join(' ', path)).Count() == paths.Count, Paths,
            "lists one path twice. Where two nodes have several links, put a link's name between them.");
        return paths;
    }

    private List<int>[] Disjoint(Review.Part part, Flow flow, string to)
    {
        var paths = (flow.Redundancy == RedundancyMode.Hsr ? ThroughStations : ThroughBridges).Between(topology[flow.From], topology[to]);
        if (paths is not null && !paths[0].SequenceEqual(paths[1]))
            return paths;
        if (paths is not null && flow.MayHaveOneWay)
            return [paths[0]];
        part.Add(nameof(flow.Paths), paths is null
            ? $"has no route from {flow.From} to {to}. Add the missing link, and give each node on the way \"kind: switch\"."
            : $"has only one way from {flow.From} to {to}, over {Figures.List([.. paths[0].Select(topology.LinkName)], most: 10)}. "
                + "Add a link that goes round one of those, or remove its paths.");
        return [];
    }
}
