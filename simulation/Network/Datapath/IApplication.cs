namespace TrainNetLab;

/// <summary>
/// The seam for whatever runs on nodes: sources, TCP, servers, a user's processes. It sends with <see cref="Datapath.Send"/>, and gets
/// messages through the <see cref="IReceiver"/>s that it attaches to routes.
/// </summary>
internal interface IApplication
{
    /// <summary>The nodes whose failures and repairs it is told of.</summary>
    IEnumerable<int> Nodes => [];

    /// <summary>Called once, before the first event.</summary>
    void Start();

    void NodeChanged(int node, bool isUp)
    {
    }
}

/// <summary>What stands at the end of a route in place of a plain count. It counts the route's messages itself.</summary>
internal interface IReceiver
{
    /// <summary>
    /// Whether it is called at the time of arrival, as it must be if it sends or wakes anything. If not, it may be called as soon as
    /// that time is known, which saves an event.
    /// </summary>
    bool Reacts { get; }

    /// <summary>A frame has arrived. Each frame is either received or lost at each destination, exactly once.</summary>
    void Receive(in Frame frame, int destination, long arrival);

    void Lose(in Frame frame, int destination, DropCause cause);

    /// <summary>
    /// Copies of a frame may travel on after the first has arrived. Its tag must stay valid from now until <see cref="Release"/>.
    /// </summary>
    void Retain(int tag)
    {
    }

    void Release(int tag)
    {
    }
}

/// <summary>Makes the frames of a periodic or Poisson flow whose message is more than one bare frame.</summary>
internal interface IMessageSender
{
    void SendMessage();

    /// <summary>A message was due while its source was down. It has been counted.</summary>
    void SkipMessage()
    {
    }
}
