using System.Xml.Linq;
using Step = (string From, string To);

namespace TrainNetLab;

/// <summary>
/// Reads the WOPANet XML of Saihu and xTFA as a scenario. There, each output port is a server with a rate and a latency. Here, the rate
/// becomes its link's, and the latency its switch's, or else its cable's delay.
/// </summary>
internal sealed class WopanetReader
{
    private const int LeastPeriods = 10;

    private readonly WopanetFile file;
    private readonly List<(string Name, XElement Element)> nodes;
    private readonly List<WopanetFlow> flows;
    private readonly HashSet<string> switches;
    private readonly Dictionary<string, Time> latencies = [];
    private readonly List<Element> links = [];

    /// <summary>The link that each direction takes, where two nodes needed one for each.</summary>
    private readonly Dictionary<Step, string> oneWay = [];

    private WopanetReader(string path)
    {
        file = new WopanetFile(path);
        nodes = [.. file.Root.Elements().Where(node => node.Name.LocalName is "station" or "switch")
            .Select(node => (file.Text(node, "name"), node))];
        flows = [.. file.Root.Elements("flow").Select(flow => new WopanetFlow(file, flow))];
        // The two kinds of node differ only in name there, so a station may forward.
        switches = [.. nodes.Where(node => node.Element.Name == "switch").Select(node => node.Name),
            .. flows.SelectMany(flow => flow.Paths).SelectMany(way => way.Skip(1).SkipLast(1))];
        if (nodes.Find(node => node.Element.Attribute("switching-technique")?.Value == "CUT_THROUGH").Element is { } cutting)
            file.Warn(cutting, "the lab's switches store and forward, so cut-through is not modelled.");
        LayLinks();
    }

    public static Scenario Read(string path)
    {
        var reader = new WopanetReader(path);
        if (reader.file.Problems.Count > 0)
            throw new InputException([.. reader.file.Problems.Distinct().OrderBy(problem => problem.Line)]);
        // A multicast takes the fewest hops, and only the plan tells whether those are the file's.
        var apart = reader.flows.Where(flow => flow.Paths.Count > 1 && !reader.MayBeMulticast(flow)).ToHashSet();
        var scenario = ScenarioReader.Read(reader.Document(apart), path);
        var (plan, named) = (scenario.Plan, reader.flows.ToLookup(flow => flow.Name));
        var strayed = plan.Routes
            .Where(route => route.Flow.To.Length > 1 && !reader.Follows(plan.Topology, route, named[route.Flow.Name].First()))
            .SelectMany(route => named[route.Flow.Name]).ToList();
        apart.UnionWith(strayed);
        scenario = strayed.Count == 0 ? scenario : ScenarioReader.Read(reader.Document(apart), path);
        foreach (var flow in apart)
        {
            reader.file.Warn(flow.Element, $"the paths of flow {flow.Name} are not those of a multicast here, so each target is a flow of "
                + "its own. A link that they share carries each.");
        }
        return scenario with { ImportWarnings = [.. reader.file.Warnings] };
    }

    private static IEnumerable<Step> StepsOf(WopanetFlow flow) => flow.Paths.SelectMany(path => path.Zip(path.Skip(1)));

    private bool MayBeMulticast(WopanetFlow flow) =>
        flow.Paths.DistinctBy(path => path[^1]).Count() == flow.Paths.Count && !flow.Paths.Exists(path => switches.Contains(path[^1]));

    private bool Follows(Topology topology, Route route, WopanetFlow flow) => route.Hops
        .Select(hop => topology.Ports[hop.Port])
        .Select(port => (new Step(topology.Nodes[port.From].Name, topology.Nodes[port.To].Name), port.Link!.Name)).ToHashSet()
        .SetEquals(StepsOf(flow).Select(step => (step, oneWay.GetValueOrDefault(step))));

    /// <summary>Only the directions that flows take count. If those of one link differ, each gets a link of its own.</summary>
    private void LayLinks()
    {
        var (used, named) = (flows.SelectMany(StepsOf).ToHashSet(), nodes.ToLookup(node => node.Name, node => node.Element));
        var pairs = (
            from link in file.Root.Elements("link")
            let step = new Step(file.Text(link, "from"), file.Text(link, "to"))
            group (link, step) by string.CompareOrdinal(step.From, step.To) < 0 ? step : (step.To, step.From) into pair
            select Directions([.. pair])).ToList();
        foreach (var ports in pairs.SelectMany(pair => pair).Where(port => used.Contains(port.Step)).GroupBy(port => port.Step.From))
            latencies[ports.Key] = switches.Contains(ports.Key) ? ports.Min(port => port.Latency) : Time.Zero;
        foreach (var pair in pairs)
        {
            var distinct = pair.DistinctBy(port => (port.Rate, Delay(port))).ToList();
            foreach (var port in distinct)
            {
                string? name = distinct.Count > 1 ? oneWay[port.Step] = $"{port.Step.From}→{port.Step.To}" : null;
                links.Add(Record(port.Link, ("from", port.Step.From), ("to", port.Step.To), ("rate", port.Rate), ("name", name),
                    ("delay", Delay(port) == Time.Zero ? null : Delay(port))));
            }
        }

        Time Delay(Server port) => used.Contains(port.Step) ? port.Latency - latencies.GetValueOrDefault(port.Step.From) : Time.Zero;

        List<Server> Directions(List<(XElement Link, Step Step)> pair)
        {
            var (first, back) = (pair[0].Step, new Step(pair[0].Step.To, pair[0].Step.From));
            if (pair.CountBy(link => link.Step).Any(direction => direction.Value > 1))
                file.Report(pair[^1].Link, $"a second link joins {first.From} and {first.To}, and no path tells them apart. Remove one.");
            return
            [
                .. from step in new[] { first, back }.Where(used.Contains).DefaultIfEmpty(first)
                   let link = pair.Find(link => link.Step == step).Link ?? pair[0].Link
                   select ServerOf(step, link, [.. named[step.From]], used.Contains(step)),
            ];
        }
    }

    private Server ServerOf(Step step, XElement link, XElement[] node, bool isUsed)
    {
        XElement[] owners = [link, .. node];
        decimal? service = file.BitsPerSecond(file.Find("service-rate", owners));
        decimal? capacity = file.BitsPerSecond(file.Find("transmission-capacity", owners));
        decimal? rate = service is null || capacity < service ? capacity : service;
        if (isUsed && rate is null)
            file.Warn(link, $"a port with no service-rate or transmission-capacity runs at {Limits.Rate}, the most that a link can.");
        else if (isUsed && rate < capacity)
            file.Warn(link, "a link runs at its port's service-rate where that is below its transmission-capacity.");
        var latency = file.Time(file.Find("service-latency", owners) ?? file.Find("tech-latency", owners)) ?? Time.Zero;
        return new(step, link, new((long)Math.Min(Math.Round(rate ?? Limits.Rate.BitsPerSecond), Limits.Rate.BitsPerSecond)), latency);
    }

    private Element.Mapping Document(HashSet<WopanetFlow> apart)
    {
        var policies = file.Root.Elements().Attributes("service-policy").ToList();
        bool isFifo = policies.Count > 0 ? policies.TrueForAll(policy => policy.Value == "FIRST_IN_FIRST_OUT")
            : file.Network.Attribute("technology")?.Value.Split('+').Contains("FIFO") ?? false;
        var other = flows.Find(flow => flow.Priority != flows[0].Priority);
        if (isFifo && other is not null)
            file.Warn(other.Element, "the network is FIFO, so its flows' priorities are not used.");
        bool hasPriorities = !isFifo && other is not null;
        long cycle = flows.Select(flow => Math.Max(flow.Period.Picoseconds, flow.Jitter.Picoseconds)).DefaultIfEmpty().Max();
        return Record(file.Network,
            ("name", file.Network.Attribute("name")?.Value is [_, ..] name ? name : null),
            ("duration", new Time(Math.Max(Time.PerSecond, LeastPeriods * Math.Min(cycle, Time.Horizon / LeastPeriods)))),
            ("nodes", nodes.Select(node => switches.Contains(node.Name)
                ? Record(node.Element, ("name", node.Name), (Shape.KindKey, "switch"),
                    ("latency", latencies.GetValueOrDefault(node.Name)))
                : Record(node.Element, ("name", node.Name)))),
            ("links", links),
            ("flows", flows.SelectMany(flow => apart.Contains(flow)
                ? flow.Paths.Select((path, index) => Stream(flow, $"{flow.Name} #{index + 1}", [path]))
                : [Stream(flow, flow.Name, flow.Paths)])));

        Element Stream(WopanetFlow flow, string name, List<List<string>> paths) => Record(flow.Element,
            ("name", name), ("from", paths[0][0]), ("to", paths.Select(path => path[^1])), ("frame", flow.Frame), ("period", flow.Period),
            ("jitter", flow.Jitter), ("deadline", flow.Deadline), ("priority", hasPriorities ? flow.Priority : null),
            ("path", paths is [var only] ? WithLinks(only) : null));

        IEnumerable<string> WithLinks(List<string> path) => path.Zip(path.Skip(1))
            .SelectMany(step => new[] { oneWay.GetValueOrDefault(step), step.Second }).OfType<string>().Prepend(path[0]);
    }

    /// <summary>Keys and values as if they stood in YAML at an element's place. A null is left out.</summary>
    private Element.Mapping Record(XElement written, params (string Key, object? Value)[] values)
    {
        var at = file.At(written);
        return new([.. values.Where(pair => pair.Value is not null)
            .Select(pair => new Element.Entry(pair.Key, at, Of(pair.Value!)))], at);

        Element Of(object value) => value switch
        {
            Element element => element,
            IEnumerable<object> items => new Element.Sequence([.. items.Select(Of)], at),
            _ => new Element.Scalar($"{value}", at),
        };
    }

    private sealed record Server(Step Step, XElement Link, BitRate Rate, Time Latency);
}
