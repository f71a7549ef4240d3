namespace TrainNetLab;

/// <summary>A cable as one backbone node has it: its relay's port, and the route of the HELLOs that leave by it.</summary>
internal sealed record CableEnd(int Port, int Route);

/// <summary>Where a backbone node stands in the plan.</summary>
/// <param name="Index">Its place in the line.</param>
/// <param name="Consist">Its consist, from 0.</param>
/// <param name="Node">The node that routes.</param>
/// <param name="Relay">The node that stands for its ports on the line.</param>
/// <param name="Inner">The port from the one to the other.</param>
/// <param name="Uplink">The port to its consist's network.</param>
/// <param name="Sides">Its cables towards the train's front, and towards its rear.</param>
internal sealed record BackbonePlace(int Index, int Consist, int Node, int Relay, int Inner, int Uplink, CableEnd[][] Sides)
{
    /// <summary>The route of its TOPOLOGY frames; null if it is the only node.</summary>
    public int? TopologyRoute { get; init; }

    /// <summary>The route on which it tells the topology counter; null if no device in its consist needs that.</summary>
    public int? StatusRoute { get; init; }

    /// <summary>Its consist, as a set.</summary>
    public ulong Zone => 1UL << Consist;
}

/// <summary>
/// A formation's backbone in its plan, and the flows of its own frames. A zone is a consist's network, or the backbone. A set of zones
/// has a bit for each.
/// </summary>
internal sealed class BackboneLayout
{
    public const ulong BackboneZone = 1UL << 63;

    /// <summary>TCNOpen's ComId and data set of the status of the train's directory.</summary>
    public const int StatusComId = 100, StatusData = 72;

    private const string Hellos = "HELLO frames", Topologies = "TOPOLOGY frames", Statuses = "topology counters";

    private readonly Topology topology;
    private readonly NetworkLayout layout;
    private readonly Time duration;

    private BackboneLayout(Formation formation, Topology topology, NetworkLayout layout, Time duration)
    {
        (Formation, this.topology, this.layout, this.duration) = (formation, topology, layout, duration);
        int count = formation.Consists * formation.Backbone.Nodes;
        var onBackbone = Enumerable.Range(0, count)
            .SelectMany(place => new[] { topology[formation.BackboneNode(place)], topology[formation.Relay(place)] }).ToHashSet();
        var networks = new NodeSets(topology.Nodes.Length);
        foreach (var port in topology.Ports.Where(port => !onBackbone.Contains(port.From) && !onBackbone.Contains(port.To)))
            networks.Join(port.From, port.To);
        var zones = Enumerable.Range(0, formation.Consists)
            .ToLookup(consist => networks.Find(topology[formation.Switches(consist, 0)[0]]), consist => 1UL << consist);
        Zones = [.. topology.Nodes.Select((_, node) => zones[networks.Find(node)].DefaultIfEmpty(BackboneZone).Aggregate((a, b) => a | b))];
        Holders = layout.Flows.Where(flow => flow.Trdp is not null).Select(flow =>
            flow.To.Add(flow.From).Select(topology.Find).OfType<int>())
            .Where(ends => ends.Select(node => Zones[node]).Distinct().Skip(1).Any()).SelectMany(ends => ends)
            .Where(node => Zones[node] != BackboneZone && !topology.IsBridge(node)).ToHashSet();
        Places = [.. Enumerable.Range(0, count).Select(place => AddNode(place, count))];
    }

    public Formation Formation { get; }

    public IReadOnlyList<BackbonePlace> Places { get; }

    /// <summary>The zone of each node.</summary>
    public ulong[] Zones { get; }

    /// <summary>
    /// The devices that hold a topology counter: those in a consist with a telegram that leaves it or comes from outside.
    /// </summary>
    public IReadOnlySet<int> Holders { get; }

    public IEnumerable<string> Warnings => Formation.Changes.Where(change => change.At >= duration)
        .Select(change => $"The formation's change at {change.At} comes when the run has ended. Lengthen the duration.");

    private Backbone Settings => Formation.Backbone;

    /// <summary>The layout; null if the review then holds problems.</summary>
    public static BackboneLayout? AddTo(NetworkLayout layout, Formation formation, Scenario scenario, Review review)
    {
        var backbone = new BackboneLayout(formation, new Topology(scenario.Nodes, scenario.Links), layout, scenario.Duration);
        return review.Of(scenario, "the scenario").Require(backbone.Zones.All(ulong.IsPow2), nameof(scenario.Links),
            "joins two consists' networks without the backbone. Link each of your nodes to one consist, or to a relay.") ? backbone : null;
    }

    private BackbonePlace AddNode(int index, int count)
    {
        string name = Formation.BackboneNode(index);
        int consist = index / Settings.Nodes, node = topology[name], relay = topology[Formation.Relay(index)];
        var others = Enumerable.Range(0, count).Where(other => other != index).Select(Formation.BackboneNode);
        var holders = Holders.Where(holder => Zones[holder] == 1UL << consist).Order().Select(holder => topology.Nodes[holder].Name);
        CableEnd[][] sides = [index == 0 ? [] : AddSide(index, index - 1), index == count - 1 ? [] : AddSide(index, index + 1)];
        var status = new Flow($"{name} topology counter", name, [.. holders]) { Payload = (TrdpFrame.ProcessHeader + StatusData).Bytes() };
        return new(index, consist, node, relay, topology.PortBetween(node, relay)!.Value, topology.Outgoing[node][0], sides)
        {
            TopologyRoute = Add(new($"{name} TOPOLOGY", name, [.. others]) { Frame = Settings.TopologyFrame }, Settings.Topology,
                Topologies),
            StatusRoute = Add(status, Settings.StatusCycle, Statuses),
        };
    }

    private CableEnd[] AddSide(int index, int neighbour) =>
    [
        .. from number in Enumerable.Range(0, Settings.Cables)
           let cable = FormationNames.Cable(Math.Min(index, neighbour), number)
           let flow = new Flow($"{Formation.BackboneNode(index)} HELLO on {cable}", Formation.Relay(index), Formation.Relay(neighbour))
           let route = Add(flow with { Frame = Settings.HelloFrame, Path = [flow.From, cable, flow.To[0]] }, Settings.Hello, Hellos)
           select new CableEnd(topology.LinksByName[cable].First() + (neighbour < index ? 1 : 0), route!.Value),
    ];

    private int? Add(Flow flow, Time period, string row) => flow.To.IsEmpty ? null
        : layout.Add(flow with { Period = period, RandomOffset = true, Priority = Settings.Priority, Series = row, Driven = true });
}
