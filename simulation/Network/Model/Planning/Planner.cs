using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>Checks a scenario and turns it into a <see cref="Plan"/>.</summary>
internal static class Planner
{
    /// <summary>The plan; null if the review then holds problems.</summary>
    public static Plan? Make(Scenario written, Review review)
    {
        if (!NullRules.Check(review, written) || written.Expand(review) is not { } scenario)
            return null;
        var whole = review.Of(scenario, $"scenario {scenario.Name}");
        if (whole.Positive(nameof(scenario.Duration), scenario.Duration) && whole.NotNegative(nameof(scenario.Warmup), scenario.Warmup))
        {
            whole.Require(scenario.Warmup < scenario.Duration, nameof(scenario.Warmup),
                $"warms up for {scenario.Warmup} of its {scenario.Duration}, so nothing would count. Shorten the warmup.");
        }
        var traffic = new TrafficRules(review, scenario.Duration);
        var withTraffic = traffic.Plan(scenario);
        if (!traffic.AllPassed)
            return null;
        var layout = new NetworkLayout();
        List<IPlannedPart> parts = [];
        foreach (var part in scenario.Parts)
        {
            if (part.AddTo(layout, withTraffic, review) is not { } planned)
                return null;
            parts.Add(planned);
        }
        layout.Nodes.AddRange(scenario.Nodes);
        layout.Links.AddRange(scenario.Links);
        layout.Flows.AddRange(layout.HasOwnFlows ? [] : withTraffic.Flows);
        traffic.Plan(layout.Flows);
        Babblers.AddTo(layout, scenario, review);
        if (!traffic.AllPassed || !Fits(whole, scenario, layout))
            return null;
        whole.Require(layout.Flows.Count > 0 || scenario.Processes.Length > 0 || parts.Count > 0, nameof(scenario.Flows),
            "has no traffic. Add flows.");

        var topology = new Topology([.. layout.Nodes], [.. layout.Links]);
        NetworkRules.CheckNodes(review, topology);
        NetworkRules.CheckLinks(review, topology);
        foreach (var fault in scenario.Faults)
            NetworkRules.CheckFault(review, topology, fault, scenario.Duration);
        foreach (var process in scenario.Processes)
            review.Of(scenario, "a process").Node("", process.Node, topology);
        FailureRules.Check(review, topology, scenario.Failures);
        var ports = PortRules.Check(review, topology, scenario);
        var routes = Route(scenario, layout, topology, review);
        var recovery = new RecoveryRules(review, topology).Check(scenario);
        var clocks = ClockRules.Check(review, topology, scenario, layout);
        if (review.Problems.Count > 0)
            return null;
        routes = ParallelLinks.Spread(topology, routes);
        if (recovery is not null)
            routes = ControlRoutes.Add(whole, topology, recovery, routes, layout.Series);
        double work = Load.FrameHops(routes, scenario.Duration);
        if (work > Limits.FrameHops)
        {
            whole.Add(nameof(scenario.Duration), $"would carry {Figures.Text(work)} frames over links, and a run may carry "
                + $"{Figures.Text(Limits.FrameHops)}. Shorten the duration, or lengthen the shortest periods.");
            return null;
        }
        var plan = new Plan(scenario, topology, routes, [.. layout.Series])
        {
            Written = written,
            Parts = parts,
            Loops = layout.Loops,
            Faults = [.. scenario.Faults.Where(fault => fault.TakesDown), .. layout.FailedNodes.Select(node => Outage.Of(node))],
            PortConfigs = ports,
            Recovery = recovery,
            Clocks = clocks,
        };
        ShaperRules.CheckRoutes(plan, review);
        if (review.Problems.Count > 0)
            return null;
        plan = plan with { IdleRoutes = parts.SelectMany(part => part.IdleRoutes(plan)).ToHashSet() };
        return plan with { Warnings = PlanWarnings.Of(plan) };
    }

    private static bool Fits(Review.Part whole, Scenario scenario, NetworkLayout layout)
    {
        return Count(nameof(scenario.Nodes), "nodes", layout.Nodes.Count, Limits.Nodes)
            & Count(nameof(scenario.Nodes), "bridges", layout.Nodes.Count(node => node is Switch or AccessPoint), Limits.Bridges)
            & Count(nameof(scenario.Links), "links", layout.Links.Count, Limits.Links)
            & Count(nameof(scenario.Flows), "flows", layout.Flows.Count(flow => !flow.IsStandby), Limits.Flows)
            & Count(nameof(scenario.Faults), "faults", scenario.Faults.Length, Limits.Faults)
            & Count(nameof(scenario.Ports), "entries for ports", scenario.Ports.Length, Limits.PortSettings);

        bool Count(string property, string things, int count, int most) =>
            whole.Require(count <= most, property, $"has {count:N0} {things}. Give at most {most:N0}.");
    }

    /// <summary>Routes each flow, and adds a row of the results for each that shares none.</summary>
    private static ImmutableArray<Route> Route(Scenario scenario, NetworkLayout layout, Topology topology, Review review)
    {
        var rules = new FlowRules(review, topology, scenario.Processes.Select(process => process.Node).ToHashSet());
        var series = layout.Series;
        var shared = series.Index().ToDictionary(row => row.Item.Name, row => row.Index);
        List<Route> routes = [], reverses = [];
        int hops = 0;
        foreach (var flow in layout.Flows)
        {
            if (flow.Series is null && shared.ContainsKey(flow.Name))
                review.Of(flow, $"flow {flow.Name}").Add(nameof(flow.Name), "has the name of built-in traffic. Rename it.");
            // A flow's later variants would only repeat its problems.
            if ((flow.Variant?.Index > 0 && review.Problems.Count > 0) || rules.Check(flow) is not { } paths)
                continue;
            if (flow.Series is not null && shared.TryAdd(flow.Series, series.Count))
                series.Add(new Series(flow.Series, null) { IsShared = true });
            if (flow.Variant?.Index == 0)
                shared[flow.Name] = series.Count;
            int row = flow.Series is null ? series.Count : shared[flow.Series];
            if (flow.Series is null)
                series.Add(new Series(flow.Name, flow.Deadline));
            var route = NewRoute(flow, topology[flow.From], [.. flow.To.Select(name => topology[name])], paths, row);
            if (flow.Transport == Transport.Tcp)
            {
                // A transfer's completion time is kept in the row after its own.
                if (flow is { Series: null, Size: not null })
                    series.Add(new Series(flow.Name, null, SeriesKind.Transfers));
                route = route with { Reverse = layout.Flows.Count + reverses.Count };
                var back = paths.ConvertAll(path => path.Select(port => port ^ 1).Reverse().ToList());
                reverses.Add(NewRoute(flow, route.Destinations[0], [route.Source], back, row) with { Reverse = routes.Count });
            }
            routes.Add(route);
            if ((hops += route.Hops.Length) > Limits.RouteHops)
            {
                review.Of(flow, $"flow {flow.Name}")
                    .Add("", $"takes the routes past {Limits.RouteHops:N0} links in all. Give fewer flows.");
                break;
            }
        }
        return [.. routes, .. reverses];

        Route NewRoute(Flow flow, int source, ImmutableArray<int> destinations, List<List<int>> paths, int row) => flow.Paths is null
            ? new(flow, source, Router.Tree(paths), row) { Destinations = destinations }
            : new(flow, source, ReplicationRules.Tree(flow, destinations, paths, topology), row)
            {
                Destinations = destinations,
                Paths = paths
            };
    }
}
