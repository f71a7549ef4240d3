using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>A network, its traffic and its faults. Change one with <c>with</c>: <c>scenario with { Duration = 10.Seconds() }</c>.</summary>
public sealed partial record Scenario : IWritten
{
    /// <summary>An empty scenario of one second.</summary>
    public Scenario(string name) : base(name)
    {
    }

    /// <summary>Sources emit until this time; then the network drains.</summary>
    public Time Duration { get; init; } = 1.Seconds();

    /// <summary>Messages born before this time are carried but not counted.</summary>
    public Time Warmup { get; init; }

    /// <summary>The end stations, switches and access points.</summary>
    public ImmutableArray<Node> Nodes { get; init; } = [];

    /// <summary>The Ethernet links.</summary>
    public ImmutableArray<Link> Links { get; init; } = [];

    /// <summary>The traffic.</summary>
    public ImmutableArray<Flow> Flows { get; init; } = [];

    /// <summary>Failures and repairs during the run.</summary>
    [JsonPropertyOrder(1)]
    public ImmutableArray<Outage> Faults { get; init; } = [];

    /// <summary>The settings of output ports. A later entry overrides the keys that it states.</summary>
    [JsonPropertyOrder(1)]
    public ImmutableArray<PortSettings> Ports { get; init; } = [];

    Origin IWritten.Origin { get; init; }

    /// <summary>The settings that add nodes, flows and behaviour of their own. The folder that defines them lists them.</summary>
    internal partial IReadOnlyList<IScenarioPart> Parts { get; }

    /// <summary>Whether <see cref="Expand"/> made it, so that its lists hold what its settings stand for.</summary>
    internal bool IsExpanded { get; init; }

    internal ImmutableArray<NodeProcess> Processes { get; private init; } = [];

    internal ImmutableArray<UserDiscipline> Disciplines { get; private init; } = [];

    /// <summary>What was passed over in the tables that the scenario was read from.</summary>
    internal ImmutableArray<Problem> ImportWarnings { get; init; } = [];

    /// <summary>The scenario, checked and routed. Throws an <see cref="InputException"/> with everything that is wrong.</summary>
    internal Plan Plan => PlanCache.Of(this);

    /// <summary>
    /// Puts a queue discipline of your own on some ports: <c>scenario.WithDiscipline(() => new Edf(), at: "sw")</c>. The scenario then
    /// runs in the caller's own process: on all cores and from the cache, unless the code changes something that runs share.
    /// </summary>
    /// <param name="create">Makes a new discipline, for each port in each run.</param>
    /// <param name="at">The node whose ports get it.</param>
    /// <param name="towards">The neighbour, or the name of the link, that the port leads to; null for all of the node's ports.</param>
    public Scenario WithDiscipline(Func<QueueDiscipline> create, string at, string? towards = null) => this with
    {
        Disciplines = Disciplines.Add(new UserDiscipline(new PortSettings(at) { Towards = towards is null ? [] : [towards] }, create)),
    };

    /// <summary>The name, the duration and the size.</summary>
    public override string ToString() => $"{Name}: {Duration}, {string.Concat(Parts.Select(part => $"{part.Summary}, "))}"
        + $"{Nodes.Length} nodes, {Links.Length} links, {Flows.Length} flows";

    /// <summary>What the scenarios' parts have to say under a table that sets them side by side.</summary>
    internal static IEnumerable<string> NotesOn(IReadOnlyList<Scenario> study) => study
        .SelectMany(scenario => scenario.Parts, (scenario, part) => (Scenario: scenario, Part: part))
        .GroupBy(one => one.Part.GetType())
        .SelectMany(kind => kind.First().Part.NotesOn([.. kind.Select(one => one.Scenario)]));

    /// <summary>
    /// The scenario with those settings written out that stand for ordinary nodes, flows, services or protocols; null if the review then
    /// holds problems. The folder that defines them lists them.
    /// </summary>
    internal partial Scenario? Expand(Review review);

    /// <summary>Everything that is wrong with the scenario. An editor asks at each keystroke, so no plan is kept.</summary>
    internal IReadOnlyList<Problem> Problems()
    {
        var review = new Review();
        _ = PlanCache.Find(this) ?? Planner.Make(this, review);
        return review.Problems;
    }
}

/// <summary>A user's process, and the node at which it starts.</summary>
/// <param name="Node">The node's name.</param>
/// <param name="Behaviour">What was given to <c>WithProcess</c>. Only the applications know its type.</param>
internal sealed record NodeProcess(string Node, Delegate Behaviour);

/// <summary>A user's queue discipline, and the ports that get it.</summary>
internal sealed record UserDiscipline(PortSettings Ports, Func<QueueDiscipline> Create);
