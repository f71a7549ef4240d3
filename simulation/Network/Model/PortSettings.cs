using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>Settings for some Ethernet output ports. What is null is not stated, and stays as earlier entries have it.</summary>
/// <param name="At">The nodes whose ports are meant.</param>
[method: JsonConstructor]
public sealed record PortSettings(ImmutableArray<string> At) : IWritten
{
    /// <summary>Settings for the ports of one node.</summary>
    public PortSettings(string at) : this([at])
    {
    }

    /// <summary>The neighbours that the ports lead to, or the names of their links. Empty for all.</summary>
    public ImmutableArray<string> Towards { get; init; } = [];

    /// <summary>Room of its own for a priority. The other priorities share the node's buffer.</summary>
    public IReadOnlyDictionary<int, Size>? Buffers { get; init => field = value?.ToImmutableSortedDictionary(); }

    /// <summary>Weighted round robin: how many frames each of these priorities sends in its turn.</summary>
    public IReadOnlyDictionary<int, int>? Weights { get; init => field = value?.ToImmutableSortedDictionary(); }

    /// <summary>Deficit round robin: how many bytes each of these priorities is granted in its turn.</summary>
    public IReadOnlyDictionary<int, Size>? Quanta { get; init => field = value?.ToImmutableSortedDictionary(); }

    /// <summary>The priorities whose frames preempt all others.</summary>
    public ImmutableArray<int>? Express { get; init; }

    /// <summary>Credit-based shapers: the rate at which each of these priorities gains credit.</summary>
    public IReadOnlyDictionary<int, BitRate>? IdleSlopes { get; init => field = value?.ToImmutableSortedDictionary(); }

    /// <summary>The gate control list, which repeats for ever, before its offset too. Empty for no gates.</summary>
    public ImmutableArray<GateEntry>? Gates { get; init; }

    /// <summary>When the first of the <see cref="Gates"/> starts.</summary>
    public Time? GateOffset { get; init; }

    Origin IWritten.Origin { get; init; }
}
