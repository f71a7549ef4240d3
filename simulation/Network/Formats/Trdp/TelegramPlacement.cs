using System.Net;

namespace TrainNetLab;

/// <summary>Joins the telegrams of device configurations to a scenario's nodes. What it cannot place, it names.</summary>
internal sealed class TelegramPlacement
{
    private readonly Scenario scenario;
    private readonly HashSet<string> names;
    private readonly List<ConfiguredTelegram> devices;
    private readonly List<Telegram> placed = [];
    private readonly List<Problem> notes = [];
    private readonly List<End> publishers = [], subscribers = [];

    private TelegramPlacement(Scenario scenario, List<ConfiguredTelegram> entries)
    {
        (this.scenario, devices) = (scenario, [.. entries.DistinctBy(entry => (entry.Host, entry.Address))]);
        var layout = new NetworkLayout();
        var whole = (scenario with { Telegrams = [] }).Expand(new Review()) ?? scenario;
        (whole.Train as IScenarioPart)?.AddTo(layout, whole, new Review());
        names = [.. layout.Nodes.Concat(whole.Nodes).Select(node => node.Name), .. whole.Services.Select(service => service.Name)];
        entries.ForEach(AddEnds);
        var listening = subscribers.ToLookup(end => end.Entry.ComId);
        foreach (var end in publishers)
            Publish(end, listening[end.Entry.ComId]);
        var sending = publishers.Select(end => (end.Entry.ComId, end.Node)).ToHashSet();
        foreach (var same in subscribers.Where(end => !end.IsServed).GroupBy(end => (end.Entry.ComId, end.Peer, end.Group ?? end.Node)))
            Subscribe([.. same], sending);
    }

    /// <summary>The scenario with the files' telegrams, and a warning for each that is not placed. It fails if none is.</summary>
    public static Scenario Add(Scenario scenario, IEnumerable<string> paths)
    {
        List<string> files = [.. paths.Distinct()];
        var placement = new TelegramPlacement(scenario, [.. files.SelectMany(DeviceFile.Read)]);
        var notes = placement.notes.Distinct().OrderBy(note => (files.IndexOf(note.File!), note.Line)).ToList();
        if (placement.placed.Count > 0)
        {
            return scenario with
            {
                Telegrams = [.. scenario.Telegrams, .. placement.placed],
                ImportWarnings = [.. scenario.ImportWarnings, .. notes],
            };
        }
        throw new InputException(
            notes.DefaultIfEmpty(new Problem("there is no telegram to read. Name a file with some.", files.FirstOrDefault())).ToList());
    }

    /// <summary>An IP multicast address, or a URI whose first label names a group.</summary>
    private static bool IsGroup(string address) => address.StartsWith("grp", StringComparison.Ordinal)
        || (IPAddress.TryParse(address, out var ip) && ip.GetAddressBytes() is [>= 224 and <= 239, _, _, _]);

    /// <summary>
    /// Unless the file says which it does, a device publishes to each destination and subscribes to each source. But a group beside
    /// another device's source is one that it joins.
    /// </summary>
    private void AddEnds(ConfiguredTelegram entry)
    {
        if (NodeOf(entry) is not { } node)
        {
            Skip(entry, $"no node is {entry.Host}. Give a node that name, or list it under \"addresses\"");
            return;
        }
        var (sources, destinations) = (entry.Sources.Where(IsOther).ToList(), entry.Destinations.Where(IsOther).ToList());
        bool subscribes = entry.Role is null ? sources.Count > 0 || destinations.Count < entry.Destinations.Count : entry.Role != "source";
        bool joins = subscribes && entry.Role != "source-sink";
        var targets = destinations.FindAll(address => entry.Role != "sink" && !(joins && IsGroup(address)));
        publishers.AddRange(targets.Select(address => new End(entry, node, address, IsGroup(address) ? address : null)));
        if (subscribes)
            subscribers.AddRange(sources.DefaultIfEmpty().Select(address => new End(entry, node, address, destinations.Find(IsGroup))));
        else if (targets.Count == 0)
            Skip(entry, $"it names no other device as its source or destination{(entry.Fault is null ? "" : $", and {entry.Fault}")}");

        bool IsOther(string address) => IsGroup(address) || NodesAt(address) is not [var only] || only != node;
    }

    private void Publish(End end, IEnumerable<End> listening)
    {
        var addressed = NodesAt(end.Peer!);
        var listeners = listening.Where(other => other.Node != end.Node && (other.Peer is null || NodesAt(other.Peer).Contains(end.Node))
            && (addressed.Contains(other.Node) || (end.Group is not null && other.Group == end.Group))).ToList();
        listeners.ForEach(listener => listener.IsServed = true);
        List<string> to = [.. addressed.Union(listeners.Select(listener => listener.Node)).Where(node => node != end.Node)];
        if (to.Count == 0)
            Skip(end.Entry, $"no other node has its destination {end.Peer}. Give that device's file, or list it under \"addresses\"");
        else
            Place(end.Entry, end.Node, to, listeners);
    }

    /// <summary>A publisher whose own file is not given sends as its subscribers' files say.</summary>
    private void Subscribe(List<End> ends, HashSet<(long?, string)> sending)
    {
        var first = ends[0];
        if (first.Peer is null)
            Skip(first.Entry, "it is taken from any source, and no file sends it here. Give the publisher's file");
        else if (NodesAt(first.Peer) is not [var publisher])
            Skip(first.Entry, $"no one node has its source {first.Peer}. Give that device's file, or list it under \"addresses\"");
        else if (sending.Contains((first.Entry.ComId, publisher)))
            Skip(first.Entry, $"{publisher} sends it, but not to this device. List this device under that destination in \"addresses\"");
        else
            Place(first.Entry, publisher, [.. ends.Select(end => end.Node).Distinct()], ends);
    }

    private void Place(ConfiguredTelegram entry, string from, List<string> to, List<End> listeners)
    {
        if ((entry.Fault ?? (entry.Cycle is null ? "has no cycle, so the file does not say how often it is sent" : null)) is { } fault)
        {
            Skip(entry, $"it {fault}. Write it under \"telegrams\" yourself");
            return;
        }
        string name = $"{entry.Name} from {from}";
        for (int number = 2; !names.Add(name); number++)
            name = $"{entry.Name} from {from} #{number}";
        placed.Add(new Origin(entry.At.File, entry.At.Line, entry.At.Column).Mark(new Telegram(name, entry.ComId!.Value, from, [.. to])
        {
            Size = entry.Size,
            Cycle = entry.Cycle,
            Priority = entry.Priority,
            Timeout = listeners.Min(listener => listener.Entry.Timeout) ?? entry.Timeout,
        }));
        notes.AddRange(listeners.Select(listener => listener.Entry).Append(entry)
            .SelectMany(one => one.LeftOut, (one, what) => one.Problem($"is placed without {what}.")));
    }

    private void Skip(ConfiguredTelegram entry, string why) => notes.Add(entry.Problem($"is not placed: {why}."));

    private string? NodeOf(ConfiguredTelegram device) =>
        (Named(device.Host) is [] && device.Address is not null ? Named(device.Address) : Named(device.Host)) is [var node] ? node : null;

    private List<string> NodesAt(string address) => Named(address) is [_, ..] nodes ? nodes
        : [.. devices.Where(device => device.Address == address || device.Host == address).Select(NodeOf).OfType<string>().Distinct()];

    private List<string> Named(string address) =>
        scenario.Addresses.Where(entry => entry.Address.Equals(address, StringComparison.OrdinalIgnoreCase)).SelectMany(entry =>
            entry.Nodes)
            .Distinct().ToList() is [_, ..] listed ? listed
        : names.Contains(address) ? [address] : [];

    /// <summary>A device that publishes to an address, or subscribes to one; null for any. The group is the one that it uses.</summary>
    private sealed record End(ConfiguredTelegram Entry, string Node, string? Peer, string? Group)
    {
        public bool IsServed { get; set; }
    }
}
