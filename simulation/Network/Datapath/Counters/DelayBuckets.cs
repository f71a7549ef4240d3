using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Buckets whose width grows with the delay: 64 to each doubling, so that a bucket's middle is within 0.8% of all in it.</summary>
internal static class DelayBuckets
{
    public const int PerOctave = 1 << Bits;
    private const int Bits = 6;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(long delay)
    {
        int dropped = BitOperations.Log2((ulong)delay | PerOctave) - Bits;
        return (dropped << Bits) + (int)(delay >> dropped);
    }

    public static long Start(int bucket)
    {
        int dropped = Math.Max(0, (bucket >> Bits) - 1);
        return (long)(bucket - (dropped << Bits)) << dropped;
    }
}
