namespace TrainNetLab.Wayside;

/// <summary>
/// What a protocol does for one direction of a connection. It hands each frame that arrives to <see cref="SafetyStream.Take"/>.
/// </summary>
internal interface IStreamProtocol
{
    /// <summary>Whether the receiving application may now act on its data.</summary>
    bool IsLive { get; }

    /// <summary>The receiver's state, for the timeline.</summary>
    (string State, Health Health) State { get; }

    /// <summary>How long, on the receiver's clock, data that has just been accepted stays live.</summary>
    Time Lifetime { get; }

    /// <summary>The error to report if the output has fallen safe with no frame to blame.</summary>
    string WhySafe => "time-out";

    /// <summary>False while something that no observer can see is still recovering from a fault.</summary>
    bool HasRecovered => true;

    /// <summary>A cycle of the sending end. There is no message while none of its systems acts.</summary>
    void Send(byte[]? message);

    /// <summary>A cycle of the receiving end, while one of its systems acts.</summary>
    void Tick();

    /// <summary>One of the sending end's systems has failed, and will start afresh.</summary>
    void SenderFails(int system);

    /// <summary>The receiving end's acting system has failed. Whichever acts next starts afresh.</summary>
    void ReceiverFails();
}
