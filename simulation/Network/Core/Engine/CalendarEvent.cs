namespace TrainNetLab;

/// <summary>An entry of the calendar: a frame that arrives somewhere, or a timer.</summary>
internal struct CalendarEvent
{
    public long Time;

    /// <summary>The kind of event, which also orders simultaneous ones. See <see cref="Ranks"/>.</summary>
    public long Rank;

    /// <summary>When the frame's message was born.</summary>
    public long Born;

    /// <summary>The hop that the frame completes; for a timer, its handler.</summary>
    public int Hop;

    /// <summary>What the sender tells the receiver: a cycle's number, or a slot in a pool.</summary>
    public int Tag;

    /// <summary>The next entry in the same bucket; 0 for none.</summary>
    public int Next;

    public int Bytes;
}

/// <summary>The order of events in one picosecond. Within a rank, the one scheduled first comes first.</summary>
internal static class Ranks
{
    /// <summary>A node or a link goes down or comes up.</summary>
    public const long Fault = 0;

    /// <summary>A port chooses its next frame. The port's number stands in place of a handler.</summary>
    public const long Port = 1;

    /// <summary>A frame reaches an application.</summary>
    public const long Delivery = 2;

    public const long Timer = 3;

    /// <summary>Arrivals at bridges come last. Of those, the frame that was longest on its way set out first, and comes first.</summary>
    public static long Arrival(long flight) => long.MaxValue - flight;
}
