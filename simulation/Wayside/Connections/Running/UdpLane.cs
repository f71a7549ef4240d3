namespace TrainNetLab.Wayside;

/// <summary>Carries a protocol's packets on one of the scenario's UDP flows.</summary>
internal sealed class UdpLane
{
    private readonly ConnectionRun run;
    private readonly Route route;
    private readonly UdpChannel channel;
    private readonly ushort port;
    private readonly int copies;

    public UdpLane(ConnectionRun run, string flow, ushort port, Action<Packet> take)
    {
        int index = run.RouteOf(flow);
        (this.run, this.port, route) = (run, port, run.Network.Plan.Routes[index]);
        copies = route.Hops.Count(hop => hop.Parent is null);
        // As a process would, it takes a packet after all that was already due in that instant, and none once the duration has
        // ended.
        channel = new UdpChannel(run.Network.Datapath, index, (_, _, _, content) =>
            run.Engine.Wait(Time.Zero).AddCallback(_ => take((Packet)((Datagram)content!).Note!)));
        run.Network.Processes.Adopt(index, channel);
        run.Network.Datapath.Pause(index, paused: true);
    }

    public void Send(Packet packet)
    {
        int length = packet.Bytes.Length;
        run.Network.Datapath.Counters.Sent(route.Series, run.Engine.Clock, 1);
        channel.Send(length, new Datagram(packet.Bytes, port, packet));
        for (int left = length; left > 0; left -= Wire.UdpData)
            run.CountFrame(copies * Wire.FrameFor(route.Flow, Math.Min(left, Wire.UdpData)));
    }
}
