using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>
/// A port's gate control list, as the times at which each priority's gate is open. They are readings of its node's clock.
/// </summary>
internal sealed class GateList
{
    private readonly Windows[] gates;

    /// <summary>Lays out a list that is not empty, given when its first entry starts and a bit for each express priority.</summary>
    public GateList(ImmutableArray<GateEntry> entries, Time offset, uint express)
    {
        (Entries, Offset) = (entries, offset.Picoseconds);
        gates = [.. Enumerable.Range(0, PortConfig.Priorities).Select(priority => Where(entry => entry.Open.Contains(priority)))];
        HasHolds = entries.Any(entry => entry.Hold);
        Released = Where(entry => express == 0 || !(entry.Hold || IsExpressOnly(entry)));

        bool IsExpressOnly(GateEntry entry) => entry.Open.Length > 0 && entry.Open.All(priority => (express & (1u << priority)) != 0);
    }

    public ImmutableArray<GateEntry> Entries { get; }

    public long Offset { get; }

    public bool HasHolds { get; }

    public long Cycle => Released.Cycle;

    /// <summary>When preemptable frames may use the link: not in an entry that holds them, or that opens express gates alone.</summary>
    public Windows Released { get; }

    /// <summary>When a priority's gate is open.</summary>
    public Windows this[int priority] => gates[priority];

    private Windows Where(Func<GateEntry, bool> isOpen) => new(Entries.Select(entry => (entry.For.Picoseconds, isOpen(entry))), Offset);
}
