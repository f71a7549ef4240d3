namespace TrainNetLab;

/// <summary>A scenario's worst-case delays and buffer needs. Ask for a flow by name: <c>bounds["G1"]</c>.</summary>
public sealed class ScenarioBounds : IResult
{
    internal ScenarioBounds(Scenario scenario, IReadOnlyList<FlowBound> flows, IReadOnlyList<PortBound> ports)
    {
        (Scenario, Flows, Ports) = (scenario, flows, ports);
        var hash = new Fingerprinter();
        foreach (var flow in flows)
            hash.Add(flow.Name).Add(flow.Delay?.Picoseconds ?? -1);
        foreach (var port in ports)
            hash.Add(port.BufferNeed?.Bytes ?? -1);
        Fingerprint = hash.ToString();
    }

    /// <summary>The scenario's name.</summary>
    public string Name => Scenario.Name;

    /// <summary>The kinds of built-in traffic, then the scenario's own flows.</summary>
    public IReadOnlyList<FlowBound> Flows { get; }

    /// <summary>Each Ethernet port that carries traffic.</summary>
    public IReadOnlyList<PortBound> Ports { get; }

    /// <inheritdoc/>
    public string Fingerprint { get; }

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables => [BoundTables.Flows(this), BoundTables.Ports(this)];

    internal Scenario Scenario { get; }

    /// <summary>What the bounds take for granted.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The bound of the flow with this name.</summary>
    public FlowBound this[string name] => Find(name) ?? throw new InputException(
        $"{Name} carries no flow \"{name}\". {Spelling.Suggest(name, Flows.Select(flow => flow.Name))}");

    /// <summary>The tables as plain text.</summary>
    public override string ToString() => string.Join("\n\n", Tables);

    internal FlowBound? Find(string name) => Flows.FirstOrDefault(flow => flow.Name == name);
}
