namespace TrainNetLab.Wayside;

/// <summary>
/// One end's defence against delay, for one session. Both kinds rest on this: an answer was sent after its question, which gives
/// the least offset between the two clocks, and so the earliest time at which any later message can have been sent. Times are the
/// end's own, in ms.
/// </summary>
/// <param name="send">Numbers and sends a message.</param>
internal abstract class DelayGuard(Action<SaiMessage> send)
{
    private (double Offset, double Learnt)? least;

    /// <summary>Whether this end may send data.</summary>
    public bool IsReady { get; protected set; }

    /// <summary>The initiator begins the exchange.</summary>
    public abstract void Start(double now);

    public abstract void SendData(byte[] data, double now);

    /// <summary>
    /// Takes a message that is authentic and in sequence. Returns an error, which ends the session; null if there is none.
    /// </summary>
    public abstract string? Receive(SaiMessage message, double now);

    /// <summary>The earliest time at which some data that it has taken can have been sent.</summary>
    public double EarliestSending(SaiMessage message, double now) => ReadingOf(message) + LeastOffset(now);

    /// <summary>Whether a question has gone unanswered for longer than a time-out.</summary>
    public virtual bool LacksAnswer(double now, double timeout) => false;

    /// <summary>The sender's clock when it sent a message, at the least.</summary>
    protected abstract double ReadingOf(SaiMessage message);

    protected void Send(SaiMessage message) => send(message);

    protected void Learn(double offset, double now)
    {
        if (offset > LeastOffset(now))
            least = (offset, now);
    }

    /// <summary>What was learnt earlier counts for less, since the clocks may have drifted.</summary>
    private double LeastOffset(double now) =>
        least is var (offset, learnt) ? offset - ((now - learnt) * DriftingClock.AllowedPpm / 1e6) : double.NegativeInfinity;
}
