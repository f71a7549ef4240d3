using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>Lays out a scenario's own flows with their variants, the loops that replies close, and the services' watchdogs.</summary>
internal sealed class ServiceLayout
{
    private static readonly Size WatchdogPayload = 32.Bytes();

    private readonly List<PlannedService> services = [];
    private readonly List<ServedFlow> flows = [];

    public ServiceLayout(Scenario scenario, NetworkLayout layout)
    {
        var named = scenario.Services.Index().ToDictionary(one => one.Item.Name, one => new FlowEnd(one.Item.Servers, one.Index));
        var written = scenario.Flows.DistinctBy(flow => flow.Name).ToDictionary(flow => flow.Name);
        var answered = scenario.Flows.Select(flow => flow.ReplyTo).ToHashSet();
        layout.HasOwnFlows = true;
        foreach (var flow in scenario.Flows)
        {
            bool isAnswered = answered.Contains(flow.Name), namesService = flow.To.Append(flow.From).Any(named.ContainsKey);
            if (flow.ReplyTo is not null || flow.Trdp is not null || isAnswered || namesService)
                AddVariants(layout, new(flow, layout.Flows.Count, End(flow.From), [.. flow.To.Select(End)]), written);
            else
                layout.Add(flow);
        }
        Replies = flows.Where(flow => flow.Written.ReplyTo is not null).ToLookup(flow => flow.Written.ReplyTo!);
        foreach (var request in flows)
        {
            foreach (var reply in Replies[request.Written.Name])
                AddLoop(layout, request, reply);
        }
        foreach (var service in scenario.Services)
            AddWatchdogs(layout, service);

        FlowEnd End(string name) => named.GetValueOrDefault(name) ?? new([name], null);
    }

    public IReadOnlyList<PlannedService> Services => services;

    public IReadOnlyList<ServedFlow> Flows => flows;

    /// <summary>The replies, by the name of their request.</summary>
    public ILookup<string, ServedFlow> Replies { get; }

    /// <summary>The variants that carry nothing once the services have settled on what is left of the network.</summary>
    public IEnumerable<int> IdleRoutes(IServiceView view)
    {
        HashSet<int> used = [];
        foreach (var flow in flows.Where(flow => flow.Written.ReplyTo is null))
        {
            // With no server left, the first stands for all: its route is broken, which says why nothing arrives.
            var sources = Enumerable.Range(0, flow.From.Nodes.Length).Where(source => flow.Sends(source, view)).DefaultIfEmpty();
            foreach (int route in sources.Select(source => flow.Choose(source, view)))
            {
                used.Add(route);
                used.UnionWith(Replies[flow.Written.Name].Select(reply => reply.Choose(flow.TargetOf(route, 0), view)));
            }
        }
        return flows.SelectMany(flow => flow.Routes).Except(used);
    }

    private void AddVariants(NetworkLayout layout, ServedFlow flow, Dictionary<string, Flow> written)
    {
        flows.Add(flow);
        // A reply has its request's timing, for loads and bounds. In a run it is never due by itself.
        var timing = flow.Written.ReplyTo is { } request ? written[request] : flow.Written;
        foreach (var (index, route) in flow.Routes.Index())
        {
            layout.Add(flow.Written with
            {
                From = flow.From.Nodes[flow.SourceOf(route)],
                To = [.. flow.To.Select((end, destination) => end.Nodes[flow.TargetOf(route, destination)])],
                Period = timing.Period,
                Arrivals = timing.Arrivals,
                Series = index == 0 ? null : flow.Written.Name,
                Variant = new FlowVariant(flow.Written, index),
            });
        }
    }

    private static void AddLoop(NetworkLayout layout, ServedFlow request, ServedFlow reply)
    {
        var flow = reply.Written;
        // Two replies of one name are reported with the other flows' faults.
        if (layout.Series.Exists(row => row.Name == flow.LoopRow))
            return;
        layout.Series.Add(
            new Series(flow.LoopRow, flow.LoopDeadline, SeriesKind.Loop) { IsShared = true, Legs = [request.Written.Name, flow.Name] });
        var requestsTo = request.Routes.ToLookup(route => request.TargetOf(route, 0));
        ImmutableArray<LoopBranch> branches =
            [.. reply.Routes.Select(route => new LoopBranch([.. requestsTo[reply.SourceOf(route)]], route))];
        layout.Loops.Add(new ControlLoop(flow.LoopRow, request.Written.Period!.Value, flow.Processing, branches));
    }

    private void AddWatchdogs(NetworkLayout layout, Service service)
    {
        services.Add(new PlannedService(service, layout.Flows.Count));
        foreach (var (count, to) in service.Servers.Index())
        {
            foreach (string from in service.Servers.Take(count))
            {
                layout.Add(new Flow($"{service.Name} watchdog {from}→{to}", from, to)
                {
                    Payload = WatchdogPayload,
                    Period = service.Watchdog,
                    Priority = service.Priority,
                    Series = service.WatchdogRow,
                    Paths = service.Replication is null ? null : FlowPaths.Disjoint,
                    Redundancy = service.Replication ?? default,
                    MayHaveOneWay = true,
                });
            }
        }
    }
}
