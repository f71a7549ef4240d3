using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>
/// Messages from one node to one or more others. With a <see cref="Period"/> they are born by themselves; without one, a
/// process at the source sends them. A TCP flow is one transfer of <see cref="Size"/>, or else carries a process's connections.
/// </summary>
/// <param name="Name">The name in results.</param>
/// <param name="From">The source.</param>
/// <param name="To">The destinations. Several make a multicast.</param>
[method: JsonConstructor]
public sealed partial record Flow(string Name, string From, ImmutableArray<string> To) : IWritten
{
    /// <summary>A flow to one destination.</summary>
    public Flow(string name, string from, string to) : this(name, from, [to])
    {
    }

    /// <summary>The UDP data of a message, split over frames if it exceeds 1472 B. Give this or <see cref="Frame"/>.</summary>
    public Size? Payload { get; init; }

    /// <summary>The size of the whole frame, checksum included. Give this or <see cref="Payload"/>.</summary>
    public Size? Frame { get; init; }

    /// <summary>The time between messages; for Poisson arrivals, its mean.</summary>
    public Time? Period { get; init; }

    /// <summary>When the flow starts.</summary>
    public Time Offset { get; init; }

    /// <summary>Whether each replication draws the offset, evenly within a period.</summary>
    public bool RandomOffset { get; init; }

    /// <summary>How messages are spaced.</summary>
    public Arrivals Arrivals { get; init; }

    /// <summary>The priority, from 0 to 7 (most urgent). Stating one adds a VLAN tag of 4 B.</summary>
    public int? Priority { get; init; }

    /// <summary>The delay above which a message counts as late.</summary>
    public Time? Deadline { get; init; }

    /// <summary>Every node from source to destination, and between two, optionally a link's name. Empty for the fewest hops.</summary>
    public ImmutableArray<string> Path { get; init; } = [];

    /// <summary>The transport protocol.</summary>
    public Transport Transport { get; init; }

    /// <summary>For TCP, how much to transfer.</summary>
    public Size? Size { get; init; }

    /// <summary>For TCP, the receive window; null for 64,240 B, which is 44 segments.</summary>
    public Size? Window { get; init; }

    Origin IWritten.Origin { get; init; }

    /// <summary>The row of the results that this flow shares with others; null for a row of its own.</summary>
    internal string? Series { get; init; }

    /// <summary>The owner of the random offset, so that several flows can draw the same one; null for the flow itself.</summary>
    internal string? PhaseOwner { get; init; }

    /// <summary>Whether a scenario part's own behaviour sends on this flow.</summary>
    internal bool Driven { get; init; }

    /// <summary>Whether it is silent until a server takes over another's work.</summary>
    internal bool IsStandby { get; init; }

    /// <summary>Whether it has been sending since before the run, so that in a tie its first message ranks like any other.</summary>
    internal bool IsAlreadyRunning { get; init; }

    /// <summary>Whether it is TCP whose connections are opened by an application, and can carry data both ways.</summary>
    internal bool IsTwoWay => Transport == Transport.Tcp && Size is null;
}

/// <summary>How a flow's messages are spaced.</summary>
public enum Arrivals
{
    /// <summary>Exactly a period apart.</summary>
    Periodic,

    /// <summary>At exponential intervals whose mean is the period.</summary>
    Poisson,
}

/// <summary>A flow's transport protocol.</summary>
public enum Transport
{
    /// <summary>Each message is sent once.</summary>
    Udp,

    /// <summary>TCP NewReno.</summary>
    Tcp,
}
