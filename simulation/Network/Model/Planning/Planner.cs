using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>Checks a scenario and turns it into a <see cref="Plan"/>.</summary>
internal static class Planner
{
    /// <summary>The plan; null if the review then holds problems.</summary>
    public static Plan? Make(Scenario scenario, Review review)
    {
        if (!Blanks.Check(review, scenario))
            return null;
        var whole = review.Of(scenario, $"scenario {scenario.Name}");
        if (whole.Positive(nameof(scenario.Duration), scenario.Duration) && whole.NotNegative(nameof(scenario.Warmup), scenario.Warmup))
        {
            whole.Require(scenario.Warmup < scenario.Duration, nameof(scenario.Warmup),
                $"warms up for {scenario.Warmup} of its {scenario.Duration}, so nothing would count. Shorten the warmup.");
        }
        if (scenario.Train is not null && !TrainRules.Check(review, scenario.Train))
            return null;
        var train = scenario.Train is null ? null : TrainBuilder.Build(scenario.Train, isLive: scenario.Faults.Length > 0);
        ImmutableArray<Node> nodes = [.. train?.Nodes ?? [], .. scenario.Nodes];
        ImmutableArray<Link> links = [.. train?.Links ?? [], .. scenario.Links];
        ImmutableArray<Flow> flows = [.. train?.Flows ?? [], .. scenario.Flows];
        if (!(Fits(whole, nameof(scenario.Nodes), "nodes", nodes.Length, Limits.Nodes)
            & Fits(whole, nameof(scenario.Nodes), "bridges", nodes.Count(node => node is Switch or AccessPoint), Limits.Bridges)
            & Fits(whole, nameof(scenario.Links), "links", links.Length, Limits.Links)
            & Fits(whole, nameof(scenario.Flows), "flows", flows.Length, Limits.Flows)
            & Fits(whole, nameof(scenario.Faults), "faults", scenario.Faults.Length, Limits.Faults)))
        {
            return null;
        }
        whole.Require(flows.Length > 0 || scenario.Processes.Length > 0 || train is not null, nameof(scenario.Flows),
            "has no traffic. Add flows, or a train.");

        var topology = new Topology(nodes, links);
        NetworkRules.CheckNodes(review, topology);
        NetworkRules.CheckLinks(review, topology);
        foreach (var fault in scenario.Faults)
            NetworkRules.CheckFault(review, topology, fault, scenario.Duration);
        foreach (var process in scenario.Processes)
            review.Of(scenario, "a process").Node("", process.Node, topology);

        List<Series> series = [.. train?.Series ?? []];
        var routes = Route(scenario, flows, topology, series, review);
        if (review.Problems.Count > 0)
            return null;
        double work = Load.FrameHops(routes, scenario.Duration);
        if (work > Limits.FrameHops)
        {
            whole.Add(nameof(scenario.Duration), $"would carry {Figures.Text(work)} frames over links, and a run may carry "
                + $"{Figures.Text(Limits.FrameHops)}. Shorten the duration, or lengthen the shortest periods.");
            return null;
        }
        return new Plan(scenario, topology, routes, [.. series], train, [.. Load.Warnings(scenario, topology, routes, train)]);
    }

    private static bool Fits(Review.Part whole, string property, string things, int count, int most) =>
        whole.Require(count <= most, property, $"has {count:N0} {things}. Give at most {most:N0}.");

    private static ImmutableArray<Route> Route(
        Scenario scenario, ImmutableArray<Flow> flows, Topology topology, List<Series> series, Review review)
    {
        var rules = new FlowRules(review, topology, scenario.Processes.Select(process => process.Node).ToHashSet());
        var shared = series.Index().ToDictionary(row => row.Item.Name, row => row.Index);
        List<Route> routes = [], reverses = [];
        int hops = 0;
        foreach (var flow in flows)
        {
            if (flow.Series is null && shared.ContainsKey(flow.Name))
                review.Of(flow, $"flow {flow.Name}").Add(nameof(flow.Name), "has the name of a part of the train's traffic. Rename it.");
            if (rules.Check(flow) is not { } paths)
                continue;
            int row = flow.Series is null ? series.Count : shared[flow.Series];
            if (flow.Series is null)
                series.Add(new Series(flow.Name, flow.Deadline));
            var route = new Route(flow, topology[flow.From], Router.Tree(paths), row);
            if (flow.Transport == Transport.Tcp)
            {
                // A transfer's completion time is kept in the row after its own.
                if (flow.Series is null)
                    series.Add(new Series(flow.Name, null, SeriesKind.Transfers));
                var back = Router.Tree([[.. paths[0].Select(port => port ^ 1).Reverse()]]);
                route = route with { Reverse = flows.Length + reverses.Count };
                reverses.Add(new Route(flow, topology[flow.To[0]], back, row) { Reverse = routes.Count });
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
    }
}
