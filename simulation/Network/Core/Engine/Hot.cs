using System.Runtime.CompilerServices;

namespace TrainNetLab;

internal static class Hot
{
    /// <summary>
    /// For a method that runs for nearly every frame. It is optimised at once, because a short run would end before tiered
    /// compilation reached it. It is not inlined, because one large loop runs out of registers, and the JIT keeps every
    /// <c>Math.Min</c> inside a loop as a branch.
    /// </summary>
    public const MethodImplOptions Path = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
