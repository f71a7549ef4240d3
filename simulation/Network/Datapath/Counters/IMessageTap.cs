namespace TrainNetLab;

/// <summary>
/// Hears what becomes of each message of a replayed run, the warm-up's too, and changes nothing. It may hear ahead of the clock.
/// </summary>
internal interface IMessageTap
{
    /// <summary>What it hears next happened at this destination. A receiver that counts for a whole series does not know its own.</summary>
    void At(string destination)
    {
    }

    void Received(int series, long born, long arrival, long data)
    {
    }

    /// <summary>A message was dropped, or a control loop's cycle brought no command. A cycle that lost no frame has no cause.</summary>
    void Lost(int series, long born, DropCause? cause)
    {
    }

    void NotSent(int series, long due, int count)
    {
    }

    /// <summary>A process has recorded a value, or added to a counter.</summary>
    void Measured(string name, long time, double value)
    {
    }
}
