using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>Redundant servers under one name, which a flow may give as its source or destination.</summary>
/// <param name="Name">The name by which flows refer to it.</param>
/// <param name="Servers">The nodes, the first choice first. A server acts while it hears none of those before it.</param>
public sealed record Service(string Name, ImmutableArray<string> Servers) : IWritten
{
    /// <summary>The time between the watchdog frames that each server sends to those after it.</summary>
    public Time Watchdog { get; init; } = 1.Milliseconds();

    /// <summary>How many watchdogs in a row must be missed before their sender counts as failed.</summary>
    public int Misses { get; init; } = 3;

    /// <summary>The priority of the watchdogs; null for plain Ethernet.</summary>
    public int? Priority { get; init; }

    Origin IWritten.Origin { get; init; }

    /// <summary>How the watchdogs are replicated, over disjoint paths; null if they are not.</summary>
    internal RedundancyMode? Replication { get; init; }

    internal Time Silence => SilenceOf(Watchdog, Misses);

    internal string WatchdogRow => $"{Name} watchdogs";

    /// <summary>The silence that means failure. A watchdog counts as missed when it is a tenth of a period late.</summary>
    internal static Time SilenceOf(Time period, int misses) => (period * misses) + (period / 10);
}

public sealed partial record Scenario
{
    /// <summary>Redundant servers that take over from each other.</summary>
    [JsonPropertyOrder(2)]
    public ImmutableArray<Service> Services { get; init; } = [];
}

public sealed partial record Flow
{
    /// <summary>The flow that this one answers: a message is born when one of that flow has arrived and been processed.</summary>
    [JsonPropertyOrder(2)]
    public string? ReplyTo { get; init; }

    /// <summary>For a reply, the time from the request's arrival to the reply's birth.</summary>
    [JsonPropertyOrder(2)]
    public Time Processing { get; init; }

    /// <summary>For a reply, the deadline of the whole loop, from the request's birth to the reply's arrival.</summary>
    [JsonPropertyOrder(2)]
    public Time? LoopDeadline { get; init; }

    /// <summary>Set if the flow names a service, is a reply, has one, or carries a telegram.</summary>
    internal FlowVariant? Variant { get; init; }

    internal string LoopRow => LoopRowOf(Name);

    internal static string LoopRowOf(string reply) => $"{reply} loop";
}

/// <summary>A flow is laid out once for each choice of servers. All of these variants share its name and its row of the results.</summary>
/// <param name="Written">The flow as the scenario has it.</param>
/// <param name="Index">Which choice this is, from 0.</param>
internal sealed record FlowVariant(Flow Written, int Index);
