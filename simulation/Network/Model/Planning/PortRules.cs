namespace TrainNetLab;

/// <summary>What the settings of ports must satisfy, and what they come to at each port.</summary>
internal static class PortRules
{
    private const int LargestWeight = 1_000_000;

    public static Dictionary<int, PortConfig> Check(Review review, Topology topology, Scenario scenario)
    {
        Dictionary<int, PortConfig> configs = [];
        foreach (var entry in scenario.Ports)
        {
            var part = review.Of(entry, $"the entry for ports at {Figures.List(entry.At, most: 3)}");
            if (!CheckValues(part, entry))
                continue;
            var shares = SharesOf(entry);
            uint? express = entry.Express?.Aggregate(0u, (mask, priority) => mask | (1u << priority));
            foreach (int port in PortsOf(part, entry, topology))
            {
                var before = configs.GetValueOrDefault(port, PortConfig.Plain);
                configs[port] = before with
                {
                    Buffers = entry.Buffers ?? before.Buffers,
                    Shares = shares is null ? before.Shares : shares.Quanta.Count > 0 ? shares : null,
                    Express = express ?? before.Express,
                    SlopesEntry = entry.IdleSlopes is null ? before.SlopesEntry : entry,
                    GatesEntry = entry.Gates is null ? before.GatesEntry : entry,
                    GateOffset = entry.GateOffset ?? before.GateOffset,
                };
            }
        }
        AddShapers(review, topology, configs);
        foreach (var (ports, create) in scenario.Disciplines)
        {
            var part = review.Of(scenario, $"the queue discipline at {ports.At[0]}");
            foreach (int port in PortsOf(part, ports, topology))
            {
                configs[port] = configs.GetValueOrDefault(port, PortConfig.Plain) with { Discipline = create, Shares = null };
                part.Require(configs[port].Express == 0, "",
                    $"is put on port {topology.Label(port)}, which preempts. A discipline of your own cannot. "
                    + "Give that port \"express: []\".");
                part.Require(!configs[port].IsShaped, "",
                    $"is put on port {topology.Label(port)}, which has gates or idle slopes. A discipline of your own replaces them. "
                    + "Give that port \"gates: []\" and \"idle-slopes: {}\".");
            }
        }
        return configs;
    }

    /// <summary>The Ethernet port that a user names by its node, and its neighbour or link.</summary>
    public static int Find(Topology topology, string at, string towards)
    {
        var review = new Review();
        var entry = new PortSettings(at) { Towards = [towards] };
        var ports = PortsOf(review.Of(entry, $"The port {at}→{towards}"), entry, topology);
        return ports is [var only] ? only
            : ports.Count == 0 ? throw new InputException(review.Problems)
            : throw new InputException($"{at} has {ports.Count} ports towards {towards}. Name a link: {topology.LinkName(ports[^1])}.");
    }

    /// <summary>Ports with the same gates share one list.</summary>
    private static void AddShapers(Review review, Topology topology, Dictionary<int, PortConfig> configs)
    {
        foreach (var alike in configs.GroupBy(port => (port.Value.GatesEntry?.Gates, port.Value.GateOffset, port.Value.Express)))
        {
            var gates = alike.Key.Gates is [_, ..] entries ? new GateList(entries, alike.Key.GateOffset, alike.Key.Express) : null;
            foreach (var (port, config) in alike)
            {
                var slopes = config.SlopesEntry?.IdleSlopes;
                configs[port] = config with { Gates = gates, IdleSlopes = slopes?.Count > 0 ? slopes : null };
                ShaperRules.CheckPort(review, topology, port, configs[port]);
            }
        }
    }

    private static bool CheckValues(Review.Part part, PortSettings entry)
    {
        int before = part.Review.Problems.Count;
        part.Require(entry.At.Length > 0, nameof(entry.At), "names no node. Name one, such as \"at: sw\".");
        part.Require(entry.Weights is null || entry.Quanta is null, nameof(entry.Quanta), "has both weights and quanta. Keep one.");
        Priorities(nameof(entry.Buffers), entry.Buffers?.Keys);
        Priorities(nameof(entry.Weights), entry.Weights?.Keys);
        Priorities(nameof(entry.Quanta), entry.Quanta?.Keys);
        Priorities(nameof(entry.Express), entry.Express);
        Priorities(nameof(entry.IdleSlopes), entry.IdleSlopes?.Keys);
        Priorities(nameof(entry.Gates), entry.Gates?.SelectMany(gate => gate.Open).Distinct());
        ShaperRules.CheckValues(part, entry);
        foreach (var room in entry.Buffers?.Values ?? [])
            part.Range(nameof(entry.Buffers), room, 0, long.MaxValue);
        foreach (int weight in entry.Weights?.Values ?? [])
            part.Range(nameof(entry.Weights), weight, 1, LargestWeight);
        foreach (var quantum in entry.Quanta?.Values ?? [])
            part.Range(nameof(entry.Quanta), quantum, Wire.SmallestFrame, Limits.Message);
        return part.Review.Problems.Count == before;

        void Priorities(string property, IEnumerable<int>? priorities)
        {
            foreach (int priority in priorities?.Where(priority => priority is < 0 or >= PortConfig.Priorities) ?? [])
                part.Add(property, $"has the priority {priority} in {Keys.Of(property)}. Give priorities from 0 to 7.");
        }
    }

    private static RoundRobinShares? SharesOf(PortSettings entry) =>
        entry.Weights is { } weights ? new(weights.ToDictionary(pair => pair.Key, pair => (long)pair.Value), CountsBytes: false)
        : entry.Quanta is { } quanta ? new(quanta.ToDictionary(pair => pair.Key, pair => pair.Value.Bytes), CountsBytes: true)
        : null;

    private static List<int> PortsOf(Review.Part part, PortSettings entry, Topology topology)
    {
        List<int> ports = [];
        foreach (string name in entry.At)
        {
            if (part.Node(nameof(entry.At), name, topology) is not { } node)
                return [];
            var cabled = topology.Outgoing[node].FindAll(port => topology.Ports[port].Link is not null);
            part.Require(cabled.Count > 0, nameof(entry.At), $"names {name}, which has no Ethernet port. Wi-Fi takes no such settings.");
            ports.AddRange(cabled);
        }
        if (entry.Towards.IsEmpty || ports.Count == 0)
            return ports;
        var named = ports.SelectMany(port => new[] { topology.Nodes[topology.Ports[port].To].Name, topology.LinkName(port) }.Distinct(),
            (port, name) => (Port: port, Name: name)).ToLookup(pair => pair.Name, pair => pair.Port);
        foreach (string name in entry.Towards.Where(name => !named.Contains(name)))
        {
            part.Add(nameof(entry.Towards),
                $"leads towards \"{name}\", to which it has no Ethernet link. {Spelling.Suggest(name, named.Select(group => group.Key))}");
        }
        return [.. entry.Towards.SelectMany(name => named[name])];
    }
}
