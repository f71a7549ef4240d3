namespace TrainNetLab;

/// <summary>What a scenario's recovery protocols did.</summary>
public sealed class RecoveryResult : IResultSection
{
    private const int MostChangesShown = 20;

    internal RecoveryResult()
    {
    }

    /// <summary>
    /// The first replication's ports: at time 0, each that a protocol runs on or that is down, and then each change, up to 20,000.
    /// </summary>
    public IReadOnlyList<PortChange> Timeline { get; internal init; } = [];

    /// <summary>Each replication's count of changes to ports.</summary>
    public Estimate Changes { get; internal init; } = null!;

    /// <summary>When each replication's last change to a port came, in ms; NaN if there was none.</summary>
    public Estimate LastChange { get; internal init; } = null!;

    /// <summary>How many frames of their own the protocols sent in all replications, by kind. An MRP frame counts on each link.</summary>
    public IReadOnlyDictionary<string, long> OwnFrames { get; internal init; } = null!;

    /// <summary>The tables of the protocols' frames, and of the first changes to ports.</summary>
    public IReadOnlyList<Table> Tables =>
        [Summary(), .. Timeline.Any(change => change.At > Time.Zero) ? [FirstChanges()] : Array.Empty<Table>()];

    IEnumerable<Table> IResultSection.Tables => Tables;

    IEnumerable<string> IResultSection.Warnings => Overloads;

    internal IReadOnlyList<string> Overloads { get; init; } = [];

    /// <summary>When the timeline ends, if it was too long to keep whole.</summary>
    internal Time? TimelineEnd { get; init; }

    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The last change of each port of the <see cref="Timeline"/> up to an instant.</summary>
    public IReadOnlyList<PortChange> PortsAt(Time time) => !(time >= TimelineEnd)
        ? [.. Timeline.TakeWhile(change => change.At <= time).GroupBy(change => change.Port).Select(port => port.Last())]
        : throw new InputException($"The timeline of ports is full at {TimelineEnd}. Ask for an earlier time, or give fewer faults.");

    /// <summary>The names of the links that a protocol keeps out of use at an instant of the first replication.</summary>
    public IReadOnlyList<string> BlockedAt(Time time) =>
        [.. PortsAt(time).Where(port => port.Status is PortStatus.Blocked or PortStatus.Learning).Select(port => port.Link).Distinct()];

    /// <summary>The tables as plain text.</summary>
    public override string ToString() => string.Join("\n\n", Tables);

    private Table Summary()
    {
        List<(string Name, object Value)> rows = [("Changes to ports", Changes), ("Last change (ms)", LastChange)];
        if (TimelineEnd is null && (BlockedAt(Time.Zero), BlockedAt(new Time(long.MaxValue))) is var (first, last)
            && first.Count + last.Count > 0)
        {
            rows.AddRange(("Blocked at the start", Links(first)), ("Blocked at the end", Links(last)));
        }
        rows.AddRange(OwnFrames.Select(kind =>
            ($"{char.ToUpperInvariant(kind.Key[0])}{kind.Key[1..]}, in all replications", (object)kind.Value)));
        return Table.Of("Recovery", rows, ("Measure", row => row.Name), ("Value", row => row.Value)) with { Notes = Notes };

        static string Links(IReadOnlyList<string> names) => names.Count == 0 ? "none" : Figures.List(names, most: 6);
    }

    private Table FirstChanges()
    {
        var changes = Timeline.Where(change => change.At > Time.Zero).ToList();
        List<(string, Func<PortChange, object?>)> columns =
        [
            ("Time (ms)", change => change.At.TotalMilliseconds),
            ("Port", change => change.Label),
            ("Status", change => Keys.Of(change.Status.ToString())),
        ];
        if (changes.Exists(change => change.Role != PortRole.None))
            columns.Add(("Role", change => change.Role == PortRole.None ? null : Keys.Of(change.Role.ToString())));
        return Table.Of("Changes to ports in the first replication", changes.Take(MostChangesShown), [.. columns]) with
        {
            ThreeDecimals = [0],
            Notes = changes.Count > MostChangesShown
                ? [$"… and {changes.Count - MostChangesShown:N0} more. Recovery.Timeline lists them."]
                : [],
        };
    }
}

/// <summary>A port's status and role from some instant on.</summary>
public sealed record PortChange
{
    internal PortChange(Topology topology, int port, Time at, PortStatus status, PortRole role)
    {
        (Node, Towards) = (topology.Nodes[topology.Ports[port].From].Name, topology.Nodes[topology.Ports[port].To].Name);
        (Port, Link, Label, At, Status, Role) = (port, topology.LinkName(port), topology.Label(port), at, status, role);
    }

    /// <summary>The instant.</summary>
    public Time At { get; }

    /// <summary>The port's node.</summary>
    public string Node { get; }

    /// <summary>The node at the far end.</summary>
    public string Towards { get; }

    /// <summary>The name of its link.</summary>
    public string Link { get; }

    /// <summary>What it does with frames.</summary>
    public PortStatus Status { get; }

    /// <summary>Its place in a spanning tree.</summary>
    public PortRole Role { get; }

    internal int Port { get; }

    internal string Label { get; }
}

public sealed partial class ScenarioResult
{
    /// <summary>What the recovery protocols did; null if the scenario has none.</summary>
    public RecoveryResult? Recovery => Sections.OfType<RecoveryResult>().FirstOrDefault();
}
