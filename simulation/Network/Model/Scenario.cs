using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>A network, its traffic and its faults. Change one with <c>with</c>: <c>scenario with { Duration = 10.Seconds() }</c>.</summary>
public sealed partial record Scenario : Experiment<ScenarioResult>, IWritten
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

    /// <summary>A train, which adds its nodes, links and traffic. The scenario's own may refer to them.</summary>
    public Train? Train { get; init; }

    /// <summary>Failures and repairs during the run.</summary>
    public ImmutableArray<Outage> Faults { get; init; } = [];

    Origin IWritten.Origin { get; init; }
}
