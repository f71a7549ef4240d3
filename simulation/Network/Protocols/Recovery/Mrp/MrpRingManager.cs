namespace TrainNetLab;

/// <summary>
/// A ring's manager. It blocks its port towards the last node while its test frames come back, and opens it when a client reports a link
/// down or enough tests are missed. After each change it tells all bridges to flush.
/// </summary>
internal sealed class MrpRingManager : MrpNode
{
    private const int Secondary = 1;

    private readonly SimTimer changeTimer;
    private int missedTests, changesLeft;
    private bool countsDown;

    public MrpRingManager(MrpPlace place, bool isRingWhole) : base(place)
    {
        changeTimer = NewTimer(SendChange);
        Block(isRingWhole ? Secondary : null);
    }

    public override void Start(ControlChannels channels)
    {
        base.Start(channels);
        long interval = Timers.TestInterval.Picoseconds;
        Run.Engine.Every(Run.Random($"MRP at {Name}").Below(interval), interval, Test);
    }

    protected override void Receive(int port, MrpPdu frame)
    {
        if (frame.Kind == MrpKind.Test)
        {
            missedTests = 0;
            if (Blocked != Secondary && BothAreUp)
                Change(block: Secondary, countDown: false);
        }
        else if (frame.Kind == MrpKind.LinkDown)
        {
            // If the ring was open already, it has now fallen apart, and no bridge has a better way to learn.
            if (Blocked is not null)
                Change(block: null, countDown: false);
        }
        else if (frame.Kind == MrpKind.LinkUp)
        {
            // The client may open its port if this one is blocked, or if the ring has stayed open for all of its repeats.
            if (Blocked is not null || !BothAreUp || frame.Interval == 0)
                Change(Blocked, countDown: false);
            else
                Send(MrpKind.Test);
        }
    }

    protected override void LinkChanged(bool isUp)
    {
        missedTests = 0;
        Change(Blocked, countDown: false);
        Send(MrpKind.Test);
    }

    private void Test()
    {
        if (Blocked is not null && missedTests++ >= Timers.MissedTests)
            Change(block: null, countDown: true);
        Send(MrpKind.Test);
    }

    /// <summary>With a countdown, all bridges flush together when the last repeat is due. Without one, they flush at each.</summary>
    private void Change(int? block, bool countDown)
    {
        Block(block);
        (changesLeft, countsDown) = (MrpTimers.ChangeRepeats, countDown);
        SendChange();
    }

    private void SendChange()
    {
        long interval = countsDown ? changesLeft * Timers.ChangeInterval.Picoseconds : 0;
        Send(MrpKind.TopologyChange, interval);
        if (interval == 0)
            Flush();
        changeTimer.Set(changesLeft-- > 0 ? Now + Timers.ChangeInterval.Picoseconds : Calendar.Never);
    }
}
