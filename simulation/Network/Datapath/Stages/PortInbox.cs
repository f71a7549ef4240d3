using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>The frames on their way to one port's switch, in the order in which the ports before it sent them.</summary>
internal struct PortInbox
{
    public CalendarEvent[] Frames;
    public int Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref CalendarEvent Add()
    {
        if (Count == Frames.Length)
            Array.Resize(ref Frames, Math.Max(16, 2 * Count));
        return ref Frames.At(Count++);
    }
}
