namespace TrainNetLab;

/// <summary>A frame on one hop of its route.</summary>
/// <param name="Hop">The hop, numbered across all routes. <see cref="Fabric.Place"/> gives its route.</param>
/// <param name="Born">When its message was born.</param>
/// <param name="Tag">What the sender tells the receiver: a cycle's number, or a place in a pool.</param>
/// <param name="Bytes">Its size, checksum included.</param>
internal readonly record struct Frame(int Hop, long Born, int Tag, int Bytes);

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
}

/// <summary>What stands at the end of a route in place of a plain count. It counts the route's messages itself.</summary>
internal interface IReceiver
{
    /// <summary>
    /// Whether it is called at the time of arrival, as it must be if it sends or wakes anything. If not, it is called as soon as
    /// that time is known, which saves an event.
    /// </summary>
    bool Reacts { get; }

    void Receive(in Frame frame, long arrival);

    /// <summary>Learns of a frame that will reach no destination beyond its hop.</summary>
    void Lose(in Frame frame, DropCause cause);
}

/// <summary>Sees every frame of a replayed run. Each port's frames come in order of time, but ahead of the clock.</summary>
internal interface IFrameTap
{
    /// <summary>A frame reached its port at <paramref name="ready"/>, and its first and last bits left and arrived as given.</summary>
    void Sent(in Frame frame, long ready, long start, long arrival);

    /// <summary>A frame was dropped: at its port, or on the wire just after it was reported as sent.</summary>
    void Lost(in Frame frame, DropCause cause);
}
