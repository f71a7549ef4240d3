namespace TrainNetLab;

/// <summary>What a request and all that answers it share.</summary>
/// <param name="Origin">When the request was first sent.</param>
/// <param name="Attempt">How often it had been sent before.</param>
internal readonly record struct Exchange(long Origin, int Attempt = 0);

/// <summary>A protocol that runs over a served flow. It numbers each server's messages, and may refuse them.</summary>
internal interface IFlowProtocol
{
    /// <summary>Whether it repeats a request that gets no reply, and so tells itself when a loop has failed.</summary>
    bool AsksAgain { get; }

    /// <summary>A message leaves by a route. What this returns travels with it.</summary>
    long Stamp(int route, Exchange exchange);

    /// <summary>Why a destination would refuse a copy; null if it would take it.</summary>
    DropCause? Refusal(int route, int destination, long stamp);

    /// <summary>A destination has taken a message. False if that is an answer which nobody waits for.</summary>
    bool Receive(int route, int destination, long born, Exchange exchange);

    void Lose(int destination, long born, DropCause cause);
}

/// <summary>One message of a served flow, and what has become of its copies at each destination.</summary>
internal sealed class ServedMessage(int sources, int destinations)
{
    public Exchange Exchange { get; set; }

    /// <summary>What the flow's protocol put on each server's copy.</summary>
    public long[] Stamps { get; } = new long[sources];

    public int[] OnTheWay { get; } = new int[destinations];

    public bool[] HasArrived { get; } = new bool[destinations];

    public int Open { get; set; }
}
