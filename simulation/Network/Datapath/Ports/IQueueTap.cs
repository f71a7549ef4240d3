namespace TrainNetLab;

/// <summary>A tap that also follows the ports' queues. A frame that is sent waited from when it was ready until it started.</summary>
internal interface IQueueTap : IFrameTap
{
    /// <summary>A frame has joined a port's queue, in which so many bytes now wait.</summary>
    void Queued(int port, long time, long bytes);

    /// <summary>A frame has left a port's queue without being sent.</summary>
    void Discarded(int port, in PortFrame frame, long time);
}
