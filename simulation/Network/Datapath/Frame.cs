namespace TrainNetLab;

/// <summary>A frame on one hop of its way.</summary>
/// <param name="Hop">The hop, numbered across all routes. <see cref="Datapath.InfoOf"/> tells where it is.</param>
/// <param name="Born">When its message was born.</param>
/// <param name="Tag">What the sender tells the receiver: a cycle's number, or a slot in a pool.</param>
/// <param name="Bytes">Its size, checksum included.</param>
internal readonly record struct Frame(int Hop, long Born, int Tag, int Bytes);

/// <summary>Where a hop is.</summary>
/// <param name="Route">The route that it belongs to.</param>
/// <param name="Port">The port that sends.</param>
/// <param name="Parent">The hop before it; null at the source.</param>
/// <param name="Destination">Which of the flow's destinations lies at its end, if any does.</param>
internal readonly record struct HopInfo(int Route, int Port, int? Parent, int? Destination);

/// <summary>Why a message did not arrive.</summary>
public enum DropCause
{
    /// <summary>An output port had no room for it.</summary>
    FullBuffer,

    /// <summary>A link or a node on its way was down.</summary>
    Outage,

    /// <summary>A link's loss rate struck it.</summary>
    LinkLoss,

    /// <summary>Wi-Fi gave up after its last attempt.</summary>
    RetryLimit,

    /// <summary>A user's queue discipline dropped it.</summary>
    Discipline,

    /// <summary>A switch knew no way to its destination.</summary>
    NoPath,

    /// <summary>Its flow's meter had too few tokens.</summary>
    Policing,

    /// <summary>It came to a port at which no window of its gate is long enough for it.</summary>
    Gate,

    /// <summary>A duplicate discard took every copy of it for a repeat.</summary>
    Discarded,

    /// <summary>Its receiver refused it, because its topology counter was out of date.</summary>
    StaleTopology,

    /// <summary>For a call of message data: its caller gave up after the last retry.</summary>
    TimedOut,
}

/// <summary>A frame's passage through one port and over its link. Times are picoseconds.</summary>
/// <param name="Frame">The frame.</param>
/// <param name="Ready">When it reached the port.</param>
/// <param name="Start">When its first bit left.</param>
/// <param name="Arrival">When its last bit arrived, or would have.</param>
internal readonly record struct Transmission(Frame Frame, long Ready, long Start, long Arrival)
{
    /// <summary>What lost it on the link, if anything did.</summary>
    public DropCause? Loss { get; init; }

    /// <summary>If it was preempted, when each of its pieces started and ended.</summary>
    public IReadOnlyList<(long From, long Until)>? Pieces { get; init; }
}

/// <summary>Sees every frame of a replayed run, and changes nothing. It may hear of a frame ahead of the clock.</summary>
internal interface IFrameTap
{
    void Sent(in Transmission transmission);
}
