using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Puts an inbox's frames in the order of their arrival. Each port's are in order already, so it merges them.</summary>
internal sealed class ArrivalOrder
{
    /// <summary>A key is a frame's time since the start of the span, and then its place in the inbox.</summary>
    private const int PlaceBits = 20, PlaceMask = (1 << PlaceBits) - 1;

    private long[] keys = [], spare = [];
    private int[] runs = [];

    /// <summary>The place in the inbox of the frame that comes at some turn.</summary>
    public int this[int turn] => (int)keys.At(turn) & PlaceMask;

    /// <summary>
    /// Orders the frames that arrive in a span of time, and gives their number. It gives null if the span or the inbox is too large
    /// for a key, or if two frames tie.
    /// </summary>
    [MethodImpl(Hot.Path)]
    public int? Sort(ReadOnlySpan<CalendarEvent> frames, long from, long until)
    {
        if (frames.Length >> PlaceBits != 0)
            return null;
        if (keys.Length < frames.Length)
            (keys, spare, runs) = (new long[2 * frames.Length], new long[2 * frames.Length], new int[(2 * frames.Length) + 2]);
        int count = 0, runCount = 0;
        long previous = long.MaxValue, allTimes = 0;
        for (int place = 0; place < frames.Length; place++)
        {
            if (frames[place].Time >= until)
                continue;
            long time = frames[place].Time - from, key = (time << PlaceBits) + place;
            if (key < previous)
                runs[runCount++] = count;
            keys[count++] = previous = key;
            allTimes |= time;
        }
        if (allTimes >> (63 - PlaceBits) != 0)
            return null;
        for (; runCount > 1; runCount = (runCount + 1) / 2)
        {
            runs[runCount] = runs[runCount + 1] = count;
            for (int run = 0; run < runCount; run += 2)
            {
                Merge(runs[run], runs[run + 1], runs[run + 2]);
                runs[run / 2] = runs[run];
            }
            (keys, spare) = (spare, keys);
        }
        return TryBreakTies(frames, keys.AsSpan(0, count)) ? count : null;
    }

    /// <summary>
    /// Of frames that arrive together, the calendar takes the lower rank first, and then the one that it was given first.
    /// </summary>
    [MethodImpl(Hot.Path)]
    private static bool TryBreakTies(ReadOnlySpan<CalendarEvent> frames, Span<long> sorted)
    {
        for (int next = 1; next < sorted.Length; next++)
        {
            for (int at = next; at > 0 && (sorted[at] ^ sorted[at - 1]) >> PlaceBits == 0; at--)
            {
                long ahead = frames[(int)sorted[at - 1] & PlaceMask].Rank, behind = frames[(int)sorted[at] & PlaceMask].Rank;
                if (ahead == behind)
                    return false;
                if (ahead < behind)
                    break;
                (sorted[at], sorted[at - 1]) = (sorted[at - 1], sorted[at]);
            }
        }
        return true;
    }

    [MethodImpl(Hot.Path)]
    private void Merge(int left, int middle, int end)
    {
        var (source, target, right, next) = (keys, spare, middle, left);
        while (left < middle && right < end)
        {
            long a = source.At(left), b = source.At(right), isLeft = Branchless.IfLess(a, b);
            target.At(next++) = Branchless.Choose(isLeft, a, b);
            left -= (int)isLeft;
            right += 1 + (int)isLeft;
        }
        (left < middle ? source.AsSpan(left..middle) : source.AsSpan(right..end)).CopyTo(target.AsSpan(next));
    }
}
