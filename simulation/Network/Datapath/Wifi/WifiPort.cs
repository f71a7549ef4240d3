namespace TrainNetLab;

/// <summary>One direction between a station and its access point. The ports of an access point share its one radio.</summary>
internal sealed class WifiPort : OutputPort
{
    private readonly WifiStation station;
    private int waiting;

    public WifiPort(Datapath datapath, PortState[] states, int index, WifiCell cell) : base(datapath, states, index) =>
        station = cell.StationOf(datapath.Plan.Topology.Nodes[datapath.Plan.Topology.Ports[index].From]);

    public override int WaitingFrames => waiting;

    public override void Crash() => station.Crash();

    /// <summary>A frame has got through the air. True if its receiver was up to hear it.</summary>
    public bool Sent(in PortFrame frame, long airtime)
    {
        waiting--;
        return Launch(new Transmission(frame.Frame, frame.Ready, Now, Now + airtime));
    }

    public void Drop(in PortFrame frame, DropCause cause)
    {
        waiting--;
        Datapath.Drop(frame.Frame, cause);
    }

    protected override void Admit(in PortFrame frame)
    {
        waiting++;
        bool isTagged = Datapath.Plan.Routes[Datapath.InfoOf(frame.Frame.Hop).Route].Flow.Priority is not null;
        if (IsLinkDown(Now))
            Drop(frame, DropCause.Outage);
        else
            station.Enqueue(this, frame, frame.Frame.Bytes - (isTagged ? Wire.VlanTag : 0));
    }
}
