namespace TrainNetLab;

/// <summary>
/// The calls of one request: the caller's time-outs and retries, and the replier's wait for a confirmation. Calls that are open when
/// the duration ends are played out, so each is either answered or given up.
/// </summary>
internal sealed class Calls
{
    private const int UsualRetries = 2;

    private readonly Engine engine;
    private readonly Telegram telegram;
    private readonly ServedFlowRun requests;
    private readonly ServedFlowRun? confirmations;
    private readonly Pool<Exchange> timers = new();
    private readonly int replyTimer, confirmTimer;
    private readonly long warmup;

    /// <summary>The server that made each open call, by the call's origin.</summary>
    private readonly Dictionary<long, int> open = [];

    /// <summary>The attempt whose reply waits for its confirmation, by the call's origin.</summary>
    private readonly Dictionary<long, int> unconfirmed = [];

    private CallCounts counts;

    /// <summary>Takes the flows of the request, the reply and, if there is one, the confirmation.</summary>
    public Calls(Datapath datapath, IReadOnlyList<ServedFlowRun> legs)
    {
        (engine, warmup) = (datapath.Engine, datapath.Plan.Scenario.Warmup.Picoseconds);
        (requests, confirmations, telegram) = (legs[0], legs.ElementAtOrDefault(2), legs[0].Flow.Written.Trdp!.Telegram);
        (replyTimer, confirmTimer) = (engine.Register(tag => ReplyIsDue(Expired(tag))), engine.Register(tag => ConfirmIsDue(Expired(tag))));
        _ = new Leg(requests) { Sent = Open };
        _ = new Leg(legs[1]) { Sent = AwaitConfirmation, Received = Close };
        if (confirmations is null)
            return;
        _ = new Leg(confirmations) { Received = (_, exchange) => unconfirmed.Remove(exchange.Origin) };
        datapath.Pause(confirmations.Flow.FirstRoute, true);
    }

    public void Write(BinaryWriter writer) => writer.WriteAll(counts.Retries, counts.Timeouts, counts.Unconfirmed);

    private void Open(int source, Exchange exchange)
    {
        if (exchange.Attempt > 0)
            counts.Retries += Counts(exchange);
        else if (open.TryAdd(exchange.Origin, source))
            Set(replyTimer, telegram.TimeoutInForce, exchange);
    }

    private void ReplyIsDue(Exchange exchange)
    {
        if (!open.TryGetValue(exchange.Origin, out int source))
            return;
        if (exchange.Attempt == (telegram.Retries ?? UsualRetries))
        {
            open.Remove(exchange.Origin);
            counts.Timeouts += Counts(exchange);
            requests.Replies[0].MissLoops(exchange.Origin, DropCause.TimedOut);
            return;
        }
        var again = exchange with { Attempt = exchange.Attempt + 1 };
        Set(replyTimer, telegram.TimeoutInForce, again);
        requests.Send(source, again);
    }

    private bool Close(int caller, Exchange exchange)
    {
        if (!open.Remove(exchange.Origin))
            return false;
        confirmations?.Send(caller, exchange with { Attempt = 0 });
        return true;
    }

    private void AwaitConfirmation(int replier, Exchange exchange)
    {
        if (confirmations is null)
            return;
        unconfirmed[exchange.Origin] = exchange.Attempt;
        Set(confirmTimer, telegram.ConfirmTimeoutInForce, exchange);
    }

    private void ConfirmIsDue(Exchange exchange)
    {
        if (unconfirmed.GetValueOrDefault(exchange.Origin, -1) != exchange.Attempt)
            return;
        unconfirmed.Remove(exchange.Origin);
        counts.Unconfirmed += Counts(exchange);
    }

    private int Counts(Exchange exchange) => exchange.Origin >= warmup ? 1 : 0;

    private void Set(int timer, Time after, Exchange exchange)
    {
        int tag = timers.Rent();
        timers[tag] = exchange;
        engine.ScheduleCall(timer, engine.Clock + after.Picoseconds, tag);
    }

    private Exchange Expired(int tag)
    {
        timers.Return(tag);
        return timers[tag];
    }

    /// <summary>Tells which server of an end sent or took a message.</summary>
    private sealed class Leg(ServedFlowRun carrier) : TrdpLegRun(carrier)
    {
        public override bool AsksAgain => true;

        public Action<int, Exchange>? Sent { get; init; }

        public Func<int, Exchange, bool>? Received { get; init; }

        public override long Stamp(int route, Exchange exchange)
        {
            Sent?.Invoke(Carrier.Flow.SourceOf(route), exchange);
            return base.Stamp(route, exchange);
        }

        public override bool Receive(int route, int destination, long born, Exchange exchange) =>
            Received?.Invoke(Carrier.Flow.TargetOf(route, destination), exchange) ?? true;
    }
}

/// <summary>What became of one request's calls, in one run or in several.</summary>
internal struct CallCounts
{
    public long Retries, Timeouts, Unconfirmed;

    public void Add(BinaryReader run) =>
        (Retries, Timeouts, Unconfirmed) = (Retries + run.Next(), Timeouts + run.Next(), Unconfirmed + run.Next());
}
