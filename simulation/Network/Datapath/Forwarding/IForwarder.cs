namespace TrainNetLab;

/// <summary>
/// The seam for where frames go. Without one, each flow keeps its planned path. It learns of links and nodes from the
/// <see cref="FaultSchedule"/>'s events. The datapath keeps its answers, so that a settled network runs on the hot path; it calls
/// <see cref="Datapath.Invalidate"/> when a node's answers change.
/// </summary>
internal interface IForwarder
{
    /// <summary>Whether it decides this route's way. The others keep their planned paths.</summary>
    bool Decides(int route);

    /// <summary>Whether it is asked about a route's frames that reach a node. If not, they end there.</summary>
    bool Relays(int route, int node);

    void Forward(in Ingress ingress, Forwarding answer);
}

/// <summary>A frame at a node.</summary>
/// <param name="Route">Its route, which stands for its addresses.</param>
/// <param name="Node">The node.</param>
/// <param name="Port">The node's own port on the link by which the frame came; null at its source.</param>
/// <param name="Lane">What the forwarder marked this copy with at the node before.</param>
/// <param name="Sequence">How many frames its route sent before it. Copies share it.</param>
internal readonly record struct Ingress(int Route, int Node, int? Port, int Lane, long Sequence)
{
    public const long Probe = -1;

    /// <summary>Whether it only asks where a frame would go. The forwarder then learns nothing from it.</summary>
    public bool IsProbe => Sequence == Probe;
}

/// <summary>A forwarder's answer: the ports by which a frame leaves a node.</summary>
internal sealed class Forwarding
{
    public List<(int Port, int Lane)> Exits { get; } = [];

    /// <summary>Whether the route's next frame that comes the same way may follow it without asking.</summary>
    public bool HoldsForNextFrame { get; set; } = true;

    /// <summary>Whether the node takes no notice of the frame, even if it is a destination.</summary>
    public bool IsDiscarded { get; private set; }

    public void Add(int port, int lane = 0) => Exits.Add((port, lane));

    public void Discard() => IsDiscarded = true;

    public void Clear()
    {
        Exits.Clear();
        (HoldsForNextFrame, IsDiscarded) = (true, false);
    }
}

/// <summary>A tap that is also told which copy of a forwarded frame a destination took.</summary>
internal interface IDeliveryTap : IFrameTap
{
    void Delivered(in Frame frame, long arrival);
}
