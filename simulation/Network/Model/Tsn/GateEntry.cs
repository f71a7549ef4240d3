using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>One entry of a port's gate control list, after IEEE 802.1Qbv.</summary>
/// <param name="Open">The priorities whose gates are open. All others are shut.</param>
/// <param name="For">How long the entry lasts.</param>
public sealed record GateEntry(ImmutableArray<int> Open, Time For) : IWritten
{
    /// <summary>
    /// Whether preemptable frames keep off the link for this entry, even if their gates are open. They are cut ahead of it.
    /// </summary>
    public bool Hold { get; init; }

    Origin IWritten.Origin { get; init; }
}
