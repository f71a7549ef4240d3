using System.Text.Json;

namespace TrainNetLab;

/// <summary>A permutation that maps a whole scenario onto itself. Each array gives the image of an index.</summary>
/// <param name="Parts">The parts that can fail.</param>
internal sealed record Symmetry(int[] Parts)
{
    /// <summary>The rows of the results; null if all stay in place.</summary>
    public int[]? Rows { get; private init; }

    /// <summary>The routes and the ports; null where a scenario part vouches for the symmetry.</summary>
    public (int[] Routes, int[] Ports)? Network { get; private init; }

    /// <summary>
    /// Permutations that take each part to the next like one. Whatever draws random numbers stays in place, since its stream derives
    /// from its name. So do servers, whose order matters.
    /// </summary>
    public static List<Symmetry> Of(Plan plan, IReadOnlyList<StatePart> parts)
    {
        var (graph, topology) = (new ColouredGraph(), plan.Topology);
        var servers = plan.Scenario.Services.SelectMany(service => service.Servers).ToHashSet();
        foreach (var node in topology.Nodes)
            graph.Add(node is AccessPoint or { Wifi: not null } || servers.Contains(node.Name) ? null : node with { Name = "" });
        int firstPort = graph.Count;
        foreach (var (index, port) in topology.Ports.Index())
        {
            graph.Add(port.Link is { LossRate: 0 } link ? (link.Rate, link.CableDelay, SettingsOf(plan, index)) : null);
            graph.Join(firstPort + index, port.From);
            graph.Join(firstPort + index, firstPort + (index ^ 1));
        }
        int firstRow = graph.Count;
        var rows = plan.Series.Index().Where(row => row.Item.Kind is SeriesKind.Messages or SeriesKind.Loop).ToList();
        var rowOf = rows.Index().ToDictionary(row => row.Item.Index, row => firstRow + row.Index);
        var legs = plan.Series.SelectMany(series => series.Legs).ToHashSet();
        foreach (var (_, series) in rows)
            graph.Add(series.IsShared || legs.Contains(series.Name) ? null : "row");
        int firstRoute = graph.Count;
        foreach (var route in plan.Routes)
        {
            graph.Add(ColourOf(route.Flow, topology));
            graph.Join(graph.Count - 1, rowOf[route.Series]);
            foreach (var (place, end) in route.Flow.To.Prepend(route.Flow.From).Index())
                graph.Join(graph.Count - 1, topology[end], place);
        }
        int firstPart = graph.Count;
        foreach (var part in parts)
        {
            graph.Add((part.Rate, part.Repair));
            foreach (int vertex in part.Outages.SelectMany(outage => outage.Node is { } node
                ? [topology[node]]
                : topology.LinksOf(outage).SelectMany(port => new[] { firstPort + port, firstPort + port + 1 })))
            {
                graph.Join(graph.Count - 1, vertex);
            }
        }
        return
        [
            .. from alike in Enumerable.Range(firstPart, parts.Count).GroupBy(part => graph.Classes[part])
               from pair in alike.Zip(alike.Skip(1))
               let map = graph.Mapping(pair.First, pair.Second)
               where map is not null
               select new Symmetry(Slice(map, firstPart, graph.Count))
               {
                   Rows = Slice(map, firstRow, firstRoute),
                   Network = (Slice(map, firstRoute, firstPart), Slice(map, firstPort, firstRow)),
               },
        ];

        static int[] Slice(int[] map, int from, int until) => [.. map[from..until].Select(vertex => vertex - from)];
    }

    /// <summary>What a renaming of nodes does to the parts; null unless it takes each to one with the same rates.</summary>
    public static Symmetry? Of(Func<string, string> rename, Topology topology, IReadOnlyList<StatePart> parts)
    {
        var places = parts.Index().ToLookup(part => KeyOf(part.Item, name => name), part => part.Index);
        int[] images = [.. parts.Select(part => places[KeyOf(part, rename)].ToList() is [var only] ? only : -1)];
        return images.Contains(-1) || topology.HasParallelLinks ? null : new Symmetry(images);

        (FailureRate?, RepairTime?, string) KeyOf(StatePart part, Func<string, string> image) => (part.Rate, part.Repair, string.Join(' ',
            part.Outages.SelectMany(outage => outage.Node is { } node
                ? [$"{topology.Find(image(node))}"]
                : topology.LinksOf(outage).Select(port => $"link{ImageOf(topology.Ports[port], image) / 2}"))
                    .Order(StringComparer.Ordinal)));

        int? ImageOf(Port port, Func<string, string> image) =>
            (topology.Find(image(topology.Nodes[port.From].Name)), topology.Find(image(topology.Nodes[port.To].Name))) is ({ } from, { } to)
                ? topology.PortBetween(from, to)
                : null;
    }

    /// <summary>The entries of <c>ports</c> that bear on a port, whatever keys they hold.</summary>
    private static string SettingsOf(Plan plan, int index)
    {
        var (topology, port) = (plan.Topology, plan.Topology.Ports[index]);
        return string.Concat(
            from entry in plan.Scenario.Ports
            where entry.At.Contains(topology.Nodes[port.From].Name)
            where entry.Towards.IsEmpty || entry.Towards.Intersect([topology.Nodes[port.To].Name, topology.LinkName(index)]).Any()
            select JsonSerializer.Serialize(entry with { At = [], Towards = [] }));
    }

    private static object? ColourOf(Flow flow, Topology topology)
    {
        if (flow.RandomOffset || flow.Arrivals == Arrivals.Poisson || flow.Traffic is not null || flow.Transport == Transport.Tcp)
            return null;
        var written = flow.Variant?.Written ?? flow;
        var services = written.To.Prepend(written.From).Select(end => topology.Find(end) is null ? end : "");
        return (flow with { Name = "", From = "", To = [], Path = [], Series = null, Variant = null }, string.Join('\n', services));
    }
}
