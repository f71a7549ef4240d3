using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>What is left of a plan's routes while its permanent faults, and some more parts, are down, and recovery has settled.</summary>
internal sealed class Remains
{
    private readonly RunContext run;
    private readonly Lazy<NetworkRecovery?> forwarder;

    public Remains(Plan plan, params IEnumerable<Outage> more)
    {
        run = new RunContext(plan with { Faults = [.. plan.Faults.Where(fault => fault.IsPermanent), .. more] }, replication: 0);
        forwarder = new(() => NetworkRecovery.IsNeededBy(plan) ? new NetworkRecovery(run) : null);
    }

    public bool NodeIsUp(int node) => !run.Faults.OfNode(node).IsDownAt(0);

    public bool PortIsUp(int port) => !run.Faults.OfPort(port).IsDownAt(0);

    /// <summary>The hops that a route's frames still cross.</summary>
    public ImmutableArray<RouteHop> HopsOf(int route) => RouteProbe.Trace(run, forwarder.Value, route);
}
