namespace TrainNetLab;

/// <summary>
/// The seam for where frames go. Without one, each flow keeps its planned path. The datapath keeps a forwarder's answers, so that a
/// settled network runs on the hot path; call <see cref="Datapath.Invalidate"/> when a node's answers change.
/// </summary>
internal interface IForwarder
{
    /// <summary>Whether it decides this route's way. The others keep their planned paths.</summary>
    bool Decides(int route);

    /// <summary>Whether a node passes on frames that it did not send.</summary>
    bool Relays(int node);

    /// <summary>
    /// Adds the ports by which a frame leaves a node. True if the route's next frame that comes the same way may follow it.
    /// </summary>
    bool Forward(in Ingress ingress, List<int> ports);

    /// <summary>A link, given by its first port, has gone down or come up.</summary>
    void LinkChanged(int port, bool isUp);
}

/// <summary>A frame at a node.</summary>
/// <param name="Route">Its route, which stands for its addresses.</param>
/// <param name="Node">The node.</param>
/// <param name="Port">The node's own port on the link by which the frame came; null at its source.</param>
/// <param name="Sequence">How many frames its route sent before it. Copies share it.</param>
internal readonly record struct Ingress(int Route, int Node, int? Port, long Sequence);
