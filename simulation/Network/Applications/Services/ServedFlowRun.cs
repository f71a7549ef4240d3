namespace TrainNetLab;

/// <summary>
/// The messages of a flow that names a service, is a reply or has one. Each acting server sends a copy of a service's message. It is
/// received once, with its first copy's delay, and is dropped only if every copy is.
/// </summary>
internal sealed class ServedFlowRun : ITimerHandler
{
    private readonly Datapath datapath;
    private readonly NodeProcesses processes;
    private readonly ServedFlow flow;
    private readonly IServiceView view;
    private readonly Channel[] channels;
    private readonly Pool<(int Source, long Origin)> beingProcessed = new();
    private readonly Stack<Copies> spare = [];
    private readonly List<int> chosen = [];
    private readonly int series, handler;
    private readonly int? loop;

    public ServedFlowRun(Datapath datapath, NodeProcesses processes, ServedFlow flow, IServiceView view)
    {
        (this.datapath, this.processes, this.flow, this.view) = (datapath, processes, flow, view);
        (series, handler) = (datapath.SeriesOf(flow.FirstRoute), datapath.Engine.Register(this));
        loop = flow.Written.ReplyTo is null ? null : datapath.Plan.SeriesNamed(flow.Written.LoopRow);
        channels = [.. flow.Routes.Select(route => new Channel(this, route))];
        foreach (int route in flow.Routes)
        {
            processes.Adopt(route, channels[route - flow.FirstRoute]);
            // The first variant keeps the time for all.
            if (route > flow.FirstRoute || loop is not null)
                datapath.Pause(route, true);
        }
    }

    public List<ServedFlowRun> Replies { get; } = [];

    /// <summary>The copies that arrived after another of the same message.</summary>
    public long Duplicates { get; private set; }

    private FlowCounters Counters => datapath.Counters;

    private long Now => datapath.Engine.Clock;

    private int Destinations => flow.To.Length;

    /// <summary>When the loop began that a reply's frame belongs to.</summary>
    public static long? OriginOf(NodeProcesses processes, int route, in Frame frame) =>
        (processes.Channels[route].ContentOf(frame.Tag) as Copies)?.Origin;

    /// <summary>A request has been processed. A server answers each that it got, unless it has crashed since.</summary>
    void ITimerHandler.OnTimer(int tag)
    {
        var (source, origin) = beingProcessed[tag];
        beingProcessed.Return(tag);
        int route = flow.Choose(source, view);
        var outage = datapath.Context.Faults.OfNode(datapath.Plan.Routes[route].Source).LatestBegunBy(Now);
        if (outage?.Until > Now - flow.Written.Processing.Picoseconds)
        {
            CountNotSent(Now);
            MissLoops(origin, DropCause.Outage);
            return;
        }
        Counters.Sent(series, Now, Destinations);
        chosen.Add(route);
        SendChosen(origin);
    }

    private void Generate()
    {
        foreach (var reply in Replies)
            Counters.Sent(reply.loop!.Value, Now, reply.Destinations);
        for (int source = 0; source < flow.From.Nodes.Length; source++)
        {
            if (flow.Sends(source, view))
                chosen.Add(flow.Choose(source, view));
        }
        SendChosen(Now);
    }

    private void Skip()
    {
        channels[0].NextSize();
        foreach (var reply in Replies)
        {
            Counters.NotSent(reply.loop!.Value, Now, reply.Destinations);
            reply.CountNotSent(Now);
        }
    }

    private void CountNotSent(long due) => Counters.NotSent(flow.FirstRoute, series, due, Destinations);

    /// <summary>Tells a tap that a loop brings no reply to any destination.</summary>
    private void MissLoops(long origin, DropCause cause)
    {
        for (int destination = 0; Counters.Tap is not null && destination < Destinations; destination++)
        {
            Counters.NoteLoss(flow.FirstRoute, destination);
            Counters.Tap.Lost(loop!.Value, origin, cause);
        }
    }

    private void SendChosen(long origin)
    {
        var copies = spare.TryPop(out var used) ? used : new Copies(new int[Destinations], new bool[Destinations]);
        Array.Fill(copies.OnTheWay, chosen.Count);
        Array.Clear(copies.HasArrived);
        (copies.Origin, copies.Open) = (origin, chosen.Count * Destinations);
        long data = channels[0].NextSize();
        foreach (int route in chosen)
            channels[route - flow.FirstRoute].Send(data, copies);
        chosen.Clear();
    }

    private void Arrived(int route, int destination, long born, long data, Copies copies)
    {
        if (copies.HasArrived[destination])
        {
            Counters.Duplicated(Counters.SinkOf(route, destination), born);
            Duplicates += born >= datapath.Plan.Scenario.Warmup.Picoseconds ? 1 : 0;
        }
        else
        {
            copies.HasArrived[destination] = true;
            Counters.Delivered(route, destination, born, Now, data);
            if (loop is { } row)
                Counters.Received(row, copies.Origin, Now, 0);
            processes.Deliver(datapath.Plan.Routes[route].Flow, destination, data, born);
            foreach (var reply in Replies)
                reply.Process(flow.TargetOf(route, destination), born);
        }
        Close(copies, destination);
    }

    private void Lost(int route, int destination, long born, DropCause cause, Copies copies)
    {
        if (copies.OnTheWay[destination] == 1 && !copies.HasArrived[destination])
        {
            Counters.Lost(route, destination, born, cause);
            if (loop is { } row)
                Counters.Tap?.Lost(row, copies.Origin, cause);
            foreach (var reply in Replies)
            {
                reply.CountNotSent(born);
                reply.MissLoops(born, cause);
            }
        }
        Close(copies, destination);
    }

    private void Process(int source, long origin)
    {
        int tag = beingProcessed.Rent();
        beingProcessed[tag] = (source, origin);
        datapath.Engine.ScheduleCall(handler, Now + flow.Written.Processing.Picoseconds, tag);
    }

    private void Close(Copies copies, int destination)
    {
        copies.OnTheWay[destination]--;
        if (--copies.Open == 0)
            spare.Push(copies);
    }

    /// <summary>What has become of one message's copies, at each destination.</summary>
    private sealed record Copies(int[] OnTheWay, bool[] HasArrived)
    {
        /// <summary>When its loop began.</summary>
        public long Origin { get; set; }

        public int Open { get; set; }
    }

    private sealed class Channel(ServedFlowRun owner, int route) : UdpChannel(owner.datapath, route, null)
    {
        private readonly int route = route;

        public override bool Reacts => true;

        public override void SendMessage() => owner.Generate();

        public override void SkipMessage() => owner.Skip();

        protected override void CountArrival(int destination, long born, long arrival, long data, object? content) =>
            owner.Arrived(route, destination, born, data, (Copies)content!);

        protected override void CountLoss(int destination, long born, DropCause cause, object? content) =>
            owner.Lost(route, destination, born, cause, (Copies)content!);
    }
}
