using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>What a scenario's flows ask of the network, by arithmetic.</summary>
internal static class Load
{
    /// <summary>About how many frame-hops a run takes.</summary>
    public static double FrameHops(ImmutableArray<Route> routes, Time duration) => routes.Sum(route => route.Hops.Length * (
        route.Flow.Period is { } period ? route.MeanFrames * Math.Ceiling(Math.Max(0, (duration - route.Flow.Offset) / period))
        : (double)(route.Flow.Size?.Bytes ?? 0) / Wire.TcpData));

    /// <summary>A warning for each link, forwarding engine and Wi-Fi channel that has more work than time.</summary>
    public static IEnumerable<string> Overloads(Plan plan)
    {
        var topology = plan.Topology;
        double[] ports = new double[topology.Ports.Length], engines = new double[topology.Nodes.Length], air = new double[engines.Length];
        foreach (var (route, hop, period, passed) in Crossings(plan))
        {
            var port = topology.Ports[hop.Port];
            if (port.Link is { } link)
            {
                ports[hop.Port] += passed * route.Share(period, bytes => Wire.TimeWithGap(link.Rate, bytes));
            }
            else
            {
                int cell = topology.IsBridge(port.From) ? port.From : port.To;
                air[cell] += passed * route.Share(period, new WifiTiming((AccessPoint)topology.Nodes[cell]).UncontendedTurn);
            }
            if (hop == route.Hops[0])
                Forward(route.Source);
            if (hop.Destination is null)
                Forward(port.To);

            void Forward(int node)
            {
                if (topology.Nodes[node] is Switch { ForwardingRate: { } rate })
                    engines[node] += passed * route.MeanFrames * (rate.TimePerFrame() / period);
            }
        }
        return Over(ports, port => $"Link {topology.Label(port)}")
            .Concat(Over(engines, node => $"The forwarding engine of {topology.Nodes[node].Name}"))
            .Concat(Over(air, node => $"The Wi-Fi of {topology.Nodes[node].Name}"));
    }

    /// <summary>The share of each Ethernet port's time that each route takes, preambles and gaps included.</summary>
    public static IEnumerable<(int Port, Route Route, double Share)> OnLinks(Plan plan) =>
        from crossing in Crossings(plan)
        let link = plan.Topology.Ports[crossing.Hop.Port].Link
        where link is not null
        select (crossing.Hop.Port, crossing.Route,
            crossing.Passed * crossing.Route.Share(crossing.Period, bytes => Wire.TimeWithGap(link.Rate, bytes)));

    /// <summary>Each hop of each route that has a period, and the share of its frames that token buckets let get there.</summary>
    private static IEnumerable<(Route Route, RouteHop Hop, Time Period, double Passed)> Crossings(Plan plan)
    {
        var commandPeriods = (
            from loop in plan.Loops
            from branch in loop.Branches
            where branch.Command is { } command && !plan.Routes[command].Flow.IsStandby
            select (branch.Command!.Value, (Time?)loop.Period)).ToDictionary();
        var streams = plan.Routes.Where(route => route.Flow.Period is not null && (route.Flow.Police ?? route.Flow.Regulate) is not null)
            .ToLookup(route => route.Flow.Stream, route => route.Share(route.Flow.Period!.Value, bytes => 8L * bytes) * Time.PerSecond);
        foreach (var (index, route) in plan.Routes.Index())
        {
            if (plan.IdleRoutes.Contains(index))
                continue;
            if (!plan.IsInUse(index) || (route.Flow.Period ?? commandPeriods.GetValueOrDefault(index)) is not { } period)
                continue;
            long limit = Math.Min(route.Flow.Police?.Rate.BitsPerSecond ?? long.MaxValue,
                route.Flow.Regulate?.Rate.BitsPerSecond ?? long.MaxValue);
            double passed = limit == long.MaxValue ? 1 : Math.Min(1, limit / streams[route.Flow.Stream].Sum());
            foreach (var hop in route.Hops)
                yield return (route, hop, period, hop.Parent is null ? 1 : passed);
        }
    }

    private static IEnumerable<string> Over(double[] loads, Func<int, string> name) => loads.Index()
        .Where(load => load.Item > 1 + 1e-9)
        .Select(load => FormattableString.Invariant($"{name(load.Index)} is overloaded: its flows need {load.Item * 100:N1}% of its time. ")
            + "Frames will queue without end, or be dropped. Raise its rate, or send less.");
}
