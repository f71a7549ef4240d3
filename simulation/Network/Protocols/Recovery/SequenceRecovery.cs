using System.Collections;

namespace TrainNetLab;

/// <summary>
/// The vector recovery algorithm of IEEE 802.1CB: it passes each sequence number once. With a stated history, a number that lies that
/// far from the newest is discarded as rogue, until nothing has passed for the reset time. Without one, any later number passes.
/// </summary>
internal sealed class SequenceRecovery(int? history)
{
    public const long ResetTime = Time.PerSecond;

    /// <summary>Half the sequence numbers of 16 bits, which is all that can be told apart.</summary>
    private const int LongestHistory = 1 << 15;

    private readonly BitArray seen = new(history ?? LongestHistory);
    private long newest = -1, lastPassed = long.MinValue / 2;

    public bool Accept(long sequence, long now)
    {
        if (history is not null && now - lastPassed >= ResetTime)
        {
            seen.SetAll(false);
            newest = sequence;
        }
        long ahead = sequence - newest;
        if (ahead <= -seen.Length || ahead >= history || (ahead <= 0 && seen[(int)(sequence % seen.Length)]))
            return false;
        for (long skipped = Math.Max(newest + 1, sequence - seen.Length); skipped < sequence; skipped++)
            seen[(int)(skipped % seen.Length)] = false;
        (seen[(int)(sequence % seen.Length)], newest, lastPassed) = (true, Math.Max(newest, sequence), now);
        return true;
    }
}
