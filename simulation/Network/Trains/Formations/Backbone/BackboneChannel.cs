using System.Text;

namespace TrainNetLab;

/// <summary>
/// Carries one route of the backbone's own frames, each with a note for its receivers. The layouts of HELLO and TOPOLOGY frames are not
/// public, so a capture shows each with the experimental EtherType and its flow's name.
/// </summary>
internal sealed class BackboneChannel : UdpChannel
{
    private readonly Datapath datapath;
    private readonly Route route;
    private readonly byte[] named;

    /// <summary>Calls <paramref name="receive"/> with the node that a frame has reached, and its note.</summary>
    public BackboneChannel(ScenarioRun run, int index, Action<int, object> receive) : base(run.Datapath, index,
        (destination, _, _, frame) => receive(run.Plan.Routes[index].Destinations[destination], ((RawFrame)frame!).Note!))
    {
        (datapath, route) = (run.Datapath, run.Plan.Routes[index]);
        run.Processes.Adopt(index, this);
        Destination = route.Destinations is [var only] ? Endpoint.OfNode(only + 1, 0) : Endpoint.OfGroup(index + 1, 0);
        named = Framing.Ethernet(MacAddress.OfNode(route.Source + 1), Destination.Mac, Framing.ExperimentalType,
            Encoding.ASCII.GetBytes(route.Flow.Name), route.Priority);
        Array.Resize(ref named, route.FrameBytes - Framing.Checksum);
    }

    /// <summary>Makes the frame that is due in each period, if the route is not paused.</summary>
    public Func<BackboneChannel, RawFrame>? Periodic { get; init; }

    public Endpoint Destination { get; }

    public RawFrame Named(object note) => new(named, note);

    public override void SendMessage() => Send(route.Data, Periodic!(this));

    public void SendNow(object note)
    {
        datapath.Counters.Sent(route.Series, datapath.Engine.Clock, route.Destinations.Length);
        Send(route.Data, Named(note));
    }
}
