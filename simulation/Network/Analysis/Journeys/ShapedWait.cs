namespace TrainNetLab;

/// <summary>
/// Tells why a frame waited at a port with gates or shapers. At each instant, the first of these that holds is the reason: it is not
/// yet eligible; a frame of its own queue is being sent; it does not fit its gate; its queue has no credit; another frame is being sent.
/// What is left is a gate's doing too: the frame before it does not fit, or preemptable frames are held.
/// </summary>
/// <param name="context">The replayed run.</param>
/// <param name="log">What its shapers did.</param>
/// <param name="crossing">The frame.</param>
/// <param name="rivals">When other frames had the port, in order.</param>
internal sealed class ShapedWait(RunContext context, ShaperLog log, Crossing crossing, List<(Crossing Frame, long From, long Until)> rivals)
{
    /// <summary>A wait over many cycles is summed up by reason, if it would take more steps than this.</summary>
    private const int MostSteps = 8;

    private readonly Plan plan = context.Plan;

    /// <summary>The steps of a wait, each with its parts: how long they lasted, and the rival that was sent in them, if any was.</summary>
    public IEnumerable<IGrouping<(int Number, StepKind Kind), (int? Rival, long Length)>> Steps(long from, long until)
    {
        var parts = Parts(from, until);
        bool isLong = parts.Count > 0 && parts[^1].Number >= MostSteps;
        return parts.GroupBy(part => (isLong ? 0 : part.Number, part.Kind), part => (part.Rival, part.Length));
    }

    private List<(int Number, StepKind Kind, int? Rival, long Length)> Parts(long from, long until)
    {
        var (port, priority) = (crossing.Place.Port, plan.Routes[crossing.Route].Priority);
        var rate = plan.Topology.Ports[port].Link!.Rate;
        // The rest of a frame that was cut has left its queue. It waits for its own gap, for express frames, and for holds.
        bool isRest = from > crossing.Start;
        long eligible = log.EligibilityOf(crossing) ?? 0, gapEnds = isRest ? from + Wire.GapTime(rate) : from;
        using Cursor busy = new(rivals.Select(rival => (rival.From, rival.Until))),
            fits = new(Gate.Of(context, port, priority).Starts(from, Wire.FrameTime(rate, crossing.Frame.Bytes))),
            inDebt = new(log.CreditOf(port, priority).Select(span => (span.From, Math.Min(span.ZeroAt, span.Until))));
        List<(int Number, StepKind Kind, int? Rival, long Length)> parts = [];
        for (long time = from, next; time < until; time = next)
        {
            next = Math.Min(until, time < eligible ? eligible : time < gapEnds ? gapEnds : until);
            int? rival = time < eligible ? null : busy.At(time, ref next);
            var kind = time < eligible ? StepKind.Regulation
                : rival is { } index && plan.Routes[rivals[index].Frame.Route].Priority == priority ? StepKind.Queueing
                : !isRest && fits.At(time, ref next) is null ? StepKind.Gate
                : !isRest && inDebt.At(time, ref next) is not null ? StepKind.Credit
                : rival is not null || time < gapEnds || plan.ConfigOf(port).Gates is null ? StepKind.Queueing
                : StepKind.Gate;
            parts.Add((parts is [.., var last] ? last.Number + (last.Kind == kind ? 0 : 1) : 0, kind, rival, next - time));
        }
        return parts;
    }

    /// <summary>Walks through spans that are in order.</summary>
    private sealed class Cursor(IEnumerable<(long From, long Until)> all) : IDisposable
    {
        private readonly IEnumerator<(long From, long Until)> spans = all.GetEnumerator();
        private (long From, long Until) current;
        private int index = -1;

        /// <summary>
        /// The number of the span that holds a time, if one does. <paramref name="next"/> is lowered to when that changes.
        /// </summary>
        public int? At(long time, ref long next)
        {
            for (; current.Until <= time; index++)
                current = spans.MoveNext() ? spans.Current : (Calendar.Never, Calendar.Never);
            next = Math.Min(next, current.From <= time ? current.Until : current.From);
            return current.From <= time ? index : null;
        }

        public void Dispose() => spans.Dispose();
    }
}
