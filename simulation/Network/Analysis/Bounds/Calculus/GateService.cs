namespace TrainNetLab;

/// <summary>
/// When a port's gates let each priority start a frame, whatever the phase of the traffic. A window loses its end, in which the largest
/// frame would not fit, and its start, as far as a lower priority's frame can run into it. None of this depends on arrivals.
/// </summary>
internal sealed class GateService(QueueServer server)
{
    /// <summary>
    /// The most that a preemptable frame leaves unused before a hold: what cannot be cut, with checksum, preamble and gap.
    /// </summary>
    private const int IdleBeforeHold = Wire.SmallestPiece + Wire.SmallestFrame + Wire.CutOverhead;

    private readonly Dictionary<(int Priority, uint Avoided), ArrivalCurve?> shutCurves = [];
    private readonly Dictionary<(int Priority, long Frame), (ArrivalCurve, double)?> guarded = [];
    private readonly Dictionary<int, uint> overlapping = [];

    private GateList List => server.Config.Gates!;

    private long Gap => (long)server.Visits[0].Rest;

    /// <summary>How far corrections and drift can move a window's edge against the frames and edges around it.</summary>
    private long Blur => server.Clock is { Band: 0, Wander: 0 } ? 0
        : (long)Math.Ceiling((server.Clock.Band + (server.Clock.Wander * 2 * server.Visits.Max(visit => visit.Cost))) * 1.25) + 2;

    /// <summary>When a priority's frames can be on the link, gaps included. The rest of a cut frame ignores its gate.</summary>
    public Windows Occupied(int priority) => (server.CanBeCut(priority) ? List.Released : List[priority]).Moved(0, Gap);

    /// <summary>A bit for each rival priority whose frames can be on the link when one of this priority could start.</summary>
    public uint Overlapping(int priority) => overlapping.TryGetValue(priority, out uint known) ? known :
        overlapping[priority] = Overlapping(priority, Longest(priority));

    /// <summary>The time in which a priority's gate is shut, and its credit stands still.</summary>
    public ArrivalCurve? Shut(int priority) =>
        server.Config.Gates is null ? ArrivalCurve.Line(0, 0) : ShutCurve.Of(List[priority].Moved(Blur, 0), 0, server.Clock.Speed);

    /// <summary>The time that is of no use to a priority, if it also writes off that of some rivals; null if none is left.</summary>
    public ArrivalCurve? Denied(int priority, uint avoided) => shutCurves.TryGetValue((priority, avoided), out var known)
        ? known
        : shutCurves[(priority, avoided)] = FindDenied(priority, avoided);

    /// <summary>
    /// The time that is denied if windows lose only the end in which a shorter frame would not fit, and the shortest time in any window
    /// in which the longest can start. Null if that is none, or the longer windows meet more rivals.
    /// </summary>
    public (ArrivalCurve Denied, double Shortest)? WithGuard(int priority, long frame)
    {
        if (guarded.TryGetValue((priority, frame), out var known))
            return known;
        if (server.Config.Gates is null || List[priority].IsAlwaysOpen || server.CanBeCut(priority)
            || Overlapping(priority, frame) != Overlapping(priority))
        {
            return guarded[(priority, frame)] = null;
        }
        var (sure, wider) = (Unblocked(priority, Longest(priority)), Unblocked(priority, frame));
        return guarded[(priority, frame)] = sure.Count < List[priority].Spans.Count() ? null : (
            ShutCurve.Of(WindowAlgebra.Join(wider, List.Cycle), Lost(priority, frame), server.Clock.Speed)!,
            sure.Min(span => span.Until - span.From) / server.Clock.Speed);
    }

    private ArrivalCurve? FindDenied(int priority, uint avoided)
    {
        double blocking = Lower(priority).Select(level => level.Cost).DefaultIfEmpty().Max();
        if (server.Config.Gates is null)
            return ArrivalCurve.Line(blocking, 0);
        var rivals = Enumerable.Range(0, PortConfig.Priorities).Where(rival => (avoided & (1u << rival)) != 0)
            .Select(rival => Occupied(rival).Moved(0, Blur)).ToList();
        var startable = Startable(priority, Longest(priority));
        if (server.CanBeCut(priority))
        {
            // The rest of a lower frame may come first after any break, and it takes usable time wherever it falls.
            var released = List.Released.Moved(0, -(long)Math.Ceiling(IdleBeforeHold * server.ByteTime));
            double resumed = blocking + (Wire.CutOverhead * server.ByteTime);
            var pieces = startable.Minus([.. rivals, released.Inverse()]).Moved(Blur + (long)Math.Ceiling(resumed), 0);
            return ShutCurve.Of(pieces, 0, server.Clock.Speed)?.Plus(ArrivalCurve.Line(resumed, 0));
        }
        double lost = Lost(priority, Longest(priority));
        if (startable.IsAlwaysOpen)
            return ShutCurve.Of(startable.Minus(rivals).Moved(Blur, 0), lost, server.Clock.Speed);

        var spans = Unblocked(priority, Longest(priority));
        long smallest = (long)server.Level(priority).Min(visit => visit.Cost), largest = Longest(priority) + Gap;
        if (Overlapping(priority) != 0 || Blur > 0)
            return ShutCurve.Of(WindowAlgebra.Join(spans, List.Cycle).Minus(rivals), lost, server.Clock.Speed);
        // A frame that starts in time runs on, so a window carries whole frames.
        return ShutCurve.Of(WindowAlgebra.Join(spans.Select(span => (span.From, span.Until + Overrun(span))), List.Cycle),
            lost + spans.Select(Overrun).DefaultIfEmpty().Max(), server.Clock.Speed);

        long Overrun((long From, long Until) span) =>
            Math.Max(0, ((span.Until - span.From + largest - 1) / largest * smallest) - (span.Until - span.From));
    }

    /// <summary>When the port is free at the latest, of frames that began before a window opened.</summary>
    private static long FreeFrom(long opens, List<(Windows Occupied, long Cost)> blockers) => blockers.Max(blocker =>
        blocker.Occupied.OpenTime > 0 && blocker.Occupied.Next(opens, 1) is var (from, until) && from < opens
            ? Math.Min(until, opens + blocker.Cost)
            : opens);

    /// <summary>Each window's time in which a frame fits, and no frame from before the window can be in its way.</summary>
    private List<(long From, long Until)> Unblocked(int priority, long frame)
    {
        var blockers = Lower(priority).Append((Priority: priority, Cost: Longest(priority) + Gap))
            .Select(level => (Occupied(level.Priority), (long)level.Cost)).ToList();
        return [.. Startable(priority, frame).Spans.Select(span => (From: FreeFrom(span.From, blockers) + Blur, span.Until))
            .Where(span => span.Until > span.From)];
    }

    /// <summary>The longest hold-up by a lower frame that starts within a window, just before a backlog does.</summary>
    private double Lost(int priority, long frame) => Lower(priority)
        .Where(level => Startable(priority, frame).Overlaps(Occupied(level.Priority))).Select(level => level.Cost).DefaultIfEmpty().Max();

    private uint Overlapping(int priority, long frame) => server.Rivals(priority).Select(visit => visit.Priority).Distinct()
        .Where(rival =>
        rival != priority && (server.Config.Gates is null || Startable(priority, frame).Overlaps(Occupied(rival).Moved(0, Blur))))
        .Aggregate(0u, (mask, rival) => mask | (1u << rival));

    private IEnumerable<(int Priority, double Cost)> Lower(int priority) => server.Below(priority).GroupBy(visit => visit.Priority)
        .Select(level => (level.Key, level.Max(visit => server.HoldUp(visit, priority))));

    private long Longest(int priority) => (long)server.Level(priority).Max(visit => visit.Cost - visit.Rest);

    /// <summary>The instants at which a frame of some length fits.</summary>
    private Windows Startable(int priority, long frame) => List[priority].Moved(0, 1 - frame);
}
