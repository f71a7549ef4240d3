namespace TrainNetLab;

/// <summary>A TCP segment. Sequence numbers start at 0, which the SYN takes, and never wrap.</summary>
/// <param name="Sequence">The number of its first byte.</param>
/// <param name="Acknowledged">The next byte that its sender expects; 0, which means no ACK, only in a first SYN.</param>
/// <param name="Length">Its bytes of data.</param>
internal readonly record struct Segment(long Sequence, long Acknowledged, int Length)
{
    public bool IsSyn => Sequence == 0;
}

/// <summary>What one end of a connection needs of the world.</summary>
internal interface ITcpHost
{
    long Now { get; }

    void Send(in Segment segment);

    /// <summary>Sets the one timer that calls <see cref="TcpEnd.Wake"/>. <see cref="Calendar.Never"/> cancels it.</summary>
    void WakeAt(long time);

    /// <summary>Hands the next bytes of the stream to the application.</summary>
    void Deliver(long from, long until);
}
