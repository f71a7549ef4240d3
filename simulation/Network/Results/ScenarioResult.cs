namespace TrainNetLab;

/// <summary>What a scenario's replications gave. Ask for a flow by name: <c>result["G1"]</c>.</summary>
public sealed partial class ScenarioResult : IResult
{
    private readonly Lazy<IReadOnlyList<LinkResult>> links;

    internal ScenarioResult(Scenario scenario, RunTotals totals, Func<IReadOnlyList<LinkResult>> links) =>
        (Scenario, Replications, Fingerprint, WallSeconds, this.links) =
        (scenario, totals.Replications, totals.Fingerprint, totals.WallSeconds, new(links));

    /// <summary>What was run.</summary>
    public Scenario Scenario { get; }

    /// <summary>The scenario's name.</summary>
    public string Name => Scenario.Name;

    /// <summary>How many runs were merged.</summary>
    public int Replications { get; }

    /// <inheritdoc/>
    public string Fingerprint { get; }

    /// <summary>How many times a frame crossed a link, in all replications.</summary>
    public long FrameHops { get; internal init; }

    /// <summary>The engine's own time for all replications. A run from the store counts as it did when it was made.</summary>
    public double WallSeconds { get; }

    /// <summary>The kinds of built-in traffic, then the scenario's own flows.</summary>
    public IReadOnlyList<FlowResult> Flows { get; internal init; } = [];

    /// <summary>Each direction of each link, then the channel of each access point.</summary>
    public IReadOnlyList<LinkResult> Links => links.Value;

    /// <summary>
    /// Whether every message and control loop that has a deadline was sent and arrived within it, in every replication. It is false if a
    /// flow with a deadline sent nothing at all.
    /// </summary>
    public bool MeetsDeadlines => Flows.All(flow => flow.MeetsDeadline);

    /// <summary>What could run but was probably not meant, such as an overloaded link.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables => ResultTables.Of(this);

    /// <summary>What the scenario's parts add.</summary>
    internal IReadOnlyList<IResultSection> Sections { get; init; } = [];

    private IEnumerable<FlowResult> Rows => Flows.Concat(Sections.SelectMany(section => section.Rows));

    /// <summary>The flow, or the other row of the results, with this name.</summary>
    public FlowResult this[string name] => Find(name) ?? throw new InputException(
        $"{Name} has no flow \"{name}\". {Spelling.Suggest(name, Rows.Select(flow => flow.Name))}");

    /// <summary>One direction of a link. Where several join the two nodes, it is all of them together.</summary>
    public LinkResult Link(string from, string to) => LinkResult.Together(Between(from, to));

    /// <summary>One direction of the link with this name, of those that join two nodes.</summary>
    public LinkResult Link(string from, string to, string name) => Between(from, to).FindAll(link => link.Name == name) is [_, ..] named
        ? LinkResult.Together(named)
        : throw new InputException(
            $"{Name} has no link \"{name}\" from {from} to {to}. {Spelling.Suggest(name, Between(from, to).Select(link => link.Name))}");

    /// <summary>The result's tables as plain text.</summary>
    public override string ToString() => string.Join("\n\n", Tables);

    internal FlowResult? Find(string name) => Rows.FirstOrDefault(flow => flow.Name == name);

    private List<LinkResult> Between(string from, string to) =>
        Links.Where(link => link.From == from && link.To == to).ToList() is [_, ..] found
        ? found
        : throw new InputException(
            $"{Name} has no link from {from} to {to}. {Spelling.Suggest($"{from}→{to}", Links.Select(link => $"{link.From}→{link.To}"))}");
}
