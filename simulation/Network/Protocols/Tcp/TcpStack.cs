using SimSharp;

namespace TrainNetLab;

/// <summary>Carries a run's TCP connections over their routes, and runs its transfers. All fall silent when the duration ends.</summary>
internal sealed class TcpStack(Datapath datapath) : IApplication, IReceiver
{
    private readonly Pool<InFlight> segments = new();
    private int connections;

    public bool Reacts => true;

    public void Start()
    {
        foreach (var (index, route) in datapath.Plan.Routes.Index().Where(route => route.Item.Reverse is not null))
        {
            datapath.Attach(index, this);
            if (route.Flow.Size is not null && route.Reverse > index)
                datapath.Engine.Process(Transfer(index, route));
        }
    }

    /// <summary>The segment in a frame, until that arrives or is lost; its data, if an application wrote any; and its connection.</summary>
    public (Segment Segment, byte[]? Data, int Connection) Describe(int tag) =>
        (segments[tag].Segment, segments[tag].Data, segments[tag].To!.Connection);

    /// <summary>Opens a connection from the start of a route to its end.</summary>
    public (TcpSocket Client, TcpSocket Server) Connect(int route)
    {
        int number = connections++;
        TcpSocket client = new(this, datapath, route, number), server = new(this, datapath, client.Route.Reverse!.Value, number);
        (client.Peer, server.Peer) = (server, client);
        client.End.Open();
        return (client, server);
    }

    public void Send(int route, TcpSocket to, in Segment segment, byte[]? data)
    {
        var flow = datapath.Plan.Routes[route];
        if (segment.Length > 0)
            datapath.Counters.Sent(flow.Series, datapath.Engine.Clock, 1);
        int tag = segments.Rent();
        segments[tag] = new InFlight { To = to, Segment = segment, Data = data, References = 1 };
        datapath.Send(route, tag, Wire.FrameFor(flow.Flow, segment.Length));
    }

    public void Receive(in Frame frame, int destination, long arrival)
    {
        var (socket, segment) = (segments[frame.Tag].To!, segments[frame.Tag].Segment);
        Release(frame.Tag);
        long before = socket.Received;
        socket.Receive(segment);
        if (segment.Length > 0)
            datapath.Counters.Delivered(socket.Route.Reverse!.Value, destination, frame.Born, arrival, socket.Received - before);
    }

    public void Lose(in Frame frame, int destination, DropCause cause)
    {
        if (segments[frame.Tag] is { Segment.Length: > 0, To: { } socket })
            datapath.Counters.Lost(socket.Route.Reverse!.Value, destination, frame.Born, cause);
        Release(frame.Tag);
    }

    public void Retain(int tag) => segments[tag].References++;

    public void Release(int tag)
    {
        if (--segments[tag].References > 0)
            return;
        segments[tag] = default;
        segments.Return(tag);
    }

    private IEnumerable<Event> Transfer(int index, Route route)
    {
        yield return datapath.Engine.Wait(route.Flow.Offset);
        var (client, server) = Connect(index);
        client.End.Write(route.Flow.Size!.Value.Bytes);
        yield return server.Read(route.Flow.Size.Value.Bytes);
        // Counted as born after the warm-up at the earliest, so that a long transfer still reports its time.
        long born = Math.Max(route.Flow.Offset.Picoseconds, datapath.Plan.Scenario.Warmup.Picoseconds);
        datapath.Counters.Received(route.Series + 1, born, born + datapath.Engine.Clock - route.Flow.Offset.Picoseconds, 0);
    }

    private struct InFlight
    {
        public TcpSocket? To;
        public byte[]? Data;
        public Segment Segment;
        public int References;
    }
}
