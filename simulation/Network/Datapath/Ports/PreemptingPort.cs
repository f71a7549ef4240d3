namespace TrainNetLab;

/// <summary>
/// A port with frame preemption, after IEEE 802.3br. An express frame cuts a preemptable one short. The rest follows when no express
/// frame may go, and before any other preemptable frame. A preemptable frame is therefore sent on only when its last piece has ended.
/// </summary>
internal sealed class PreemptingPort : QueuedPort
{
    private readonly PortConfig config;
    private readonly Link link;
    private readonly PortDiscipline express, preemptable;

    /// <summary>The pieces of the frame that has begun, the last of which may still be on the wire.</summary>
    private readonly List<(long From, long Until)> pieces = [];

    private PortFrame begun;
    private int bytesLeft;
    private bool isSendingPiece;
    private long preemptions;

    public PreemptingPort(Datapath datapath, PortState[] states, int index) : base(datapath, states, index)
    {
        (config, link) = (datapath.Plan.ConfigOf(index), datapath.Plan.Topology.Ports[index].Link!);
        (express, preemptable) = (PortDiscipline.For(config, this), PortDiscipline.For(config, this));
        Settle();
    }

    private long ExpressTime => express.Count == 0 ? Calendar.Never : express.AskAt;

    /// <summary>When the port next acts, unless another frame comes first.</summary>
    private long NextTime => isSendingPiece
        ? Math.Min(pieces[^1].Until, BytesBeforeCut(ExpressTime) is null ? Calendar.Never : Math.Max(ExpressTime, pieces[^1].From))
        : Math.Max(State.FreeAt, pieces.Count > 0 ? 0 : Math.Min(ExpressTime, preemptable.Count == 0 ? Calendar.Never : preemptable.AskAt));

    public override PortCounts Counts() => base.Counts() with { Preemptions = preemptions };

    public override void Crash()
    {
        // A frame that has begun is lost on the link, as it is at any port.
        if (pieces.Count > 0)
            Complete(Now);
        State.FreeAt = Math.Min(State.FreeAt, Now);
        express.Clear();
        preemptable.Clear();
        Settle();
    }

    protected override void Admit(in PortFrame frame)
    {
        Advance(frame.Ready);
        bool isIdle = frame.Ready >= State.FreeAt && Buffer.Frames == 0 && pieces.Count == 0;
        Hold(config.IsExpress(frame.Priority) ? express : preemptable, frame, isIdle);
        Settle();
    }

    protected override void Advance(long time)
    {
        for (long now = NextTime; now <= time; now = NextTime)
        {
            if (isSendingPiece && BytesBeforeCut(ExpressTime) is { } sent)
            {
                Cut(sent);
            }
            else if (isSendingPiece)
            {
                Complete(now);
            }
            else if (ExpressTime <= now && TryTake(express, now, out var urgent))
            {
                Transmit(urgent, now);
            }
            else if (pieces.Count > 0)
            {
                StartPiece(now);
            }
            else if (preemptable.Count > 0 && preemptable.AskAt <= now && TryTake(preemptable, now, out begun))
            {
                bytesLeft = begun.Frame.Bytes;
                StartPiece(now);
            }
        }
    }

    protected override void Settle()
    {
        Timer.Set(NextTime);
        ChoosePath(needsEveryFrame: true);
    }

    private void StartPiece(long now)
    {
        pieces.Add((now, now + Wire.FrameTime(link.Rate, bytesLeft)));
        (isSendingPiece, State.FreeAt) = (true, pieces[^1].Until + Wire.GapTime(link.Rate));
    }

    /// <summary>
    /// The bytes of this piece that have gone at the first boundary from a time at which it may be cut; null if there is none.
    /// </summary>
    private int? BytesBeforeCut(long time)
    {
        if (time >= pieces[^1].Until)
            return null;
        Int128 perByte = 8 * Time.PerSecond, elapsed = (Int128)Math.Max(0, time - pieces[^1].From) * link.Rate.BitsPerSecond;
        int sent = Math.Max(Wire.SmallestPiece, (int)((elapsed + perByte - 1) / perByte) - Wire.Preamble);
        return bytesLeft - sent >= Wire.SmallestFrame ? sent : null;
    }

    private void Cut(int sent)
    {
        long from = pieces[^1].From, until = from + Wire.FrameTime(link.Rate, sent + Wire.PieceChecksum);
        (pieces[^1], bytesLeft, isSendingPiece, State.FreeAt) = ((from, until), bytesLeft - sent, false, until + Wire.GapTime(link.Rate));
        preemptions += from >= Warmup && from < Datapath.Engine.Duration && !IsLinkDown(from) ? 1 : 0;
    }

    private void Complete(long end)
    {
        var sent = new Transmission(begun.Frame, begun.Ready, pieces[0].From, end + link.CableDelay.Picoseconds);
        Launch(pieces.Count == 1 ? sent : sent with { Pieces = Datapath.Tap is null ? pieces : [.. pieces] });
        pieces.Clear();
        isSendingPiece = false;
    }
}
