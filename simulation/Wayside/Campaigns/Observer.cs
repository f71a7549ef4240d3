namespace TrainNetLab.Wayside;

/// <summary>
/// Judges one stream, from one application to another, from outside the protocol. It knows what was sent and when, and what
/// the receiving application was given; it reads no header. So each message must carry data of its own.
/// </summary>
/// <param name="tally">Where the outcomes are counted.</param>
/// <param name="timeout">How old data may be when it is accepted, and how long it may be used after that.</param>
internal sealed class Observer(Tally tally, Time timeout)
{
    private const int TimeoutsToBlame = 2;

    // Messages sent and not yet overtaken by an accepted one, oldest first. Anything else is wrong, repeated or out of order.
    private readonly Queue<(byte[] Data, Time Sent)> awaited = new();
    private readonly Dictionary<Fault, Injection> scripted = new(ReferenceEqualityComparer.Instance);
    private Injection? latest;
    private Time lastAccepted;
    private bool isOverdue;

    public Time Timeout => timeout;

    /// <summary>How many right messages in a row have been accepted since the last fault or alarm.</summary>
    public int CleanRun { get; private set; }

    /// <summary>
    /// A fault that strikes while the receiver is down tests nothing, and counts only if its frame arrives later.
    /// </summary>
    public bool IsReceiverDown
    {
        get;
        set => (field, CleanRun) = (value, 0);
    }

    /// <summary>Whether the receiving application has been given any data within the last time-out.</summary>
    public bool IsReceiving(Time now) => !IsReceiverDown && now - lastAccepted <= timeout;

    /// <summary>The sending application hands over some data.</summary>
    public void Sent(Time now, byte[] data)
    {
        while (awaited.TryPeek(out var oldest) && now - oldest.Sent > timeout)
            awaited.Dequeue();
        awaited.Enqueue((data, now));
    }

    /// <summary>The receiving application is given some data. Returns whether it is right, new and in time.</summary>
    public bool Accepted(Time now, ReadOnlySpan<byte> data, Injection? cause = null)
    {
        (lastAccepted, isOverdue) = (now, false);
        int place = 0;
        foreach (var message in awaited)
        {
            place++;
            if (now - message.Sent > timeout || !data.SequenceEqual(message.Data))
                continue;
            while (place-- > 0)
                awaited.Dequeue();
            if (latest is null || message.Sent > latest.Until)
                CleanRun++;
            return true;
        }
        Blame(now, cause, Outcome.Undetected);
        return false;
    }

    /// <summary>The receiving application still acts on the last data that it was given, and is not in its safe state.</summary>
    public void Used(Time now)
    {
        if (isOverdue || now - lastAccepted <= timeout)
            return;
        isOverdue = true;
        Blame(now, null, Outcome.Undetected);
    }

    /// <summary>The protocol reports an error: a rejected frame, a gap or a time-out.</summary>
    public void Alarm(Time now, Injection? cause = null) => Blame(now, cause, Outcome.Detected);

    /// <summary>A channel has struck a frame, which leaves it at <paramref name="until"/>.</summary>
    public void Injected(Injection injection, Time until)
    {
        injection.Extend(until);
        if (IsReceiverDown)
            return;
        tally.Raise(injection, Outcome.Harmless);
        (latest, CleanRun) = (injection, 0);
    }

    /// <summary>The latest fault has run its course, and is to blame for nothing more.</summary>
    public void CloseCase() => latest = null;

    /// <summary>A scripted fault counts once for a stream, on however many of its channels it strikes.</summary>
    public Injection InjectionOf(Fault fault) =>
        scripted.TryGetValue(fault, out var injection) ? injection : scripted[fault] = new Injection(fault);

    /// <summary>What no frame is to blame for, such as a time-out, goes to the latest fault if that was recent.</summary>
    private void Blame(Time now, Injection? cause, Outcome outcome)
    {
        CleanRun = 0;
        cause ??= latest is not null && now - latest.Until <= timeout * TimeoutsToBlame ? latest : null;
        if (cause is not null)
            tally.Raise(cause, outcome);
        else if (outcome == Outcome.Undetected)
            tally.Unexplained++;
    }
}
