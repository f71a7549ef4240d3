using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>The delays of the messages born in one span of time, in picoseconds. The sum has 128 bits, so the mean is exact.</summary>
internal struct TimeBin
{
    public long Count, Min, Max;
    private ulong low, high;

    public static TimeBin Empty => new() { Min = long.MaxValue };

    /// <summary>The mean; NaN if the bin is empty.</summary>
    public readonly double Mean
    {
        get
        {
            if (Count == 0)
                return double.NaN;
            if (high == 0)
                return (long)(low / (ulong)Count) + ((double)(long)(low % (ulong)Count) / Count);
            var (whole, rest) = UInt128.DivRem(new UInt128(high, low), (ulong)Count);
            return (long)whole + ((double)(long)rest / Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TimeBin Read(ref NumberReader reader) => reader.Next() is > 0 and var count
        ? new() { Count = count, Min = reader.Next(), Max = reader.Next(), low = (ulong)reader.Next(), high = (ulong)reader.Next() }
        : Empty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long delay)
    {
        Count++;
        Min = Math.Min(Min, delay);
        Max = Math.Max(Max, delay);
        if ((low += (ulong)delay) < (ulong)delay)
            high++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in TimeBin other)
    {
        (Count, Min, Max) = (Count + other.Count, Math.Min(Min, other.Min), Math.Max(Max, other.Max));
        high += other.high + ((low += other.low) < other.low ? 1UL : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Write(ref NumberWriter writer)
    {
        writer.Write(Count);
        if (Count > 0)
            writer.WriteAll(Min, Max, (long)low, (long)high);
    }
}
