using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// Choices by arithmetic. Inside a loop the JIT keeps a condition as a branch, and one that follows the order of unrelated
/// flows is mispredicted half of the time. The values must not be negative.
/// </summary>
internal static class Branchless
{
    /// <summary>All ones if <paramref name="a"/> is the smaller, and else zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long IfLess(long a, long b) => (a - b) >> 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Choose(long mask, long ifSet, long ifClear) => ifClear ^ ((ifSet ^ ifClear) & mask);
}
