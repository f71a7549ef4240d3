using System.Text.Json.Nodes;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>What the editor lays over its drawing after a run. A port is its index in the plan: two for each link, then Wi-Fi's.</summary>
internal sealed class RunOverlay(ScenarioResult result)
{
    private const int MostFlows = 500, MostCurves = 8;

    private readonly Plan plan = result.Scenario.Plan;
    private readonly Topology topology = result.Scenario.Plan.Topology;

    /// <summary>What is down from the start to the end.</summary>
    private List<Outage> Lasting => [.. plan.Faults.Where(fault => fault.IsPermanent)];

    public object Describe(string key, string? flow, CancellationToken cancellation)
    {
        var rows = result.Flows.Where(row => row.Kind != SeriesKind.Control).ToList();
        var chosen = rows.Find(row => row.Name == flow);
        string[] curves = [.. (chosen is null ? rows : [chosen]).Where(row => row is { Delay: not null, Kind: not SeriesKind.Transfers })
            .Take(MostCurves).Select(row => row.Name)];
        return new
        {
            key,
            result.Fingerprint,
            result.Replications,
            meetsDeadlines = rows.Exists(row => row.Deadline is not null) ? result.MeetsDeadlines : (bool?)null,
            result.Warnings,
            flows = rows.OrderBy(row => row.MeetsDeadline).Take(MostFlows).Select(row => new
            {
                row.Name,
                row.Sent,
                lost = row.Dropped + row.NotSent,
                row.Late,
                maxUs = row.Delay?.Max.TotalMicroseconds,
                row.MeetsDeadline,
            }),
            moreFlows = Math.Max(0, rows.Count - MostFlows),
            ports = PortResults().Select((link, port) => new
            {
                from = topology.Nodes[topology.Ports[port].From].Name,
                to = topology.Nodes[topology.Ports[port].To].Name,
                load = link.Utilisation,
                peakBytes = link.QueuePeak?.Bytes,
            }),
            downNodes = Lasting.Select(fault => fault.Node).OfType<string>(),
            downPorts = Lasting.SelectMany(topology.LinksOf),
            blockedPorts = result.Recovery?.PortsAt(Time.Zero).Where(port => port.Status == PortStatus.Blocked).Select(port => port.Port)
                ?? [],
            chart = curves.Length == 0 ? null : JsonNode.Parse(ChartJson.Of(result.PlotDelays(curves))),
            way = chosen is null ? null : WayOf(chosen, cancellation),
        };
    }

    /// <summary>A Wi-Fi port has the result of its whole channel.</summary>
    private IEnumerable<LinkResult> PortResults()
    {
        var channels = result.Links.Skip(2 * topology.Links.Length).ToDictionary(channel => channel.From);
        return topology.Ports.Select((port, index) => port.Link is not null
            ? result.Links[index]
            : channels[topology.Nodes[topology.Nodes[port.From] is AccessPoint ? port.From : port.To].Name]);
    }

    /// <summary>The ports that a row's frames take as the run starts, and where its slowest message went and waited.</summary>
    private object WayOf(FlowResult row, CancellationToken cancellation)
    {
        var settled = NetworkRecovery.IsNeededBy(plan) ? SettledPlan.Of(plan, Lasting) : plan;
        var ports = settled.Routes.Where((route, index) => plan.IsInUse(index)
                && (plan.Series[route.Series].Name == row.Name || row.Series.Legs.Contains(plan.Series[route.Series].Name)))
            .SelectMany(route => route.Hops, (_, hop) => hop.Port);
        var steps = row is { Delay: not null, Kind: not SeriesKind.Transfers } ? result.SlowestFrame(row.Name, cancellation).Steps : [];
        var byLabel = Enumerable.Range(0, topology.Ports.Length).ToLookup(topology.Label, port => (int?)port);
        return new
        {
            flow = row.Name,
            ports = ports.Concat(steps.SelectMany(step => byLabel[step.Place]).OfType<int>()).Distinct(),
            waits = steps.Where(step => step.Kind is StepKind.Queueing or StepKind.Gate or StepKind.Credit or StepKind.Regulation)
                .Select(step => new
                {
                    step.Place,
                    port = byLabel[step.Place].FirstOrDefault(),
                    us = step.Duration.TotalMicroseconds,
                    cause = step.Behind.Count > 0
                        ? $"behind {Journey.Summary(step.Behind, most: 3)}"
                        : $"for {Keys.Of(step.Kind.ToString())}",
                }),
        };
    }
}
