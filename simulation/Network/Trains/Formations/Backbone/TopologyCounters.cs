using System.Buffers.Binary;
using System.Numerics;

namespace TrainNetLab;

/// <summary>
/// The topology counters of a formation's devices. The backbone node that serves a consist tells them its own in a cyclic telegram.
/// A telegram between consists carries its sender's, and is refused unless that is its receiver's too, and still in force.
/// </summary>
internal sealed class TopologyCounters : ITopologyCounters
{
    /// <summary>Where the status has the backbone's counter.</summary>
    private const int CounterOffset = 48;

    private readonly Plan plan;
    private readonly ulong[] zones;
    private readonly uint[] held, inForce;
    private readonly bool[] crosses;

    public TopologyCounters(BackboneRun backbone, ScenarioRun run)
    {
        (plan, zones, Stops) = (run.Plan, backbone.Layout.Zones, new TrafficStops(backbone.Layout, run));
        (held, inForce) = (new uint[zones.Length], new uint[backbone.Layout.Formation.Consists]);
        crosses = [.. plan.Routes.Select(route => route.Destinations.Any(node => zones[node] != zones[route.Source]))];
        foreach (var node in backbone.Nodes.Reverse().OrderBy(node => (node.Serves, node.IsUp)))
            inForce[node.Place.Consist] = node.Counter;
        foreach (int holder in backbone.Layout.Holders)
            held[holder] = inForce[ConsistOf(holder)];
        foreach (var node in backbone.Nodes)
            Follow(node, run);
        foreach (var (index, route) in plan.Routes.Index())
        {
            if (crosses[index] && route.Flow is { Trdp: not null, Variant: not null })
                ((TrdpLegRun)ServedFlowRun.Of(run.Processes, index).Protocol!).Counters = this;
        }
    }

    public TrafficStops Stops { get; }

    public uint Of(int route) => crosses[route] ? held[plan.Routes[route].Source] : 0;

    public bool IsStale(int route, int destination, uint counter)
    {
        int node = plan.Routes[route].Destinations[destination];
        bool isFromOutside = zones[node] != zones[plan.Routes[route].Source];
        return counter != 0 && held[node] != 0 && (counter != held[node] || (isFromOutside && counter != inForce[ConsistOf(node)]));
    }

    public void Taken(int route, int destination, long born) => Stops.Taken(route, destination, born);

    private int ConsistOf(int node) => BitOperations.TrailingZeroCount(zones[node]);

    private void Follow(BackboneNode node, ScenarioRun run)
    {
        node.Inaugurated += Enforce;
        node.ServiceChanged += Enforce;
        if (node.Place.StatusRoute is not { } route)
            return;
        uint sequence = 0;
        _ = new BackboneChannel(run, route, (holder, counter) => held[holder] = (uint)counter) { Periodic = Status };
        run.Datapath.Pause(route, true);
        node.ServiceChanged += () => run.Datapath.Pause(route, !node.Serves);
        if (node.Serves)
            run.Datapath.Pause(route, false);

        void Enforce() => inForce[node.Place.Consist] = node.Serves ? node.Counter : inForce[node.Place.Consist];

        RawFrame Status(BackboneChannel channel)
        {
            byte[] data = new byte[BackboneLayout.StatusData];
            BinaryPrimitives.WriteUInt32BigEndian(data.AsSpan(CounterOffset), node.Counter);
            byte[] telegram = TrdpFrame.ProcessData(new TrdpHeader(TrdpType.Pd, BackboneLayout.StatusComId, sequence++), data);
            var (from, to) = (Endpoint.OfNode(node.Place.Node + 1, TrdpFrame.ProcessPort), channel.Destination);
            return new(Framing.Udp(from, to with { Port = from.Port }, telegram, plan.Routes[route].Priority), node.Counter);
        }
    }
}
