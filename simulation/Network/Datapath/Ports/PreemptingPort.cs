namespace TrainNetLab;

/// <summary>
/// A port with frame preemption, after IEEE 802.3br. An express frame cuts a preemptable one short, and so does a hold in the gate list,
/// ahead of time. The rest follows when no express frame may go, and before any other preemptable frame. A preemptable frame is
/// therefore sent on only when its last piece has ended.
/// </summary>
internal sealed class PreemptingPort : QueuedPort
{
    private readonly PortConfig config;
    private readonly Link link;
    private readonly PortDiscipline express, preemptable;
    private readonly Gate release;
    private readonly long gap;

    /// <summary>The pieces of the frame that has left its queue, the last of which may still be on the wire.</summary>
    private readonly List<(long From, long Until)> pieces = [];

    private PortFrame begun;

    /// <summary>The bytes of that frame which no finished piece holds; zero if there is no such frame.</summary>
    private int bytesLeft;

    /// <summary>The bytes of the piece on the wire, unless an express frame cuts it; zero if there is no such piece.</summary>
    private int bytesInPiece;

    // When an express frame may next start, and when the rest may, if the port is free.
    private long expressAt = Calendar.Never, restAt;
    private long preemptions;

    public PreemptingPort(Datapath datapath, PortState[] states, int index, StreamBuckets buckets) : base(datapath, states, index, buckets)
    {
        (config, link) = (datapath.Plan.ConfigOf(index), datapath.Plan.Topology.Ports[index].Link!);
        (express, preemptable) = (PortDiscipline.For(config, this), PortDiscipline.For(config, this));
        (release, gap) = (Gate.OfRelease(datapath.Context, index), Wire.GapTime(link.Rate));
        Settle();
    }

    /// <summary>When the port next acts, unless another frame comes first.</summary>
    private long NextTime => bytesInPiece > 0
        ? BytesBeforeCut(expressAt) is null ? pieces[^1].Until : Math.Max(expressAt, pieces[^1].From)
        : Math.Max(State.FreeAt, Math.Min(expressAt, bytesLeft > 0 ? restAt : preemptable.Count == 0 ? Calendar.Never : preemptable.AskAt));

    public override PortCounts Counts() => base.Counts() with { Preemptions = preemptions };

    public override void Crash()
    {
        // A frame that has begun is lost on the link, as it is at any port.
        if (pieces.Count > 0)
            Complete(Now);
        else if (bytesLeft > 0)
            Datapath.Drop(begun.Frame, DropCause.Outage);
        (bytesLeft, expressAt, State.FreeAt) = (0, Calendar.Never, Math.Min(State.FreeAt, Now));
        express.Clear();
        preemptable.Clear();
        Settle();
    }

    public override void Finish()
    {
        base.Finish();
        express.Finish();
        preemptable.Finish();
    }

    protected override void Admit(in PortFrame frame)
    {
        Advance(frame.Ready);
        bool isExpress = config.IsExpress(frame.Priority), isFree = frame.Ready >= State.FreeAt && (isExpress || bytesLeft == 0);
        if (isFree && isExpress && (express.MayWait ? express.TryPass(frame) : express.Count == 0))
        {
            Transmit(frame, frame.Ready);
            expressAt = express.FirstSend(frame.Ready);
        }
        else if (TryQueue(isExpress ? express : preemptable, frame, isFree))
        {
            expressAt = isExpress ? express.FirstSend(frame.Ready) : expressAt;
            Advance(frame.Ready);
            NoteQueue(frame.Ready);
        }
        Settle();
    }

    protected override void Advance(long time)
    {
        for (long now = NextTime; now <= time; now = NextTime)
        {
            if (bytesInPiece > 0)
            {
                EndPiece(BytesBeforeCut(expressAt) ?? bytesInPiece);
            }
            else if (expressAt <= now)
            {
                if (TryTake(express, now, out var urgent))
                    Transmit(urgent, now);
                expressAt = express.FirstSend(now);
            }
            else if (bytesLeft > 0)
            {
                TryStartPiece(now);
            }
            else if (TryTake(preemptable, now, out begun))
            {
                bytesLeft = begun.Frame.Bytes;
                preemptable.Interrupt(begun.Priority, now);
                TryStartPiece(now);
            }
        }
    }

    protected override void Settle()
    {
        if (NeedsTimer)
            WakeAt(NextTime);
        ChoosePath(needsEveryFrame: true);
    }

    /// <summary>Starts the longest piece that ends before the next hold, or else notes when one can start.</summary>
    private void TryStartPiece(long now)
    {
        // Where gates alone guard the express windows, a frame that fits its gate goes whole, though its gap may not fit.
        long whole = Wire.FrameTime(link.Rate, bytesLeft) + (pieces.Count == 0 && config.Gates is not { HasHolds: true } ? 0 : gap);
        long least = bytesLeft < Wire.SmallestPiece + Wire.SmallestFrame ? whole : Wire.TimeWithGap(link.Rate, Wire.SmallestFrame);
        (restAt, long room) = release.FirstFit(now, least);
        if (restAt > now)
            return;
        bytesInPiece = whole <= room ? bytesLeft : Math.Clamp(
            BytesIn(room - gap, roundUp: false) - Wire.PieceChecksum, Wire.SmallestPiece, bytesLeft - Wire.SmallestFrame);
        pieces.Add((now, EndOf(now, bytesInPiece)));
        State.FreeAt = pieces[^1].Until + gap;
        preemptable.Occupy(begun.Priority, now, State.FreeAt);
    }

    /// <summary>
    /// The bytes of this piece that have gone at the first boundary from a time at which it may be cut; null if there is none.
    /// </summary>
    private int? BytesBeforeCut(long time)
    {
        if (time >= pieces[^1].Until)
            return null;
        int sent = Math.Max(Wire.SmallestPiece, BytesIn(Math.Max(0, time - pieces[^1].From), roundUp: true));
        return sent < bytesInPiece && bytesLeft - sent >= Wire.SmallestFrame ? sent : null;
    }

    /// <summary>How many of a frame's bytes go in a time from the start of its preamble.</summary>
    private int BytesIn(long time, bool roundUp)
    {
        const long PerByte = 8 * Time.PerSecond;
        return (int)((Math.BigMul(time, link.Rate.BitsPerSecond) + (roundUp ? PerByte - 1 : 0)) / PerByte) - Wire.Preamble;
    }

    private long EndOf(long start, int bytes) => start + Wire.FrameTime(link.Rate, bytes < bytesLeft ? bytes + Wire.PieceChecksum : bytes);

    private void EndPiece(int sent)
    {
        long from = pieces[^1].From, until = EndOf(from, sent);
        if (sent == bytesLeft)
        {
            Complete(until);
            return;
        }
        (pieces[^1], bytesLeft, bytesInPiece, State.FreeAt) = ((from, until), bytesLeft - sent, 0, until + gap);
        preemptable.Interrupt(begun.Priority, State.FreeAt);
        preemptions += from >= Warmup && from < Datapath.Engine.Duration && !IsLinkDown(from) ? 1 : 0;
    }

    private void Complete(long end)
    {
        var sent = new Transmission(begun.Frame, begun.Ready, pieces[0].From, end + link.CableDelay.Picoseconds);
        Launch(pieces.Count == 1 ? sent : sent with { Pieces = Datapath.Tap is null ? pieces : [.. pieces] });
        pieces.Clear();
        (bytesLeft, bytesInPiece) = (0, 0);
    }
}
