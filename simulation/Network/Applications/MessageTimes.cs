namespace TrainNetLab;

/// <summary>
/// The births of one flow that is not simply periodic, in turn. Its period, gaps or trace say when a message is due, counted in the time
/// for which the source is on. The rests between bursts are then put in, and last the jitter. Each has a random stream of its own.
/// </summary>
internal sealed class MessageTimes
{
    private readonly Flow flow;
    private readonly RandomSource gaps;
    private readonly RandomSource? bursts, jitter;
    private readonly long offset, end, passed;
    private long count, due, onUntil, rested, latest;

    /// <param name="context">The run.</param>
    /// <param name="flow">The flow, as it was planned.</param>
    /// <param name="offset">When it starts.</param>
    /// <param name="end">The time that is returned once no message is left in the run.</param>
    public MessageTimes(RunContext context, Flow flow, long offset, long end)
    {
        (this.flow, this.offset, this.end) = (flow, Math.Min(offset, end), end);
        gaps = context.Random($"arrivals {flow.Name}");
        jitter = flow.Jitter == Time.Zero ? null : context.Random($"jitter {flow.Name}");
        (passed, count) = flow.TraceStart(context.Random);
        if (flow.Traffic?.Bursts is not var (on, off))
            return;
        onUntil = on.Draw(bursts = context.Random($"bursts {flow.Name}"));
        if (!flow.RandomOffset)
            return;
        // It starts at a random place of its first burst or rest.
        long rest = off.Draw(bursts), place = bursts.Below(Math.Max(1, onUntil + rest));
        (onUntil, rested) = place < onUntil ? (onUntil - place, 0) : (on.Draw(bursts), onUntil + rest - place);
    }

    /// <summary>Whether a flow's times are readings of its node's clock. Drawn and recorded times are true times.</summary>
    public static bool FollowsClock(Flow flow) => flow is { Arrivals: Arrivals.Periodic, Gaps: null, Trace: null };

    public long Next()
    {
        due = NextDue();
        count++;
        while (bursts is not null && due >= onUntil && due < end && rested < end)
        {
            var (on, off) = flow.Traffic!.Bursts!.Value;
            rested += off.Draw(bursts);
            onUntil += on.Draw(bursts);
        }
        if (due >= end - offset - rested)
            return end;
        return latest = Math.Max(latest, offset + rested + due + (jitter?.Below(flow.Jitter.Picoseconds + 1) ?? 0));
    }

    private long NextDue()
    {
        if (flow.Arrivals == Arrivals.Poisson)
            return due + gaps.Exponential(flow.Period!.Value).Picoseconds;
        if (flow.Traffic!.Gaps is { } sampler)
            return due + sampler.Draw(gaps);
        if (flow.Trace is not { } trace)
            return count * flow.Period!.Value.Picoseconds;
        var (round, place) = Math.DivRem(count, trace.Times.Length);
        return round > 0 && trace.Repeat is null
            ? end
            : (round * (trace.Repeat?.Picoseconds ?? 0)) + trace.Times[(int)place].Picoseconds - passed;
    }
}
