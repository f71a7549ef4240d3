using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>The room at a port: the node's buffer, which priorities share, and any that they have to themselves.</summary>
internal struct PortBuffer
{
    private readonly uint hasOwnRoom;
    private readonly long[]? ownRoom;
    private long sharedRoom, bytes;

    public PortBuffer(Plan plan, int port)
    {
        sharedRoom = plan.Topology.Nodes[plan.Topology.Ports[port].From].Buffer?.Bytes ?? long.MaxValue;
        if (plan.ConfigOf(port).Buffers is not { } buffers)
            return;
        ownRoom = new long[PortConfig.Priorities];
        foreach (var (priority, room) in buffers)
            (hasOwnRoom, ownRoom[priority]) = (hasOwnRoom | (1u << priority), room.Bytes);
    }

    public int Frames { get; private set; }

    public readonly long Bytes => bytes;

    public long PeakBytes { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Fits(int priority, int size) => size <= (HasOwnRoom(priority) ? ownRoom![priority] : sharedRoom);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int priority, int size) => Change(priority, size, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int priority, int size) => Change(priority, -size, -1);

    public void NotePeak() => PeakBytes = Math.Max(PeakBytes, bytes);

    private readonly bool HasOwnRoom(int priority) => (hasOwnRoom & (1u << priority)) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Change(int priority, int size, int frames)
    {
        if (HasOwnRoom(priority))
            ownRoom![priority] -= size;
        else
            sharedRoom -= size;
        (bytes, Frames) = (bytes + size, Frames + frames);
    }
}
