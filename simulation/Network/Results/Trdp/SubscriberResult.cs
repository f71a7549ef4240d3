namespace TrainNetLab;

/// <summary>What one subscriber saw of one telegram. Counts and times are of all replications together.</summary>
public sealed class SubscriberResult
{
    internal SubscriberResult(Telegram telegram, string subscriber, SubscriberCounts counts) =>
        (Telegram, Subscriber, Counts) = (telegram, subscriber, counts);

    /// <summary>The telegram, with its name, ComId and publisher.</summary>
    public Telegram Telegram { get; }

    /// <summary>The node or the service that subscribes.</summary>
    public string Subscriber { get; }

    /// <summary>How many telegrams it took.</summary>
    public long Received => Counts.Delays.Count;

    /// <summary>How many were sent and did not reach it.</summary>
    public long Lost => Counts.Lost;

    /// <summary>How many more reached it with a stale topology counter.</summary>
    public long Refused => Counts.Refused;

    /// <summary>The mean time from sending to arrival; null if nothing arrived.</summary>
    public Time? MeanDelay => Received == 0 ? null : new Time((long)Math.Round(Counts.Delays.Mean));

    /// <summary>The largest delay; null if nothing arrived.</summary>
    public Time? MaxDelay => Received == 0 ? null : new Time(Counts.Delays.Max);

    /// <summary>The largest delay less the smallest; null if nothing arrived.</summary>
    public Time? Jitter => MaxDelay - new Time(Counts.Delays.Min);

    /// <summary>The age of the data in use, from its sending, averaged over time. Null if it never had any, and for message data.</summary>
    public Time? MeanAge => HasAge ? new Time((long)Math.Round(Counts.AgeArea / Counts.InUse)) : null;

    /// <summary>The oldest that the data in use became. It goes on ageing through a time-out.</summary>
    public Time? MaxAge => HasAge ? new Time(Counts.MaxAge) : null;

    /// <summary>How often it waited longer than the time-out. One silence counts once, however long.</summary>
    public long Timeouts => Telegram.IsProcessData ? Counts.Timeouts : 0;

    /// <summary>The share of the counted time that it spent in a time-out, from 0 to 1.</summary>
    public double TimedOutShare => Telegram.IsProcessData ? Counts.TimedOut / CountedTime : 0;

    /// <summary>In picoseconds, of all replications.</summary>
    internal double CountedTime { get; init; }

    private SubscriberCounts Counts { get; }

    private bool HasAge => Telegram.IsProcessData && Counts.InUse > 0;

    /// <summary>The subscriber as a table of one row.</summary>
    public override string ToString() => TrdpTables.Subscribers([this]).ToString();
}
