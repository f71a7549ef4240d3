using System.Runtime.CompilerServices;

namespace TrainNetLab;

internal sealed partial class Datapath
{
    /// <summary>Whether a frame's arrival at the end of a hop is counted, and sets nothing else off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOnlyCounted(int hop) => hops[hop].Ending == Ending.Count;
}
