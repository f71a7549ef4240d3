namespace TrainNetLab;

/// <summary>An entry of the frame calendar: a frame that arrives somewhere, or a timer.</summary>
internal struct FrameEvent
{
    public long Time;

    /// <summary>When the frame's message was born; for a timer, whatever its owner wants back.</summary>
    public long Born;

    /// <summary>The hop that the frame completes; for a timer, its owner.</summary>
    public int Hop;

    /// <summary>What the sender tells the receiver: a cycle's number, or a place in a pool.</summary>
    public int Tag;

    /// <summary>The next entry in the same bucket; 0 for none.</summary>
    public int Next;

    /// <summary>The kind of event, which also orders simultaneous ones. See <see cref="Ranks"/>.</summary>
    public ushort Rank;

    public ushort Bytes;
}

/// <summary>The order of frame events in one picosecond. Within a rank, the one scheduled first comes first.</summary>
internal static class Ranks
{
    /// <summary>A port with priorities chooses its next frame.</summary>
    public const ushort Choice = 0;

    public const ushort Delivery = 1;

    public const ushort Timer = 2;

    /// <summary>Arrivals at a bridge have this rank and those above it: the frame that was put on its wire first has the lowest.</summary>
    public const ushort Arrival = 3;
}
