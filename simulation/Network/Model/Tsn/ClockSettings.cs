using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>The clocks of some nodes, which their periodic flows and gates follow. What is null stays as earlier entries have it.</summary>
/// <param name="At">The nodes whose clocks are meant.</param>
[method: JsonConstructor]
public sealed record ClockSettings(ImmutableArray<string> At) : IWritten
{
    /// <summary>Settings for the clock of one node.</summary>
    public ClockSettings(string at) : this([at])
    {
    }

    /// <summary>How far the clock is ahead as the run starts; negative if it is behind.</summary>
    public Time? Offset { get; init; }

    /// <summary>How much faster than true time it runs; negative if it is slow.</summary>
    public ClockDrift? Drift { get; init; }

    /// <summary>The node to whose clock it is set at each <see cref="SyncInterval"/>, while a way between the two is up.</summary>
    public string? Grandmaster { get; init; }

    /// <summary>The time between two corrections. Unless stated, it is 125 ms, as in IEEE 802.1AS.</summary>
    public Time? SyncInterval { get; init; }

    Origin IWritten.Origin { get; init; }
}

public sealed partial record Scenario
{
    /// <summary>The clocks that do not keep true time. A later entry overrides the keys that it states.</summary>
    [JsonPropertyOrder(2)]
    public ImmutableArray<ClockSettings> Clocks { get; init; } = [];
}
