namespace TrainNetLab.Wayside;

/// <summary>
/// Measures one direction's output, and counts the receiver's cycles in its row of the results. An output starts safe, and that
/// is forgiven if it is live within three cycles and a time-out. If not, it counts as safe from the third cycle on.
/// </summary>
internal sealed class OutputLog
{
    private readonly ScenarioRun network;
    private readonly Duplex receiver;
    private readonly int? row;
    private readonly Time cycle, startUp, grace, warmup;
    private readonly StreamOutcome counts = new();
    private Time noted, safeSince;
    private Time? firstLive, lastAccepted;
    private bool isLive, isFalseTrip, hasTrippedInCycle;

    public OutputLog(ScenarioRun network, Direction direction, Duplex receiver)
    {
        (this.network, this.receiver, cycle) = (network, receiver, direction.Connection.Cycle);
        startUp = cycle * OutputMeter.StartUpCycles;
        grace = startUp + direction.Connection.ActualTimeout();
        row = network.Plan.Series.Index().Where(one => one.Item.Name == direction.OutputRow).Select(one => (int?)one.Index)
            .FirstOrDefault();
        // An experiment that has no such row measures the whole run.
        warmup = row is null ? Time.Zero : network.Plan.Scenario.Warmup;
    }

    private Time Now => new(network.Engine.Clock);

    public void Due(bool isSent)
    {
        if (Now < warmup)
            return;
        counts.Sent += isSent ? 1 : 0;
        counts.Unsent += isSent ? 0 : 1;
    }

    public void Accepted(Time sent)
    {
        if (sent >= warmup)
        {
            counts.Accepted++;
            counts.OldestAtDelivery = Longer(counts.OldestAtDelivery, Now - sent);
            counts.LongestGap = Longer(counts.LongestGap, Now - (lastAccepted ?? Now));
        }
        lastAccepted = Now;
    }

    public void InUse(Time now, Time sent) =>
        counts.OldestInUse = now < warmup ? Time.Zero : Longer(counts.OldestInUse, now - sent);

    /// <param name="now">The time.</param>
    /// <param name="live">Whether the output is live from now on.</param>
    /// <param name="areEndsSound">Whether both ends work, so that a trip is a false one.</param>
    public void Note(Time now, bool live, bool areEndsSound)
    {
        Advance(now);
        if (firstLive is null && live)
            EndStartUp(now, isForgiven: now <= grace);
        if (isLive && !live)
        {
            (safeSince, isFalseTrip, hasTrippedInCycle) = (now, areEndsSound && now >= warmup, true);
            counts.Trips += now >= warmup ? 1 : 0;
            counts.FalseTrips += isFalseTrip ? 1 : 0;
        }
        counts.Recoveries += isFalseTrip && live ? 1 : 0;
        isFalseTrip &= !live && areEndsSound;
        isLive = live;
    }

    /// <summary>A cycle counts as received if the output was live throughout, with the age of its data as the delay.</summary>
    public void EndCycle(Time outputSent)
    {
        if (hasTrippedInCycle)
        {
            CountLost(Now);
        }
        else if (isLive && row is { } series)
        {
            CountDue(series, outputSent).Received(series, outputSent.Picoseconds, Now.Picoseconds, 0);
        }
        hasTrippedInCycle = firstLive is not null && !isLive;
    }

    public void Finish(Time end)
    {
        Advance(end);
        if (firstLive is null)
            EndStartUp(end, isForgiven: false);
        else if (hasTrippedInCycle)
            CountLost(end);
        counts.SilentAtEnd = end - (lastAccepted ?? end) > cycle * 2 ? end - lastAccepted!.Value : Time.Zero;
        counts.EndsLive = isLive;
    }

    public StreamOutcome Outcome(IReadOnlyList<ErrorCount> errors, Verdicts verdicts) =>
        counts with { Errors = errors, Verdicts = verdicts };

    private static Time Longer(Time one, Time other) => one > other ? one : other;

    private void Advance(Time now)
    {
        var span = now - Longer(noted, warmup);
        noted = now;
        if (firstLive is null || span <= Time.Zero)
            return;
        if (isLive)
        {
            counts.Live += span;
            return;
        }
        counts.Safe += span;
        counts.FalselySafe += isFalseTrip ? span : Time.Zero;
        counts.LongestSafe = Longer(counts.LongestSafe, now - Longer(safeSince, warmup));
    }

    private void EndStartUp(Time now, bool isForgiven)
    {
        firstLive = now;
        if (isForgiven)
            return;
        counts.Safe = counts.LongestSafe = Longer(Time.Zero, now - Longer(startUp, warmup));
        for (var lost = startUp; lost < now; lost += cycle)
            CountLost(lost);
    }

    private void CountLost(Time at)
    {
        if (row is { } series)
            CountDue(series, at).Dropped(series, at.Picoseconds, DropCause.Outage);
    }

    /// <summary>The row has no route, so the samples must be told whose output it is.</summary>
    private FlowCounters CountDue(int series, Time born)
    {
        var counters = network.Datapath.Counters;
        counters.Sent(series, born.Picoseconds, 1);
        counters.Tap?.At(receiver.Node);
        return counters;
    }
}
