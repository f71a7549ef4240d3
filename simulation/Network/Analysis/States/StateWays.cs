using System.Collections.Immutable;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace TrainNetLab;

/// <summary>All that one state leaves of the traffic: which sources are up, and which hops each route's frames still cross.</summary>
internal sealed class StateWays
{
    private readonly Plan plan;
    private readonly ImmutableArray<RouteHop>[] hops;
    private readonly bool[] sourceIsUp;

    public StateWays(Plan plan, Remains remains)
    {
        this.plan = plan;
        hops = [.. Enumerable.Range(0, plan.Routes.Length).Select(remains.HopsOf)];
        sourceIsUp = [.. plan.Routes.Select(route => remains.NodeIsUp(route.Source))];
    }

    /// <summary>Equal for two states that give the same results.</summary>
    public UInt128 Hash
    {
        get
        {
            List<int> numbers = [];
            foreach (var (route, way) in hops.Index())
            {
                numbers.Add(sourceIsUp[route] ? -1 : -2);
                foreach (var hop in way)
                    numbers.Add(hop.Port);
            }
            return XxHash128.HashToUInt128(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(numbers)));
        }
    }

    /// <summary>The routes that cross any hop, in groups that can delay each other.</summary>
    private List<int[]> Rivals => field ??= FindRivals();

    public bool Reaches(int route, int destination) => hops[route].Any(hop => hop.Destination == destination);

    /// <summary>Whether a symmetry keeps the order of flows that can meet. It must, since the one listed first wins a tie.</summary>
    public bool KeepsOrder(int[] routes) =>
        Rivals.TrueForAll(group => group.Zip(group.Skip(1)).All(pair => routes[pair.First] < routes[pair.Second]));

    /// <summary>Whether a symmetry turns these ways into another state's, which a tie in routing can prevent.</summary>
    public bool Becomes(StateWays other, int[] routes, int[] ports) =>
        Enumerable.Range(0, hops.Length).All(route => sourceIsUp[route] == other.sourceIsUp[routes[route]]
            && hops[route].Select(hop => ports[hop.Port]).SequenceEqual(other.hops[routes[route]].Select(hop => hop.Port)));

    private List<int[]> FindRivals()
    {
        var topology = plan.Topology;
        int firstPort = hops.Length, firstNode = firstPort + topology.Ports.Length, services = firstNode + topology.Nodes.Length;
        int[] leader = [.. Enumerable.Range(0, services + 1)];
        int[] live = [.. Enumerable.Range(0, hops.Length).Where(route => hops[route].Length > 0)];
        foreach (int route in live)
        {
            if (plan.Routes[route].Flow is { Variant: not null } or { Series: not null })
                Join(route, services);
            Join(route, plan.Routes[route].Reverse ?? route);
            Pass(route, plan.Routes[route].Source);
            foreach (var hop in hops[route])
            {
                Join(route, firstPort + hop.Port);
                Pass(route, topology.Ports[hop.Port].To);
            }
        }
        return [.. live.GroupBy(LeaderOf).Select(group => group.ToArray())];

        void Pass(int route, int node)
        {
            if (topology.Nodes[node] is AccessPoint or Switch { ForwardingRate: not null })
                Join(route, firstNode + node);
        }

        void Join(int one, int other) => leader[LeaderOf(one)] = LeaderOf(other);

        int LeaderOf(int member)
        {
            while (leader[member] != member)
                member = leader[member] = leader[leader[member]];
            return member;
        }
    }
}
