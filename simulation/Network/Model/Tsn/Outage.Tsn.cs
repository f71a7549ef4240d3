using System.Text.Json.Serialization;

namespace TrainNetLab;

public sealed partial record Outage
{
    /// <summary>In place of a node or a link: a flow that babbles while the fault lasts, or a node all of whose UDP flows do.</summary>
    [JsonPropertyOrder(2)]
    public string? Babbler { get; init; }

    /// <summary>The time between the extra messages that a <see cref="Babbler"/> sends on each of its flows.</summary>
    [JsonPropertyOrder(2)]
    public Time? Every { get; init; }

    /// <summary>
    /// In place of a node or a link: a node whose clock is not corrected while the fault lasts, or a grandmaster that falls silent.
    /// </summary>
    [JsonPropertyOrder(2)]
    public string? SyncLoss { get; init; }

    /// <summary>Whether a node or a link goes down. A sender that babbles and a clock that is not corrected stay up.</summary>
    internal bool TakesDown => Babbler is null && SyncLoss is null;

    /// <summary>A flow, or each UDP flow of a node, sends an extra message at short intervals from a set time.</summary>
    public static Outage OfBabbler(string sender, Time every, Time at = default, Time? lasts = null) =>
        new() { Babbler = sender, Every = every, At = at, Lasts = lasts };

    /// <summary>A node's clock is no longer corrected from a set time. At a grandmaster, none of its followers is.</summary>
    public static Outage OfSync(string node, Time at = default, Time? lasts = null) => new() { SyncLoss = node, At = at, Lasts = lasts };
}
