namespace TrainNetLab.Wayside;

/// <summary>
/// Triple time stamps. Five messages measure the clocks' offset and cross-check it, and each later one measures it again.
/// </summary>
internal sealed class TimeStampGuard(bool isInitiator, double cycle, double timeout, Action<SaiMessage> send) : DelayGuard(send)
{
    public const double Step = 10;

    private SaiType awaited = isInitiator ? SaiType.OffsetAnswer1 : SaiType.OffsetStart;
    private uint echo, echoArrival;
    private (long Least, long Most) measured;

    public override void Start(double now) => Send(SaiType.OffsetStart, Period(), now);

    public override void SendData(byte[] data, double now) => Send(SaiType.TimedData, data, now);

    public override string? Receive(SaiMessage message, double now)
    {
        if (message.Type != awaited)
            return "not the awaited message";
        (echo, echoArrival) = (message.Stamp, StampAt(now));
        (long Least, long Most) offset = ((long)message.Echo - message.EchoArrival, (long)echoArrival - message.Stamp);
        // A stamp is rounded down, so the echo may have arrived up to a step later than it says.
        if (message.Type != SaiType.OffsetStart)
            Learn((offset.Least - 1) * Step, now);
        switch (message.Type)
        {
            case SaiType.OffsetStart:
                return Reply(SaiType.OffsetAnswer1, Period(), SaiType.OffsetAnswer2, now);
            case SaiType.OffsetAnswer1:
                measured = offset;
                return Reply(SaiType.OffsetAnswer2, [], SaiType.OffsetEstimate, now);
            case SaiType.OffsetAnswer2:
                return Reply(SaiType.OffsetEstimate, [.. SaiMessage.Offset(offset.Least), .. SaiMessage.Offset(offset.Most)],
                    SaiType.OffsetEnd, now);
            case SaiType.OffsetEstimate:
                IsReady = measured.Most + message.OffsetAt(0) == 0
                    && Math.Abs(measured.Least + message.OffsetAt(5)) * Step <= timeout;
                Reply(SaiType.OffsetEnd, [IsReady ? (byte)1 : (byte)0], SaiType.TimedData, now);
                break;
            case SaiType.OffsetEnd:
                (IsReady, awaited) = (message.Body[0] == 1, SaiType.TimedData);
                break;
        }
        return IsReady ? null : "the offsets disagree";
    }

    protected override double ReadingOf(SaiMessage message) => message.Stamp * Step;

    private static uint StampAt(double now) => (uint)(now / Step);

    private byte[] Period() => SaiMessage.Word((uint)(cycle / Step));

    private string? Reply(SaiType type, byte[] body, SaiType next, double now)
    {
        awaited = next;
        Send(type, body, now);
        return null;
    }

    private void Send(SaiType type, byte[] body, double now) =>
        Send(new SaiMessage(type, body) { Stamp = StampAt(now), Echo = echo, EchoArrival = echoArrival });
}
