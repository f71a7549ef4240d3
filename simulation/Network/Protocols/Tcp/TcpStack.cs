using SimSharp;

namespace TrainNetLab;

/// <summary>Carries a run's TCP connections over their routes. Like any source, they fall silent when the duration ends.</summary>
internal sealed class TcpStack : IReceiver, IAlarm
{
    private readonly ScenarioRun run;
    private readonly Pool<(Socket To, Segment Segment)> pending = new();
    private readonly long duration;
    private readonly int alarm;

    public TcpStack(ScenarioRun run)
    {
        (this.run, duration, alarm) = (run, run.Plan.Scenario.Duration.Picoseconds, run.Engine.Register(this));
        foreach (var (index, route) in run.Plan.Routes.Index().Where(route => route.Item.Reverse is not null))
        {
            run.Fabric.Attach(index, this);
            if (route.Flow.Size is not null && route.Reverse > index)
                run.Engine.Process(Transfer(index, route));
        }
    }

    public bool Reacts => true;

    /// <summary>The segment in a frame, until that arrives or is lost, and the number of its connection.</summary>
    public (Segment Segment, int Connection) Describe(int tag) => (pending[tag].Segment, pending[tag].To.Connection);

    /// <summary>Opens a connection from the start of a route to its end.</summary>
    public (Socket Client, Socket Server) Connect(int route)
    {
        Socket client = new(this, route), server = new(this, run.Plan.Routes[route].Reverse!.Value);
        (client.Peer, server.Peer) = (server, client);
        client.Connection = server.Connection = Connections++;
        client.End.Open();
        return (client, server);
    }

    public void Receive(in Frame frame, long arrival)
    {
        var (socket, segment) = Take(frame.Tag);
        long before = socket.Received;
        socket.End.Receive(segment);
        if (segment.Length > 0)
            run.Ledger.Received(socket.Route.Series, frame.Born, arrival, socket.Received - before);
    }

    public void Lose(in Frame frame, DropCause cause)
    {
        var (socket, segment) = Take(frame.Tag);
        if (segment.Length > 0)
            run.Ledger.Dropped(socket.Route.Series, frame.Born, cause, 1);
    }

    public void Ring(int tag, long data) => Take(tag).To.End.Wake();

    private int Connections { get; set; }

    private IEnumerable<Event> Transfer(int index, Route route)
    {
        yield return run.Engine.Wait(route.Flow.Offset);
        var (client, server) = Connect(index);
        client.End.Write(route.Flow.Size!.Value.Bytes);
        yield return server.Read(route.Flow.Size.Value.Bytes);
        // Counted as born after the warm-up at the earliest, so that a long transfer still reports its time.
        long born = Math.Max(route.Flow.Offset.Picoseconds, run.Plan.Scenario.Warmup.Picoseconds);
        run.Ledger.Received(route.Series + 1, born, born + run.Engine.Clock - route.Flow.Offset.Picoseconds, 0);
    }

    private int Keep(Socket to, in Segment segment)
    {
        int tag = pending.Rent();
        pending[tag] = (to, segment);
        return tag;
    }

    private (Socket To, Segment Segment) Take(int tag)
    {
        var kept = pending[tag];
        pending[tag] = default;
        pending.Return(tag);
        return kept;
    }

    /// <summary>One end of a connection, as an application sees it.</summary>
    internal sealed class Socket : ITcpHost
    {
        private readonly TcpStack stack;
        private readonly int index;
        private Event? reader;
        private long wanted;

        public Socket(TcpStack stack, int route)
        {
            (this.stack, index, Route) = (stack, route, stack.run.Plan.Routes[route]);
            End = new TcpEnd(this, Route.Flow.Window?.Bytes ?? TcpEnd.DefaultWindow);
        }

        public TcpEnd End { get; }

        public Route Route { get; }

        public Socket Peer { get; set; } = null!;

        public int Connection { get; set; }

        public long Received { get; private set; }

        public long Now => stack.run.Engine.Clock;

        /// <summary>An event that comes once so many more bytes have arrived. Ask before they can have.</summary>
        public Event Read(long bytes)
        {
            wanted += bytes;
            return reader = new Event(stack.run.Engine);
        }

        public void Send(in Segment segment)
        {
            if (Now >= stack.duration)
                return;
            if (segment.Length > 0)
                stack.run.Ledger.Sent(Route.Series, Now, 1);
            stack.run.Fabric.Send(index, stack.Keep(Peer, segment), Wire.FrameFor(Route.Flow, segment.Length));
        }

        public void WakeAt(long time)
        {
            if (time < stack.duration)
                stack.run.Engine.SetTimer(stack.alarm, time, stack.Keep(this, default));
        }

        public void Deliver(long from, long until)
        {
            Received = until;
            if (until >= wanted && reader is { IsTriggered: false })
                reader.Succeed();
        }
    }
}
