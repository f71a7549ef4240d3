using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>A way in which some switches get frames round a failure. A setting that is null takes its protocol's default.</summary>
/// <param name="Protocol">The protocol.</param>
public sealed record Recovery(RecoveryProtocol Protocol) : IWritten
{
    /// <summary>The nodes that run it; empty for every switch. For MRP they stand in ring order, and the first is the manager.</summary>
    public ImmutableArray<string> Nodes { get; init; } = [];

    /// <summary>For rerouting, the time from a change to the new routes. For aggregation, the time to notice a silent fault.</summary>
    public Time? After { get; init; }

    /// <summary>For MRP, the recovery time that chooses its timers: 500, 200, 30 or 10 ms. By default 200 ms.</summary>
    public Time? Promise { get; init; }

    /// <summary>For MRP, a time between test frames in place of the promise's.</summary>
    public Time? TestInterval { get; init; }

    /// <summary>For MRP, how many tests in a row must fail, in place of the promise's number.</summary>
    public int? MissedTests { get; init; }

    /// <summary>For RSTP, the time between BPDUs, in whole seconds. By default 2 s.</summary>
    public Time? HelloTime { get; init; }

    /// <summary>For RSTP, the root's reach: each bridge on the way adds 1 s. By default 20 s, or more if the network needs it.</summary>
    public Time? MaxAge { get; init; }

    /// <summary>For RSTP, how long a former root port counts as recent, in whole seconds. By default 15 s.</summary>
    public Time? ForwardDelay { get; init; }

    /// <summary>For RSTP, how many BPDUs a port may send in a burst; then it sends one a second. By default 6.</summary>
    public int? TransmitHoldCount { get; init; }

    /// <summary>For RSTP, whether ports that lead to no RSTP bridge forward at once. By default they do.</summary>
    public bool? EdgePorts { get; init; }

    /// <summary>For learning, how long a bridge keeps an address that it does not hear. By default 300 s.</summary>
    public Time? Ageing { get; init; }

    /// <summary>For learning, how soon a station that the bridges cannot find makes itself heard; null for never.</summary>
    public Time? Announce { get; init; } = DefaultAnnounce;

    Origin IWritten.Origin { get; init; }

    internal static Time DefaultAnnounce => 100.Milliseconds();

    internal static Time DefaultPromise => 200.Milliseconds();

    /// <summary>The time after which a protocol that is modelled as ideal rerouting acts; null for the others.</summary>
    internal Time? RerouteTime => Protocol switch
    {
        RecoveryProtocol.Reroute => After ?? Time.Zero,
        RecoveryProtocol.Crp => After ?? 2.Seconds(),
        RecoveryProtocol.Brp => After ?? 20.Milliseconds(),
        RecoveryProtocol.Drp or RecoveryProtocol.Rrp => After ?? 200.Milliseconds(),
        _ => null,
    };
}

/// <summary>What a <see cref="Recovery"/> does.</summary>
public enum RecoveryProtocol
{
    /// <summary>Ideal rerouting: the fewest hops over what is up, a stated time after each change.</summary>
    Reroute,

    /// <summary>The Rapid Spanning Tree Protocol of IEEE 802.1D.</summary>
    Rstp,

    /// <summary>The Media Redundancy Protocol of IEC 62439-2, on one ring.</summary>
    Mrp,

    /// <summary>Bridges learn addresses, as they also do under RSTP and MRP. This entry holds the settings for that.</summary>
    Learning,

    /// <summary>The links between two of these nodes act as one, and take over each other's flows.</summary>
    Aggregation,

    /// <summary>Cross-network Redundancy Protocol, as ideal rerouting after 2 s.</summary>
    Crp,

    /// <summary>Beacon Redundancy Protocol, as ideal rerouting after 20 ms.</summary>
    Brp,

    /// <summary>Distributed Redundancy Protocol, as ideal rerouting after 200 ms.</summary>
    Drp,

    /// <summary>Ring-based Redundancy Protocol, as ideal rerouting after 200 ms.</summary>
    Rrp,
}

public sealed partial record Scenario
{
    /// <summary>How the network gets round failures. Without any, each flow keeps its path.</summary>
    [JsonPropertyOrder(2)]
    public ImmutableArray<Recovery> Recovery { get; init; } = [];
}

public partial record Node
{
    /// <summary>Under RSTP, the bridge with the lowest is the root. By default 32,768; ties go to the one listed first.</summary>
    [JsonPropertyOrder(2)]
    public int? BridgePriority { get; init; }
}

public sealed partial record Link
{
    /// <summary>Whether a scenario part sees to it that no loop closes over this link.</summary>
    internal bool IsGuardedByItsPart { get; init; }
}

public sealed partial record Outage
{
    /// <summary>Whether the links keep their carrier, so that the fault shows only as missing frames.</summary>
    [JsonPropertyOrder(2)]
    public bool Silent { get; init; }
}
