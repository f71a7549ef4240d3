using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TrainNetLab;

internal static class Hot
{
    /// <summary>
    /// For a method that runs for nearly every frame. It is optimised at once, because a short run would end before tiered
    /// compilation reached it. It is not inlined, because one large loop runs out of registers, and the JIT keeps every
    /// <c>Math.Min</c> inside a loop as a branch.
    /// </summary>
    public const MethodImplOptions Path = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>An element, with no check of its index. Only for an index that the engine itself has handed out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);
}
