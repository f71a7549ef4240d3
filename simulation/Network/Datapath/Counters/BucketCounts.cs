using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>A histogram of delays. It covers only the octaves that it has reached, which keeps those of many flows in cache.</summary>
internal struct BucketCounts()
{
    private long[] counts = [];
    private int first;

    /// <summary>The counts from the lowest bucket that is used to the highest.</summary>
    public readonly ReadOnlySpan<long> Used(out int lowest)
    {
        int start = counts.AsSpan().IndexOfAnyExcept(0L);
        lowest = start < 0 ? 0 : first + start;
        return start < 0 ? [] : counts.AsSpan(start..(counts.AsSpan().LastIndexOfAnyExcept(0L) + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long delay)
    {
        int place = DelayBuckets.Of(delay) - first;
        if ((uint)place < (uint)counts.Length)
            counts[place]++;
        else
            Widen(place + first);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Widen(int bucket)
    {
        int octave = bucket & -DelayBuckets.PerOctave;
        if (counts.Length == 0)
            first = octave;
        int lowest = Math.Min(first, octave);
        long[] wider = new long[Math.Max(first + counts.Length, octave + DelayBuckets.PerOctave) - lowest];
        counts.CopyTo(wider, first - lowest);
        (counts, first) = (wider, lowest);
        wider[bucket - lowest]++;
    }
}
