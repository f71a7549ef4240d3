using System.Buffers.Binary;

namespace TrainNetLab.Wayside;

/// <summary>
/// Execution cycles. The ends swap their counts and periods, and each then expects the other's count to keep up with its own
/// clock. To tell drift from a growing delay, each asks for an acknowledgement now and then.
/// </summary>
/// <param name="isInitiator">Whether this end sends the first start message.</param>
/// <param name="cycle">This end's period, in whole milliseconds.</param>
/// <param name="count">Gives the number of this end's cycles so far.</param>
/// <param name="send">Numbers and sends a message.</param>
internal sealed class CycleGuard(bool isInitiator, double cycle, Func<uint> count, Action<SaiMessage> send) : DelayGuard(send)
{
    private const uint Version = 1;
    private const int CyclesBetweenQuestions = 100;

    private double? period, asked;
    private int sinceAnswer;
    private bool awaitsFirstData, owesAck;

    public override void Start(double now)
    {
        asked = now;
        byte[] versionAndPeriod = [.. SaiMessage.Word(Version), .. SaiMessage.Word((uint)cycle)[2..]];
        Send(new SaiMessage(SaiType.CycleStart, versionAndPeriod) { Cycle = count() });
    }

    public override void SendData(byte[] data, double now)
    {
        bool asks = !owesAck && asked is null && ++sinceAnswer >= CyclesBetweenQuestions;
        var type = owesAck ? SaiType.CycleDataWithAck : asks ? SaiType.CycleDataAskingAck : SaiType.CycleData;
        (owesAck, asked) = (false, asks ? now : asked);
        Send(new SaiMessage(type, data) { Cycle = count() });
    }

    public override string? Receive(SaiMessage message, double now)
    {
        if (!message.HasCycle || message.IsData == period is null)
            return "not the awaited message";
        if (!message.IsData)
            return Begin(message, now);
        owesAck |= message.Type == SaiType.CycleDataAskingAck;
        if (asked is { } question && (awaitsFirstData || message.Type == SaiType.CycleDataWithAck))
        {
            Learn(question - ReadingOf(message), now);
            (asked, awaitsFirstData, sinceAnswer) = (null, false, 0);
        }
        return null;
    }

    public override bool LacksAnswer(double now, double timeout) => now - asked > timeout;

    protected override double ReadingOf(SaiMessage message) => message.Cycle * period!.Value;

    private string? Begin(SaiMessage start, double now)
    {
        if (BinaryPrimitives.ReadUInt32BigEndian(start.Body) != Version)
            return "another version";
        (period, IsReady, awaitsFirstData) = (BinaryPrimitives.ReadUInt16BigEndian(start.Body.AsSpan(4)), true, !isInitiator);
        if (isInitiator)
        {
            // The answer left within a cycle, so only the next is sure to begin after the question.
            Learn(asked!.Value - ReadingOf(start) - period.Value, now);
            asked = null;
        }
        else
        {
            Start(now);
        }
        return null;
    }
}
