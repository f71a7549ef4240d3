namespace TrainNetLab;

/// <summary>
/// A ring's client. It passes MRP's frames on, reports its links' changes until the manager answers, and flushes when told.
/// </summary>
internal sealed class MrpRingClient : MrpNode
{
    private readonly SimTimer reportTimer, flushTimer;
    private MrpKind report;
    private int reportsLeft;

    public MrpRingClient(MrpPlace place) : base(place) => (reportTimer, flushTimer) = (NewTimer(Report), NewTimer(Flush));

    protected override void Receive(int port, MrpPdu frame)
    {
        Relay(1 - port, frame);
        if (frame.Kind != MrpKind.TopologyChange)
            return;
        reportTimer.Cancel();
        Block(null);
        flushTimer.Set(frame.Interval == 0 ? Calendar.Never : Now + frame.Interval);
        if (frame.Interval == 0)
            Flush();
    }

    protected override void LinkChanged(bool isUp)
    {
        (report, reportsLeft) = (isUp ? MrpKind.LinkUp : MrpKind.LinkDown, MrpTimers.LinkRepeats);
        Report();
    }

    /// <summary>If no manager has answered by the end, the ring is not closed, and a blocked port may open.</summary>
    private void Report()
    {
        if (reportsLeft < 0)
        {
            Block(null);
            return;
        }
        Send(report, reportsLeft-- * Timers.LinkInterval.Picoseconds);
        reportTimer.Set(Now + Timers.LinkInterval.Picoseconds);
    }
}
