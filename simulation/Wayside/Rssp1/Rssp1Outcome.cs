using System.Text.Json.Serialization;

namespace TrainNetLab.Wayside;

/// <summary>
/// What one run of an <see cref="Rssp1Connection"/> gave. What a run does not need is left out of its fingerprint.
/// </summary>
internal sealed record Rssp1Outcome(
    Rssp1Counts Counts, SafeSpells Output, IReadOnlyList<ErrorCount> Errors, Verdicts Verdicts, ProtocolTrace Trace,
    byte[] Network)
{
    /// <summary>The greatest age of data in use; null if it is the usual one, which follows from the counts.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Time? OldestInUse { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Rssp1Failures Failures { get; init; }
}

internal sealed record Rssp1Counts(
    long Sent, long Accepted, long Requests, long Answers, long Resynchronisations,
    [property: JsonPropertyName("OldestData")] Time OldestAtDelivery)
{
    /// <summary>While no frame is missed, data is in use until the next cycle's arrives.</summary>
    public Time UsualOldestInUse(Time cycle) => Accepted == 0 ? Time.Zero : cycle + OldestAtDelivery;
}

/// <summary>How often each end's node failed, and how many messages fell due while the sender was down.</summary>
internal readonly record struct Rssp1Failures(long OfSender, long OfReceiver, long Unsent);

internal sealed record ErrorCount(string Error, long Count);
