namespace TrainNetLab;

/// <summary>
/// Each bridge's table of the ports on which it last heard some nodes. Only nodes that unicast frames are sent to matter.
/// </summary>
internal sealed class AddressTables
{
    /// <summary>Entries are aged in this many sweeps, so one is kept for up to a sixteenth longer than the ageing time.</summary>
    public const int SweepsToAge = 32;

    private const int Unknown = -1;

    private readonly Dictionary<int, int> addresses;
    private readonly (int Port, int HeardIn)[]?[] tables;
    private int sweep;

    public AddressTables(Topology topology, IEnumerable<int> addressed)
    {
        addresses = addressed.Index().ToDictionary(address => address.Item, address => address.Index);
        tables = [.. topology.Nodes.Select((_, node) =>
            topology.IsBridge(node) ? Enumerable.Repeat((Unknown, 0), addresses.Count).ToArray() : null)];
    }

    public int? PortTo(int bridge, int node) => tables[bridge]![addresses[node]].Port is not Unknown and var port ? port : null;

    /// <summary>True if that is news.</summary>
    public bool Learn(int bridge, int node, int port)
    {
        if (!addresses.TryGetValue(node, out int address))
            return false;
        ref var entry = ref tables[bridge]![address];
        bool isNews = entry.Port != port;
        entry = (port, sweep);
        return isNews;
    }

    public void Flush(int bridge, int port)
    {
        foreach (ref var entry in tables[bridge].AsSpan())
            entry.Port = entry.Port == port ? Unknown : entry.Port;
    }

    /// <summary>Forgets what has not been heard for the ageing time.</summary>
    public void Sweep()
    {
        sweep++;
        foreach (var table in tables)
        {
            foreach (ref var entry in table.AsSpan())
                entry.Port = sweep - entry.HeardIn > SweepsToAge ? Unknown : entry.Port;
        }
    }
}
