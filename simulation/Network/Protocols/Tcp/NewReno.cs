namespace TrainNetLab;

/// <summary>The sending half of a connection, after RFC 5681 (congestion), RFC 6582 (recovery) and RFC 6298 (time-outs).</summary>
/// <param name="receiveWindow">The most bytes that the other end takes unacknowledged.</param>
/// <param name="transmit">Sends a segment, given its sequence number and length.</param>
internal sealed class NewReno(long receiveWindow, Action<long, int> transmit)
{
    private const int Mss = Wire.TcpData;
    private const long FirstTimeout = Time.PerSecond, ShortestTimeout = Time.PerSecond / 5, LongestTimeout = 60 * Time.PerSecond;

    /// <summary>The time-out with which data starts after a SYN has timed out: RFC 6298, rule 5.7.</summary>
    private const long TimeoutAfterLostSyn = 3 * Time.PerSecond;

    private long oldest, next = 1, end = 1, window = 10 * Mss, threshold = long.MaxValue, recoverAt;
    private long timeout = FirstTimeout, smoothed, variation, timedUntil, timedAt;
    private int duplicates;
    private bool recovering, hadPartialAck, timedOut;

    /// <summary>The oldest number that has not been acknowledged.</summary>
    public long Oldest => oldest;

    /// <summary>The number after the highest that was ever sent.</summary>
    public long Highest { get; private set; }

    /// <summary>When the oldest unacknowledged segment times out.</summary>
    public long Deadline { get; private set; } = Calendar.Never;

    /// <summary>Sends a SYN, or the answer to one, unless ours is already acknowledged.</summary>
    public void Open(long now)
    {
        if (oldest == 0)
            Send(now, 0);
    }

    public void Write(long now, long bytes)
    {
        end += bytes;
        Fill(now);
    }

    public void Acknowledge(long now, long acknowledged, bool isBare)
    {
        if (acknowledged > oldest)
            Advance(now, acknowledged);
        else if (isBare && acknowledged == oldest && oldest < Highest)
            Duplicate(now);
        Fill(now);
    }

    /// <summary>Resends one segment, and starts slowly from there.</summary>
    public void TimeOut(long now)
    {
        if (!timedOut && oldest > 0)
            threshold = HalfOfFlight();
        (window, recoverAt, recovering, duplicates, timedOut) = (Mss, oldest == 0 ? 0 : Highest, false, 0, true);
        timeout = Math.Min(2 * timeout, LongestTimeout);
        Deadline = now + timeout;
        next = Send(now, oldest);
    }

    private void Advance(long now, long acknowledged)
    {
        long bytes = acknowledged - Math.Max(oldest, 1);
        if (oldest == 0 && timedOut)
            timeout = TimeoutAfterLostSyn;
        (oldest, next, duplicates, timedOut) = (acknowledged, Math.Max(next, acknowledged), 0, false);
        if (timedUntil != 0 && acknowledged >= timedUntil)
            Measure(now - timedAt);
        if (recovering && acknowledged < recoverAt)
        {
            window = Math.Max(Mss, window - bytes + (bytes >= Mss ? Mss : 0));
            Deadline = hadPartialAck ? Deadline : now + timeout;
            hadPartialAck = true;
            Send(now, oldest);
            return;
        }
        window = recovering ? Math.Min(threshold, Math.Max(next - oldest, Mss) + Mss)
            : Math.Min(receiveWindow, window + (window < threshold ? Math.Min(bytes, Mss) : Math.Max(1, Mss * Mss / window)));
        recovering = false;
        Deadline = oldest == Highest ? Calendar.Never : now + timeout;
    }

    private void Duplicate(long now)
    {
        if (recovering)
        {
            window += Mss;
        }
        else if (++duplicates == 3 && oldest > recoverAt)
        {
            threshold = HalfOfFlight();
            (window, recoverAt, recovering, hadPartialAck) = (threshold + (3 * Mss), Highest, true, false);
            Send(now, oldest);
        }
    }

    private long HalfOfFlight() => Math.Max(Math.Min(next - oldest, recovering ? 2 * threshold : long.MaxValue) / 2, 2 * Mss);

    private void Fill(long now)
    {
        while (oldest > 0 && next < end && Math.Min(next + Mss, end) - oldest <= Math.Min(window, receiveWindow))
            next = Send(now, next);
    }

    /// <summary>Sends the segment that starts at a number, and returns the number after it. Only a first sending is timed (Karn).</summary>
    private long Send(long now, long sequence)
    {
        int length = sequence == 0 ? 0 : (int)Math.Min(Mss, end - sequence);
        long after = sequence + Math.Max(1, length);
        if (sequence < Highest)
            timedUntil = 0;
        else if (timedUntil == 0)
            (timedUntil, timedAt) = (after, now);
        Highest = Math.Max(Highest, after);
        if (Deadline == Calendar.Never)
            Deadline = now + timeout;
        transmit(sequence, length);
        return after;
    }

    private void Measure(long roundTrip)
    {
        (variation, smoothed) = smoothed == 0
            ? (roundTrip / 2, roundTrip)
            : (variation + ((Math.Abs(smoothed - roundTrip) - variation) / 4), smoothed + ((roundTrip - smoothed) / 8));
        timeout = Math.Min(smoothed + Math.Max(4 * variation, ShortestTimeout), LongestTimeout);
        timedUntil = 0;
    }
}
