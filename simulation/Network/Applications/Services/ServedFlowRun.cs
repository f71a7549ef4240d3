namespace TrainNetLab;

/// <summary>
/// The messages of a flow that names a service, is a reply, has one, or carries a protocol. Each acting server sends a copy of a
/// service's message. It is received once, with its first copy's delay, and is dropped only if every copy is.
/// </summary>
internal sealed class ServedFlowRun : ITimerHandler
{
    private readonly Datapath datapath;
    private readonly NodeProcesses processes;
    private readonly IServiceView view;
    private readonly Channel[] channels;
    private readonly Pool<(int Source, Exchange Exchange)> beingProcessed = new();
    private readonly Stack<ServedMessage> spare = [];
    private readonly List<int> chosen = [];
    private readonly int series, handler;
    private readonly int? loop;

    public ServedFlowRun(Datapath datapath, NodeProcesses processes, ServedFlow flow, IServiceView view)
    {
        (this.datapath, this.processes, Flow, this.view) = (datapath, processes, flow, view);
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

    public ServedFlow Flow { get; }

    public IFlowProtocol? Protocol { get; set; }

    public List<ServedFlowRun> Replies { get; } = [];

    /// <summary>The copies that arrived after another of the same message.</summary>
    public long Duplicates { get; private set; }

    private FlowCounters Counters => datapath.Counters;

    private long Now => datapath.Engine.Clock;

    private int Destinations => Flow.To.Length;

    /// <summary>Whether the loss of a message is also that of its loop.</summary>
    private bool IsFinal => Protocol is not { AsksAgain: true };

    /// <summary>When the loop began that a reply's frame belongs to.</summary>
    public static long? OriginOf(NodeProcesses processes, int route, in Frame frame) =>
        (processes.Channels[route].ContentOf(frame.Tag) as ServedMessage)?.Exchange.Origin;

    /// <summary>What runs the flow of a route that has a variant.</summary>
    public static ServedFlowRun Of(NodeProcesses processes, int route) => ((Channel)processes.Channels[route]).Owner;

    /// <summary>A request has been processed. A server answers each that it got.</summary>
    void ITimerHandler.OnTimer(int tag)
    {
        var (source, exchange) = beingProcessed[tag];
        beingProcessed.Return(tag);
        Send(source, exchange);
    }

    /// <summary>Has one server send a message now, unless it is down, or has crashed while it was processing.</summary>
    public void Send(int source, Exchange exchange)
    {
        int route = Flow.Choose(source, view);
        var outage = datapath.Context.Faults.OfNode(datapath.Plan.Routes[route].Source).LatestBegunBy(Now);
        if (outage?.Until > Now - Flow.Written.Processing.Picoseconds)
        {
            CountNotSent(Now);
            if (IsFinal)
                MissLoops(exchange.Origin, DropCause.Outage);
            return;
        }
        Counters.Sent(series, Now, Destinations);
        chosen.Add(route);
        SendChosen(exchange);
    }

    private void Generate()
    {
        foreach (var reply in Replies)
            Counters.Sent(reply.loop!.Value, Now, reply.Destinations);
        for (int source = 0; source < Flow.From.Nodes.Length; source++)
        {
            if (Flow.Sends(source, view))
                chosen.Add(Flow.Choose(source, view));
        }
        SendChosen(new Exchange(Now));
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

    private void CountNotSent(long due) => Counters.NotSent(Flow.FirstRoute, series, due, Destinations);

    /// <summary>Tells a tap that a loop brings no reply to any destination.</summary>
    public void MissLoops(long origin, DropCause cause)
    {
        for (int destination = 0; Counters.Tap is not null && destination < Destinations; destination++)
        {
            Counters.NoteLoss(Flow.FirstRoute, destination);
            Counters.Tap.Lost(loop!.Value, origin, cause);
        }
    }

    private void SendChosen(Exchange exchange)
    {
        var copies = spare.TryPop(out var used) ? used : new ServedMessage(Flow.From.Nodes.Length, Destinations);
        Array.Fill(copies.OnTheWay, chosen.Count);
        Array.Clear(copies.HasArrived);
        (copies.Exchange, copies.Open) = (exchange, chosen.Count * Destinations);
        long data = channels[0].NextSize();
        foreach (int route in chosen)
        {
            copies.Stamps[Flow.SourceOf(route)] = Protocol?.Stamp(route, exchange) ?? 0;
            channels[route - Flow.FirstRoute].Send(data, copies);
        }
        chosen.Clear();
    }

    private void Arrived(int route, int destination, long born, long data, ServedMessage copies)
    {
        if (Protocol?.Refusal(route, destination, copies.Stamps[Flow.SourceOf(route)]) is { } cause)
        {
            Lost(route, destination, born, cause, copies);
            return;
        }
        if (copies.HasArrived[destination])
        {
            Counters.Duplicated(Counters.SinkOf(route, destination), born);
            Duplicates += born >= datapath.Plan.Scenario.Warmup.Picoseconds ? 1 : 0;
        }
        else
        {
            copies.HasArrived[destination] = true;
            Counters.Delivered(route, destination, born, Now, data);
            bool isAwaited = Protocol?.Receive(route, destination, born, copies.Exchange) ?? true;
            if (isAwaited && loop is { } row)
                Counters.Received(row, copies.Exchange.Origin, Now, 0);
            processes.Deliver(datapath.Plan.Routes[route].Flow, destination, data, born);
            foreach (var reply in Replies)
                reply.Process(Flow.TargetOf(route, destination), copies.Exchange);
        }
        Close(copies, destination);
    }

    private void Lost(int route, int destination, long born, DropCause cause, ServedMessage copies)
    {
        if (copies.OnTheWay[destination] == 1 && !copies.HasArrived[destination])
        {
            Counters.Lost(route, destination, born, cause);
            Protocol?.Lose(destination, born, cause);
            if (IsFinal && loop is { } row)
                Counters.Tap?.Lost(row, copies.Exchange.Origin, cause);
            for (int i = 0; IsFinal && i < Replies.Count; i++)
            {
                Replies[i].CountNotSent(born);
                Replies[i].MissLoops(born, cause);
            }
        }
        Close(copies, destination);
    }

    private void Process(int source, Exchange exchange)
    {
        int tag = beingProcessed.Rent();
        beingProcessed[tag] = (source, exchange);
        datapath.Engine.ScheduleCall(handler, Now + Flow.Written.Processing.Picoseconds, tag);
    }

    private void Close(ServedMessage copies, int destination)
    {
        copies.OnTheWay[destination]--;
        if (--copies.Open == 0)
            spare.Push(copies);
    }

    private sealed class Channel(ServedFlowRun owner, int route) : UdpChannel(owner.datapath, route, null)
    {
        private readonly int route = route;

        public ServedFlowRun Owner => owner;

        public override bool Reacts => true;

        public override void SendMessage() => owner.Generate();

        public override void SkipMessage() => owner.Skip();

        protected override void CountArrival(int destination, long born, long arrival, long data, object? content) =>
            owner.Arrived(route, destination, born, data, (ServedMessage)content!);

        protected override void CountLoss(int destination, long born, DropCause cause, object? content) =>
            owner.Lost(route, destination, born, cause, (ServedMessage)content!);
    }
}
