using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>What a scenario's flows ask of the network, by arithmetic.</summary>
internal static class Load
{
    private const int MostWarnings = 20;

    /// <summary>About how many frame-hops a run takes.</summary>
    public static double FrameHops(ImmutableArray<Route> routes, Time duration) => routes.Sum(route => route.Hops.Length * (
        route.Flow.Period is { } period ? route.Frames * Math.Ceiling(Math.Max(0, (duration - route.Flow.Offset) / period))
        : (double)(route.Flow.Size?.Bytes ?? 0) / Wire.TcpData));

    public static IEnumerable<string> Warnings(Scenario scenario, Topology topology, ImmutableArray<Route> routes, TrainLayout? train)
    {
        List<string> all =
        [
            .. scenario.ImportWarnings.Select(warning => warning.ToString()),
            .. Overloads(topology, routes, train?.CommandPeriods() ?? []),
            .. routes.Where(route => route.FrameBytes > WifiTiming.LargestFrame)
                .Where(route => route.Hops.Any(hop => topology.Ports[hop.Port].Link is null))
                .Select(route => $"Flow {route.Flow.Name} has frames too large for real Wi-Fi, which carries "
                    + $"{new Size(WifiTiming.LargestFrame)} at most. Give a payload, which is split."),
            .. scenario.Flows.Where(flow => flow.Offset >= scenario.Duration)
                .Select(flow => $"Flow {flow.Name} starts at {flow.Offset}, when the run has ended. Lengthen the duration."),
            .. scenario.Faults.Where(fault => fault.At >= scenario.Duration)
                .Select(fault => $"The fault of {fault.Label} comes at {fault.At}, when the run has ended. Lengthen the duration."),
        ];
        return all.Count > MostWarnings ? [.. all.Take(MostWarnings), $"There are {all.Count - MostWarnings} more warnings."] : all;
    }

    private static IEnumerable<string> Overloads(Topology topology, ImmutableArray<Route> routes, Dictionary<int, Time> commands)
    {
        double[] ports = new double[topology.Ports.Length], engines = new double[topology.Nodes.Length], air = new double[engines.Length];
        foreach (var (index, route) in routes.Index().Where(row => row.Item.Flow.Period is not null || commands.ContainsKey(row.Index)))
        {
            double period = (route.Flow.Period ?? commands[index]).Picoseconds;
            foreach (var hop in route.Hops)
            {
                var port = topology.Ports[hop.Port];
                if (port.Link is { } link)
                {
                    ports[hop.Port] += Share(bytes => Wire.FrameTime(link.Rate, bytes) + Wire.GapTime(link.Rate));
                }
                else
                {
                    int cell = topology.IsBridge(port.From) ? port.From : port.To;
                    air[cell] += Share(new WifiTiming((AccessPoint)topology.Nodes[cell]).UncontendedTurn);
                }
                if (hop.Destination is null && topology.Nodes[port.To] is Switch { ForwardingRate: { } rate })
                    engines[port.To] += Share(_ => rate.TimePerFrame().Picoseconds);
            }

            double Share(Func<int, long> time) => (((route.Frames - 1.0) * time(route.FrameBytes)) + time(route.LastFrameBytes)) / period;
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
