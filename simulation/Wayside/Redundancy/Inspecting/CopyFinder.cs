namespace TrainNetLab.Wayside;

/// <summary>
/// How a copy reached the tap. A capture need not tell the ports apart, and a mark need not name one, so both count.
/// </summary>
/// <param name="Interface">The capture's interface.</param>
/// <param name="Lan">The network or lane in the frame's mark.</param>
/// <param name="Net">In HSR, the PRP network from which a RedBox took it into the ring.</param>
internal readonly record struct Way(int Interface, Lan Lan, int Net);

/// <summary>What a frame is to the copies that came before it.</summary>
internal enum Copy
{
    First,

    /// <summary>It came another way, and the marks differ.</summary>
    Twin,

    /// <summary>It came by another interface, with the same network or lane in its mark.</summary>
    TwinWithSameMark,

    /// <summary>It came a way that an earlier copy took.</summary>
    Repeat,
}

/// <summary>
/// Finds the further copies of one sender's frames: those with the same number and content within an entry's lifetime.
/// </summary>
internal sealed class CopyFinder
{
    private const int MostWays = 16;

    private readonly Dictionary<(long Number, ulong Content), List<Way>> seen = [];
    private readonly Queue<((long, ulong) Key, Time At)> oldestFirst = [];

    // At gigabit the 16-bit count wraps well within an entry's lifetime, so numbers are counted on from the last new frame's.
    private long last;

    public Copy Add(ushort sequence, ulong content, Way way, Time now)
    {
        while (oldestFirst.TryPeek(out var old) && now - old.At > DuplicateFilter.EntryLifetime)
            seen.Remove(oldestFirst.Dequeue().Key);
        var key = (Number: last + (short)(sequence - last), content);
        if (!seen.TryGetValue(key, out var ways))
        {
            (seen[key], last) = ([way], key.Number);
            oldestFirst.Enqueue((key, now));
            return Copy.First;
        }
        if (ways.Contains(way))
            return Copy.Repeat;
        var copy = ways.Exists(earlier => earlier.Lan == way.Lan) ? Copy.TwinWithSameMark : Copy.Twin;
        if (ways.Count < MostWays)
            ways.Add(way);
        return copy;
    }
}
