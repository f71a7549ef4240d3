using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>
/// Adds the routes of the recovery protocols' own frames, after all others. They count in rows that are not among the flows.
/// </summary>
internal static class ControlRoutes
{
    public const int BpduBytes = 64, MrpBytes = 66, Priority = 7;

    /// <summary>The addresses that all bridges' tables may hold together.</summary>
    private const long MostAddresses = 20_000_000;

    public static ImmutableArray<Route> Add(Review.Part whole, Topology topology, RecoveryPlan plan, ImmutableArray<Route> routes,
        List<Series> series)
    {
        var all = routes.ToBuilder();
        Carry(RecoveryPlan.Bpdus, BpduBytes, plan.Trees.SelectMany(tree => tree.Bridges).SelectMany(bridge => bridge.Ports));
        Carry(RecoveryPlan.MrpFrames, MrpBytes, plan.Rings.SelectMany(ring => ring.Onward).SelectMany(port => new[] { port, port ^ 1 }));
        if (!plan.Learns)
            return all.ToImmutable();

        int[] addressed =
            [.. routes.Where(route => route is { IsPinned: false, Flow.To.Length: 1 }).Select(route => route.Destinations[0]).Distinct()];
        long entries = (long)addressed.Length * Enumerable.Range(0, topology.Nodes.Length).Count(topology.IsBridge);
        whole.Require(entries <= MostAddresses, nameof(Scenario.Recovery),
            $"needs {entries:N0} entries in its bridges' address tables. Give at most {MostAddresses:N0}, or use ideal rerouting.");
        int row = Row(RecoveryPlan.Announcements);
        foreach (int node in addressed)
        {
            var flow = new Flow(RecoveryPlan.Announcements, topology.Nodes[node].Name, []) { Frame = Wire.SmallestFrame.Bytes() };
            plan.AnnouncementRoutes[node] = all.Count;
            all.Add(new Route(flow with { Series = flow.Name, Driven = true }, node, [], row) { Destinations = [] });
        }
        return all.ToImmutable();

        void Carry(string name, int bytes, IEnumerable<int> ports)
        {
            int? row = null;
            foreach (int port in ports.SelectMany(plan.Members))
            {
                var (from, to, _) = topology.Ports[port];
                var flow = new Flow(name, topology.Nodes[from].Name, topology.Nodes[to].Name)
                {
                    Frame = bytes.Bytes(),
                    Priority = Priority,
                    Path = [topology.Nodes[from].Name, topology.Nodes[to].Name],
                    Series = name,
                    Driven = true,
                };
                plan.ControlRoutes[port] = all.Count;
                all.Add(new Route(flow, from, [new RouteHop(port, null, 0)], row ??= Row(name)) { Destinations = [to] });
            }
        }

        int Row(string name)
        {
            series.Add(new Series(name, null, SeriesKind.Control) { IsShared = true });
            return series.Count - 1;
        }
    }
}
