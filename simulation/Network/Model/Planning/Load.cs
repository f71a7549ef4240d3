using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>What a scenario's flows ask of the network, by arithmetic.</summary>
internal static class Load
{
    /// <summary>About how many frame-hops a run takes.</summary>
    public static double FrameHops(ImmutableArray<Route> routes, Time duration) => routes.Sum(route => route.Hops.Length * (
        route.Flow.Period is { } period ? route.Frames * Math.Ceiling(Math.Max(0, (duration - route.Flow.Offset) / period))
        : (double)(route.Flow.Size?.Bytes ?? 0) / Wire.TcpData));

    /// <summary>A warning for each link, forwarding engine and Wi-Fi channel that has more work than time.</summary>
    public static IEnumerable<string> Overloads(Plan plan)
    {
        var topology = plan.Topology;
        double[] ports = new double[topology.Ports.Length], engines = new double[topology.Nodes.Length], air = new double[engines.Length];
        var commandPeriods = (
            from loop in plan.Loops
            from branch in loop.Branches
            where branch.Command is { } command && !plan.Routes[command].Flow.IsStandby
            select (branch.Command!.Value, (Time?)loop.Period)).ToDictionary();
        foreach (var (index, route) in plan.Routes.Index())
        {
            if (!plan.IsInUse(index) || (route.Flow.Period ?? commandPeriods.GetValueOrDefault(index)) is not { } period)
                continue;
            Forward(route.Source);
            foreach (var hop in route.Hops)
            {
                var port = topology.Ports[hop.Port];
                if (port.Link is { } link)
                {
                    ports[hop.Port] += route.Share(period, bytes => Wire.TimeWithGap(link.Rate, bytes));
                }
                else
                {
                    int cell = topology.IsBridge(port.From) ? port.From : port.To;
                    air[cell] += route.Share(period, new WifiTiming((AccessPoint)topology.Nodes[cell]).UncontendedTurn);
                }
                if (hop.Destination is null)
                    Forward(port.To);
            }

            void Forward(int node)
            {
                if (topology.Nodes[node] is Switch { ForwardingRate: { } rate })
                    engines[node] += route.Frames * (rate.TimePerFrame() / period);
            }
        }
        return Over(ports, port => $"Link {topology.Label(port)}")
            .Concat(Over(engines, node => $"The forwarding engine of {topology.Nodes[node].Name}"))
            .Concat(Over(air, node => $"The Wi-Fi of {topology.Nodes[node].Name}"));
    }

    private static IEnumerable<string> Over(double[] loads, Func<int, string> name) => loads.Index()
        .Where(load => load.Item > 1 + 1e-9)
        .Select(load => FormattableString.Invariant($"{name(load.Index)} is overloaded: its flows need {load.Item * 100:N1}% of its time. ")
            + "Frames will queue without end, or be dropped. Raise its rate, or send less.");
}
