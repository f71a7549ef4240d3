using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>What a flow must satisfy, and the ports that it then takes.</summary>
internal sealed class FlowRules(Review review, Topology topology, IReadOnlySet<string> programmed)
{
    private readonly Router router = new(topology);
    private readonly ReplicationRules replication = new(topology);
    private readonly HashSet<string> names = [];

    /// <summary>Checks a flow, and returns its path to each destination; null if it has none.</summary>
    public List<List<int>>? Check(Flow flow)
    {
        var part = review.Of(flow, $"flow {flow.Name}");
        NetworkRules.CheckName(part, flow.Name, isFirst: names.Add(flow.Name) || flow.Variant?.Index > 0);
        part.Range(nameof(flow.Priority), flow.Priority, 0, 7);
        part.Choice(nameof(flow.Arrivals), flow.Arrivals);
        part.Choice(nameof(flow.Transport), flow.Transport);
        part.Positive(nameof(flow.Deadline), flow.Deadline);
        part.NotNegative(nameof(flow.Offset), flow.Offset);
        part.Require(flow.Period is not null || !(flow.RandomOffset || flow.Arrivals == Arrivals.Poisson), nameof(flow.Period),
            flow.Transport == Transport.Tcp
                ? "is one TCP transfer, which has no random offset or Poisson arrivals. Give a fixed offset, such as \"offset: 5 ms\"."
                : "needs a period, from which random offsets and Poisson arrivals are drawn.");
        if (flow.Transport == Transport.Tcp)
            CheckTcp(part, flow);
        else
            CheckUdp(part, flow);
        return Paths(part, flow);
    }

    private void CheckTcp(Review.Part part, Flow flow)
    {
        part.Require(flow.Size is not null || flow.Driven || programmed.Contains(flow.From), nameof(flow.Size),
            $"is a TCP transfer. Give its size, such as \"size: 10 MB\", or let a process at {flow.From} connect on it.");
        part.Range(nameof(flow.Size), flow.Size, 1, Limits.Transfer);
        part.Range(nameof(flow.Window), flow.Window, Wire.TcpData, Limits.Window);
        part.Require(flow is { Payload: null, Frame: null, Period: null }, nameof(flow.Transport),
            "is one TCP transfer, which has a size but no payload, frame or period. Remove those.");
        part.Require(flow.To.Length <= 1, nameof(flow.To), "is TCP, which has no multicast. Give a flow for each destination.");
    }

    private void CheckUdp(Review.Part part, Flow flow)
    {
        part.Require(flow is { Size: null, Window: null }, flow.Size is null ? nameof(flow.Window) : nameof(flow.Size),
            "has a size or a window, which only TCP has. Add \"transport: tcp\", or give a payload.");
        part.Require(flow.Payload is null || flow.Frame is null, nameof(flow.Frame), "has both a payload and a frame. Keep one.");
        part.Range(nameof(flow.Payload), flow.Payload, 0, Limits.Message);
        part.Range(nameof(flow.Frame), flow.Frame, Wire.SmallestFrame, Wire.LargestFrame);
        part.Positive(nameof(flow.Period), flow.Period);
        if (flow is { Size: null, Driven: false } && (flow.Period is not null || !programmed.Contains(flow.From)))
        {
            part.Require(flow.Period is not null, nameof(flow.Period),
                $"has no period, and no process at {flow.From} sends on it. Give a period, such as \"period: 1 ms\".");
            part.Require(flow.Payload is not null || flow.Frame is not null, nameof(flow.Payload), flow.Trace is null
                ? "has no size. Give a payload or a frame, such as \"payload: 32 B\"."
                : "has no size, nor has its trace. Name the trace's column \"payload\", \"frame\" or \"length\", or give the flow a size.");
        }
    }

    private List<List<int>>? Paths(Review.Part part, Flow flow)
    {
        int before = review.Problems.Count;
        int? source = part.Node(nameof(flow.From), flow.From, topology);
        int[] targets = [.. flow.To.Select(name => part.Node(nameof(flow.To), name, topology)).OfType<int>()];
        ReplicationRules.CheckSettings(part, flow);
        part.Require(flow.To.Length > 0, nameof(flow.To), "has no destination. Name one.");
        part.Require(!flow.To.Contains(flow.From), nameof(flow.To), "is sent to its own source. Name another node.");
        part.Require(flow.To.Distinct().Count() == flow.To.Length, nameof(flow.To), "names a destination twice. Name each once.");
        if (source is not { } from || review.Problems.Count > before)
            return null;
        part.Require(targets.Length == 1 || flow.Driven || !targets.Any(topology.IsBridge), nameof(flow.To),
            "is a multicast to a switch or an access point. Name end stations only.");
        part.Require(flow.Path.IsEmpty || flow.To.Length == 1, nameof(flow.Path),
            "has a path and several destinations. Give a flow for each, or drop the path.");
        List<List<int>?> paths = flow.Paths is not null
            ? [.. replication.Paths(part, flow, path => Stated(part, flow, path, nameof(flow.Paths)))]
            : flow.Path.Length > 0 ? [Stated(part, flow, flow.Path, nameof(flow.Path))]
            : [.. targets.Select(to => Shortest(part, from, to))];
        return review.Problems.Count > before ? null : [.. paths.OfType<List<int>>()];
    }

    private List<int>? Shortest(Review.Part part, int from, int to)
    {
        var path = router.Path(from, to);
        if (path is null)
        {
            part.Add(nameof(Flow.To), $"has no route from {topology.Nodes[from].Name} to {topology.Nodes[to].Name}. "
                + "Add the missing link, and give each node on the way \"kind: switch\".");
        }
        return path;
    }

    private List<int>? Stated(Review.Part part, Flow flow, ImmutableArray<string> path, string property)
    {
        int before = review.Problems.Count;
        int[] stops = [.. path.Where(name => !IsLink(name)).Select(name => part.Node(property, name, topology)).OfType<int>()];
        if (review.Problems.Count > before || !part.Require(path[0] == flow.From && flow.To.Contains(path[^1]), property,
            $"has a path from {path[0]} to {path[^1]}. Start it at {flow.From} and end it at {Figures.List(flow.To, most: 3)}."))
        {
            return null;
        }
        part.Require(stops.Distinct().Count() == stops.Length, property, "has a path that visits a node twice. Remove the loop.");
        List<int> ports = [];
        for (int i = 1, at = 0; i < stops.Length; i++)
        {
            var (from, to) = (topology.Nodes[stops[i - 1]].Name, topology.Nodes[stops[i]].Name);
            var names = path[(at + 1)..(at = path.IndexOf(to, at + 1))];
            var links = topology.PortsBetween(stops[i - 1], stops[i]);
            if (names.Length <= 1 && links.Where(port => names.All(name => name == topology.LinkName(port))).ToList() is [var port, ..])
                ports.Add(port);
            else if (links.Count == 0)
                part.Add(property, $"steps from {from} to {to}, which no link joins. Add the link, or mend the path.");
            else
                part.Add(property, $"has {string.Join(", ", names)} between {from} and {to}. Put one link's name between its two ends.");
            part.Require(i == stops.Length - 1 || replication.Relays(flow.Redundancy, stops[i]), property,
                $"passes through {to}, which does not forward. Give that node \"kind: switch\".");
        }
        return review.Problems.Count > before ? null : ports;
    }

    private bool IsLink(string name) => topology.Find(name) is null && topology.LinksByName.Contains(name);
}
