namespace TrainNetLab;

/// <summary>
/// The subscribers of one telegram. Each keeps the newest data that it has taken, and times out when none comes. Both follow from the
/// times of arrival, so neither needs a timer.
/// </summary>
internal sealed class Subscriptions : TrdpLegRun
{
    private readonly Engine engine;
    private readonly Subscriber[] subscribers;
    private readonly long warmup, timeout;

    /// <summary>Supervision begins at <paramref name="start"/>, when the first telegram is due.</summary>
    public Subscriptions(RunContext run, ServedFlowRun carrier, long start) : base(carrier)
    {
        (engine, warmup) = (run.Engine, run.Plan.Scenario.Warmup.Picoseconds);
        timeout = carrier.Flow.Written.Trdp!.Telegram.TimeoutInForce.Picoseconds;
        subscribers = [.. carrier.Flow.To.Select(_ => new Subscriber { LastHeard = start, Counts = SubscriberCounts.Empty })];
    }

    public override bool Receive(int route, int destination, long born, Exchange exchange)
    {
        ref var subscriber = ref subscribers[destination];
        if (born >= warmup)
            subscriber.Counts.Delays.Add(engine.Clock - born);
        // A telegram that a later one has overtaken has too low a sequence counter.
        if (!(born <= subscriber.Newest))
        {
            Accrue(ref subscriber, Math.Min(engine.Clock, engine.Duration));
            (subscriber.Newest, subscriber.LastHeard) = (born, engine.Clock);
        }
        return base.Receive(route, destination, born, exchange);
    }

    public override void Lose(int destination, long born, DropCause cause)
    {
        ref var counts = ref subscribers[destination].Counts;
        if (born >= warmup)
            (cause == DropCause.StaleTopology ? ref counts.Refused : ref counts.Lost)++;
    }

    public void Write(ref NumberWriter writer)
    {
        foreach (var subscriber in subscribers)
        {
            var ended = subscriber;
            Accrue(ref ended, engine.Duration);
            ended.Counts.Write(ref writer);
        }
    }

    /// <summary>Counts the silence that ends now, as far as it lies after the warm-up.</summary>
    private void Accrue(ref Subscriber subscriber, long now)
    {
        ref var counts = ref subscriber.Counts;
        long from = Math.Max(subscriber.LastHeard, warmup), expiry = Math.Max(subscriber.LastHeard + timeout, warmup);
        if (now > expiry)
            (counts.Timeouts, counts.TimedOut) = (counts.Timeouts + 1, counts.TimedOut + (now - expiry));
        if (now <= from || subscriber.Newest is not { } born)
            return;
        counts.MaxAge = Math.Max(counts.MaxAge, now - born);
        counts.AgeArea += (now - from) * ((from - born + (now - born)) / 2.0);
        counts.InUse += now - from;
    }

    private struct Subscriber
    {
        public SubscriberCounts Counts;
        public long LastHeard;

        /// <summary>When the data in use was sent.</summary>
        public long? Newest;
    }
}

/// <summary>What one subscriber saw, in one run or in several.</summary>
internal struct SubscriberCounts
{
    public TimeBin Delays;
    public long Lost, Refused, Timeouts, MaxAge;

    /// <summary>The time in a time-out, the time in which it had data, and the integral of the data's age over that time.</summary>
    public double TimedOut, InUse, AgeArea;

    public static SubscriberCounts Empty => new() { Delays = TimeBin.Empty };

    public readonly void Write(ref NumberWriter writer)
    {
        Delays.Write(ref writer);
        writer.WriteAll(Lost, Refused, Timeouts, MaxAge, (long)TimedOut, (long)InUse, BitConverter.DoubleToInt64Bits(AgeArea));
    }

    public void Add(ref NumberReader run)
    {
        Delays.Add(TimeBin.Read(ref run));
        (Lost, Refused, Timeouts, MaxAge) = (Lost + run.Next(), Refused + run.Next(), Timeouts + run.Next(), Math.Max(MaxAge, run.Next()));
        (TimedOut, InUse) = (TimedOut + run.Next(), InUse + run.Next());
        AgeArea += BitConverter.Int64BitsToDouble(run.Next());
    }
}
