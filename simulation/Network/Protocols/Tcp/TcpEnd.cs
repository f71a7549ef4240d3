namespace TrainNetLab;

/// <summary>One end of a TCP connection: the handshake, the receiving half with its delayed ACKs, and the timers of both halves.</summary>
internal sealed class TcpEnd
{
    public const long DefaultWindow = 44 * Wire.TcpData;
    private const long AckDelay = 40_000_000_000;

    private readonly ITcpHost host;
    private readonly NewReno sender;
    private readonly List<(long From, long Until)> ahead = [];
    private long expected, ackDue = Calendar.Never;

    public TcpEnd(ITcpHost host, long window) => (this.host, sender) = (host, new NewReno(window, Transmit));

    /// <summary>Whether this end's SYN has been acknowledged.</summary>
    public bool IsEstablished => sender.Oldest > 0;

    /// <summary>How many bytes of this end's stream the other has acknowledged.</summary>
    public long AcknowledgedBytes => Math.Max(0, sender.Oldest - 1);

    /// <summary>Sends the first SYN.</summary>
    public void Open()
    {
        sender.Open(host.Now);
        Settle();
    }

    /// <summary>Adds bytes to the stream. They leave once the handshake is done.</summary>
    public void Write(long bytes)
    {
        sender.Write(host.Now, bytes);
        Settle();
    }

    public void Receive(in Segment segment)
    {
        long before = expected;
        if (segment.IsSyn)
            (expected, ackDue) = (Math.Max(expected, 1), host.Now);
        else if (segment.Length > 0)
            Accept(segment.Sequence, segment.Sequence + segment.Length);
        if (segment.Acknowledged == 0)
            sender.Open(host.Now);
        else
            sender.Acknowledge(host.Now, segment.Acknowledged, isBare: segment is { Length: 0, IsSyn: false });
        Settle();
        if (expected > before && !segment.IsSyn)
            host.Deliver(before - 1, expected - 1);
    }

    public void Wake()
    {
        if (host.Now >= sender.Deadline)
            sender.TimeOut(host.Now);
        Settle();
    }

    /// <summary>Every second segment is acknowledged at once, and so is one that is out of order or fills a gap.</summary>
    private void Accept(long from, long until)
    {
        bool mayWait = from == expected && ahead.Count == 0 && ackDue == Calendar.Never;
        ackDue = mayWait ? host.Now + AckDelay : host.Now;
        if (from > expected)
        {
            int place = ahead.BinarySearch((from, until));
            if (place < 0)
                ahead.Insert(~place, (from, until));
            return;
        }
        expected = Math.Max(expected, until);
        int joined = 0;
        while (joined < ahead.Count && ahead[joined].From <= expected)
            expected = Math.Max(expected, ahead[joined++].Until);
        ahead.RemoveRange(0, joined);
    }

    /// <summary>Sends an ACK that is due, and sets the timer.</summary>
    private void Settle()
    {
        if (ackDue <= host.Now)
            Transmit(sender.Highest, 0);
        host.WakeAt(Math.Min(ackDue, sender.Deadline));
    }

    private void Transmit(long sequence, int length)
    {
        ackDue = Calendar.Never;
        host.Send(new Segment(sequence, expected, length));
    }
}
