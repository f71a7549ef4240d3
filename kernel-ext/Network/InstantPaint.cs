namespace TrainNetLab.Interactive;

/// <summary>The colours of a drawing that shows what is blocked and what is down at an instant of the first replication.</summary>
internal sealed class InstantPaint : TopologyPaint
{
    private static readonly Mark Blocked = new(RecoveryPlots.ColourOf(PortStatus.Blocked), "blocked", "8 5"),
        Cut = new(Palette.Bad, "cut", "3 4"), Silent = new("#b05cc6", "cut silently", "3 4");

    public InstantPaint(ScenarioResult result, Time at)
    {
        if (at < Time.Zero || at > result.Scenario.Duration)
            throw new InputException($"{result.Name} ran for {result.Scenario.Duration}, so it has no picture at {at}. Give a time in it.");
        Title = $"At {at}: the network of {result.Name}{RecoveryPlots.WhichRun(result)}";
        Legend = ("Links", [new(Palette.Muted, "open"), Blocked, Cut, Silent]);
        var plan = result.Scenario.Plan;
        var faults = new RunContext(plan, 0).Faults;
        foreach (int node in Enumerable.Range(0, plan.Topology.Nodes.Length).Where(node => IsDown(faults.OfNode(node))))
            Nodes[node] = new Mark(Palette.Bad, "down");
        foreach (int port in Enumerable.Range(0, plan.Topology.Ports.Length).Where(port => port % 2 == 0 && IsDown(faults.OfPort(port))))
            Links[port] = IsDown(faults.OfCarrier(port)) ? Cut : Silent;
        foreach (var port in result.Recovery?.PortsAt(at).Where(port => port.Status is PortStatus.Blocked or PortStatus.Learning) ?? [])
            Links.TryAdd(port.Port & ~1, Blocked with { Text = $"blocked at {port.Node}" });

        bool IsDown(Downtime downtime) => downtime.Spans.Any(span => span.From <= at.Picoseconds && at.Picoseconds < span.Until);
    }
}
