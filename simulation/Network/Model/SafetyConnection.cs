using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>Cyclic safety data from one node to another, whose receiver falls safe when it cannot trust what arrives.</summary>
/// <param name="Name">The name in results.</param>
/// <param name="Protocol">The safety protocol.</param>
/// <param name="From">The node that sends. Under RSSP-2 it also opens the connection.</param>
/// <param name="To">The node that receives.</param>
public sealed record SafetyConnection(string Name, SafetyProtocol Protocol, string From, string To) : IWritten
{
    /// <summary>The time between two messages.</summary>
    public Time Cycle { get; init; } = 200.Milliseconds();

    /// <summary>How long the receiver goes without good data before its output falls safe. By default six cycles.</summary>
    public Time? Timeout { get; init; }

    /// <summary>The application's data in each message.</summary>
    public Size Data { get; init; } = 64.Bytes();

    /// <summary>The priority of its frames, from 0 to 7 (most urgent). Stating one adds a VLAN tag of 4 B.</summary>
    public int? Priority { get; init; }

    /// <summary>
    /// The paths to use, or <c>disjoint</c> to have two found. RSSP-2 opens a TCP connection on each of up to two.
    /// </summary>
    public FlowPaths? Paths { get; init; }

    /// <summary>For RSSP-1 and SDTv2, how each frame is replicated over the paths. By default PRP.</summary>
    public RedundancyMode? Redundancy { get; init; }

    /// <summary>Whether data also flows back. Under RSSP-2 it always does.</summary>
    public bool TwoWay { get; init; }

    /// <summary>For RSSP-1 and SDTv2, the node of a standby system that takes over when the sending node fails.</summary>
    public string? FromStandby { get; init; }

    /// <summary>For RSSP-1 and SDTv2, the node of a standby system that takes over when the receiving node fails.</summary>
    public string? ToStandby { get; init; }

    /// <summary>The time from a node's failure until its standby acts. By default one cycle.</summary>
    public Time? SwitchOver { get; init; }

    /// <summary>How much faster the receiving end's clock runs than the sending end's.</summary>
    public ClockDrift Drift { get; init; }

    /// <summary>
    /// Whether the receiver also checks the counter against its own clock. By default on for SDTv2, and off for RSSP-1.
    /// </summary>
    public bool? Strict { get; init; }

    /// <summary>
    /// For RSSP-1 and RSSP-2, the step in the sequence that is too large. By default a cycle more than the time-out.
    /// </summary>
    public int? Window { get; init; }

    /// <summary>
    /// For RSSP-1, how long the receiver waits for an SSR before it asks again. By default two and a half cycles.
    /// </summary>
    public Time? AnswerTimeout { get; init; }

    /// <summary>For RSSP-2, how two TCP connections share the work. By default class A.</summary>
    public Rssp2Class? ServiceClass { get; init; }

    /// <summary>For RSSP-2, how the age of data is judged. By default by triple time stamps.</summary>
    public DelayDefence? DelayDefence { get; init; }

    /// <summary>For RSSP-2, the silence after which a TCP connection is given up. By default a third of the time-out.</summary>
    public Time? LinkTimeout { get; init; }

    /// <summary>For SDTv2, the ComId of its TRDP telegrams; those that flow back take the next. By default 1000.</summary>
    public int? ComId { get; init; }

    Origin IWritten.Origin { get; init; }

    /// <summary>What an experiment adds, such as faults. Only the wayside library knows its type.</summary>
    internal object? Bench { get; init; }

    /// <summary>The nodes that stand in for each other.</summary>
    internal IEnumerable<string> DuplicatedNodes =>
        [.. FromStandby is null ? [] : new[] { From, FromStandby }, .. ToStandby is null ? [] : new[] { To, ToStandby }];
}

/// <summary>A protocol that protects safety data on a network which it does not trust.</summary>
public enum SafetyProtocol
{
    /// <summary>RSSP-1, for closed networks, over UDP.</summary>
    Rssp1,

    /// <summary>RSSP-2, for open networks, over TCP.</summary>
    Rssp2,

    /// <summary>SDTv2, in TRDP's process data.</summary>
    Sdt,
}

/// <summary>How RSSP-2 uses two TCP connections.</summary>
public enum Rssp2Class
{
    /// <summary>One carries the data, and the other takes over when it falls silent.</summary>
    A,

    /// <summary>Both carry every packet, and the first copy counts.</summary>
    D,
}

/// <summary>How an RSSP-2 receiver judges the age of data.</summary>
public enum DelayDefence
{
    /// <summary>Each message holds three time stamps, in steps of 10 ms.</summary>
    TimeStamps,

    /// <summary>Each message holds the count of its sender's cycles.</summary>
    ExecutionCycles,
}

public sealed partial record Scenario
{
    /// <summary>Connections under a safety protocol: RSSP-1, RSSP-2 or SDTv2.</summary>
    [JsonPropertyOrder(3)]
    public ImmutableArray<SafetyConnection> Safety { get; init; } = [];
}
