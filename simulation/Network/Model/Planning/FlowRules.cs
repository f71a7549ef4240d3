namespace TrainNetLab;

/// <summary>What a flow must satisfy, and the ports that it then takes.</summary>
internal sealed class FlowRules(Review review, Topology topology, IReadOnlySet<string> programmed)
{
    private readonly Router router = new(topology);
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
            part.Require(flow.Payload is not null || flow.Frame is not null, nameof(flow.Payload),
                "has no size. Give a payload or a frame, such as \"payload: 32 B\".");
        }
    }

    private List<List<int>>? Paths(Review.Part part, Flow flow)
    {
        int before = review.Problems.Count;
        int? source = part.Node(nameof(flow.From), flow.From, topology);
        int[] targets = [.. flow.To.Select(name => part.Node(nameof(flow.To), name, topology)).OfType<int>()];
        int[] stops =
            [.. flow.Path.Where(name => !IsLink(name)).Select(name => part.Node(nameof(flow.Path), name, topology)).OfType<int>()];
        part.Require(flow.To.Length > 0, nameof(flow.To), "has no destination. Name one.");
        part.Require(!flow.To.Contains(flow.From), nameof(flow.To), "is sent to its own source. Name another node.");
        part.Require(flow.To.Distinct().Count() == flow.To.Length, nameof(flow.To), "names a destination twice. Name each once.");
        if (source is not { } from || review.Problems.Count > before)
            return null;
        part.Require(targets.Length == 1 || !targets.Any(topology.IsBridge), nameof(flow.To),
            "is a multicast to a switch or an access point. Name end stations only.");
        List<List<int>?> paths = flow.Path.Length > 0 ? [Stated(part, flow, stops)] : [.. targets.Select(to => Shortest(part, from, to))];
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

    private List<int> Stated(Review.Part part, Flow flow, int[] stops)
    {
        const string Path = nameof(flow.Path);
        if (part.Require(flow.To.Length == 1, Path, "has a path and several destinations. Give a flow for each, or drop the path."))
        {
            part.Require(flow.Path[0] == flow.From && flow.Path[^1] == flow.To[0], Path,
                $"has a path from {flow.Path[0]} to {flow.Path[^1]}. Start it at {flow.From} and end it at {flow.To[0]}.");
        }
        part.Require(stops.Distinct().Count() == stops.Length, Path, "has a path that visits a node twice. Remove the loop.");
        List<int> ports = [];
        for (int i = 1; i < stops.Length; i++)
        {
            var (from, to) = (topology.Nodes[stops[i - 1]].Name, topology.Nodes[stops[i]].Name);
            if (topology.PortBetween(stops[i - 1], stops[i]) is { } port)
                ports.Add(port);
            else
                part.Add(Path, $"steps from {from} to {to}, which no link joins. Add the link, or mend the path.");
            part.Require(i == stops.Length - 1 || topology.IsBridge(stops[i]), Path,
                $"passes through {to}, which does not forward. Give that node \"kind: switch\".");
        }
        for (int i = 1; i < flow.Path.Length - 1; i++)
        {
            string name = flow.Path[i];
            bool fits = !IsLink(name) || ((topology.Find(flow.Path[i - 1]), topology.Find(flow.Path[i + 1])) is ({ } from, { } to)
                && topology.PortsBetween(from, to).Any(port => topology.LinkName(port) == name));
            part.Require(fits, Path, $"has the link {name} in its path, which does not join {flow.Path[i - 1]} and {flow.Path[i + 1]}. "
                + "Put a link's name between its two ends.");
        }
        return ports;
    }

    private bool IsLink(string name) => topology.Find(name) is null && topology.LinksByName.Contains(name);
}
