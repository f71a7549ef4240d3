namespace TrainNetLab;

/// <summary>What became of the calls of one request, in all replications.</summary>
public sealed class CallResult
{
    private readonly FlowResult loop;
    private readonly CallCounts counts;

    internal CallResult(Telegram telegram, FlowResult loop, CallCounts counts) =>
        (Telegram, this.loop, this.counts) = (telegram, loop, counts);

    /// <summary>The telegram, with its name, ComId, caller and replier.</summary>
    public Telegram Telegram { get; }

    /// <summary>How many calls were made. A retry is no new call.</summary>
    public long Calls => loop.Sent;

    /// <summary>How many got a reply before the caller gave up.</summary>
    public long Answered => loop.Received;

    /// <summary>How many requests were sent again.</summary>
    public long Retries => counts.Retries;

    /// <summary>How many calls were given up.</summary>
    public long Timeouts => counts.Timeouts;

    /// <summary>How often the replier waited in vain for a confirmation.</summary>
    public long Unconfirmed => counts.Unconfirmed;

    /// <summary>The times from a call's first request to its reply; null if none was answered.</summary>
    public DelayDistribution? RoundTrip => loop.Delay;

    /// <summary>The calls as a table of one row.</summary>
    public override string ToString() => TrdpTables.Calls([this]).ToString();
}
