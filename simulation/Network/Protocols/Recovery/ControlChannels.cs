namespace TrainNetLab;

/// <summary>
/// Carries the protocols' own frames from a port to the port at the far end of its link, whether or not either is blocked.
/// </summary>
internal sealed class ControlChannels
{
    private readonly Datapath datapath;
    private readonly RecoveryPlan plan;
    private readonly LinkView links;
    private readonly Dictionary<int, UdpChannel> byRoute = [];
    private readonly (UdpChannel Channel, int Series, int Bytes)[] byPort;
    private readonly Action<object>?[] listeners;

    public ControlChannels(Datapath datapath, LinkView links)
    {
        (this.datapath, plan, this.links) = (datapath, datapath.Plan.Recovery!, links);
        (byPort, listeners) = (new (UdpChannel, int, int)[datapath.Ports.Count], new Action<object>[datapath.Ports.Count]);
        foreach (var (port, route) in plan.ControlRoutes)
        {
            int farEnd = plan.Logical(port ^ 1);
            byRoute[route] = new UdpChannel(datapath, route, (_, _, _, content) => listeners[farEnd]?.Invoke(content!));
            byPort[port] = (byRoute[route], datapath.Plan.Routes[route].Series, datapath.Plan.Routes[route].FrameBytes);
        }
    }

    public UdpChannel? ChannelOf(int route) => byRoute.GetValueOrDefault(route);

    /// <summary>Frames of another protocol, and those that reach a port which nobody listens at, end there.</summary>
    public void Listen<T>(int port, Action<T> receive) => listeners[port] = content =>
    {
        if (content is T own)
            receive(own);
    };

    public void Send(int port, object content)
    {
        var (channel, series, bytes) = byPort[links.Member(port)];
        datapath.Counters.Sent(series, datapath.Engine.Clock, 1);
        channel.Send(bytes, content);
    }
}
