namespace TrainNetLab;

/// <summary>
/// What one server guarantees to frames whose births are known against its gates. Each frame has a span of time in which it arrives. The
/// frames of a whole hyperperiod are served in that order, each as late as it can be, in the windows that no other priority can touch.
/// A first-come queue does no worse if frames are earlier or missing. Times count from a message's birth, in picoseconds.
/// </summary>
internal sealed class Timetable(QueueServer server, ClockSpread clocks)
{
    /// <summary>The most frames in a hyperperiod, and the most phases of one flow against a gate's cycle, that are gone through.</summary>
    public const int MostFrames = 200_000;

    private readonly Dictionary<int, Windows?> clean = [];
    private readonly HashSet<Visit> held = [];

    private long Error => clocks.Error;

    /// <summary>The visits whose results rely on offsets: against a gate, or against another flow.</summary>
    public IEnumerable<Visit> Relying => server.Visits.Where(visit => held.Contains(visit) || (double.IsFinite(visit.Due)
        && (server.Config.Gates is not null || server.Visits.Exists(other => other.Traffic.Name != visit.Traffic.Name))));

    /// <summary>Notes how long a frame must wait at least: for the one ahead of it in its message, and for its gate.</summary>
    public void FindEarliest(Visit visit, Visit? ahead)
    {
        visit.EarliestStart = Math.Max(visit.EarliestStart, ahead is null ? 0 : ahead.EarliestStart + ahead.Cost);
        long length = Math.Max(1, (long)visit.LeastDelay - (2 * Error));
        if (server.Config.Gates?[visit.Priority] is not { IsAlwaysOpen: false } gate || gate.Longest < length)
            return;
        long step = Gcd(visit.Traffic.Timing!.Period, gate.Cycle), first = BirthOf(visit) + (long)visit.EarliestStart - Error;
        long wait = gate.Cycle / step > MostFrames ? 0 : long.MaxValue;
        for (long ready = first; ready < first + gate.Cycle && wait > 0; ready += step)
            wait = Math.Min(wait, Math.Max(ready, gate.Next(ready, length).From) - ready);
        visit.EarliestStart += wait;
        if (wait > 0)
            held.Add(visit);
    }

    /// <summary>The latest departure of each of one priority's visits; null if their times do not settle it.</summary>
    public Dictionary<Visit, double>? Departures(List<Visit> level)
    {
        if (level.Exists(visit => visit.Traffic.Timing is null || visit.LatestArrival > Math.Min(clocks.Lifetime, Time.Horizon / 8)
                || visit.Traffic.Timing.Priority != level[0].Traffic.Timing!.Priority)
            || CleanWindows(level[0].Priority) is not { } windows
            || Messages(level, windows.IsAlwaysOpen ? 1 : windows.Cycle) is not { } messages)
        {
            return null;
        }
        var dues = level.ToDictionary(visit => visit, _ => 0.0);
        // Two hyperperiods are gone through. If one message finds the server empty in both, all that lies between repeats for ever.
        HashSet<int> fresh = [];
        long free = long.MinValue / 2;
        for (int first = 0, end; first < messages.Count; first = end)
        {
            long until = messages[first].Until;
            for (end = first + 1; end < messages.Count && messages[end].From <= until; end++)
                until = Math.Max(until, messages[end].Until);
            if (free <= messages[first].From)
                fresh.Add(first);
            if ((end == first + 1 ? InOrder(messages[first], free) : InAnyOrder(messages[first..end], until, free)) is not { } freed)
                return null;
            free = freed;
        }
        return fresh.Any(index => fresh.Contains(index + (messages.Count / 2))) && dues.Values.Max() <= clocks.Lifetime ? dues : null;

        long? InOrder(Instance message, long free)
        {
            long ready = free + Error;
            foreach (var frame in message.Frames)
            {
                if (Start(windows, Math.Max(ready, message.Birth + LatestOf(frame)), (long)frame.LeastDelay) is not { } start)
                    return null;
                dues[frame] = Math.Max(dues[frame], start + frame.LeastDelay - message.Birth);
                ready = start + (long)frame.Cost;
            }
            return ready + Error;
        }

        // Messages whose order is open do no worse than one block that waits for the last of them.
        long? InAnyOrder(List<Instance> together, long until, long free)
        {
            var frames = together.SelectMany(message => message.Frames, (message, frame) => (message.Birth, Visit: frame)).ToList();
            long work = frames.Sum(frame => (long)frame.Visit.Cost), length = work - (long)level[0].Rest;
            if (Start(windows, Math.Max(free, until) + Error, length) is not { } start)
                return null;
            foreach (var (birth, visit) in frames)
                dues[visit] = Math.Max(dues[visit], start + length - birth);
            return start + work + Error;
        }
    }

    private static long Gcd(long a, long b) => b == 0 ? a : Gcd(b, a % b);

    private static long BirthOf(Visit visit) => (visit.Traffic.Timing!.Offset % visit.Traffic.Timing.Period) + (long)visit.Traffic.Lead;

    private static long LatestOf(Visit visit) => (long)Math.Max(visit.LatestArrival, visit.EarliestArrival);

    /// <summary>The first start, by the sender's clock, that is inside a window however the port's clock errs.</summary>
    private long? Start(Windows windows, long ready, long length) => windows.Longest < length + (2 * Error) ? null
        : Math.Max(ready - Error, windows.Next(ready - Error, length + (2 * Error)).From) + Error;

    /// <summary>Every message of two hyperperiods, by its earliest arrival; null if they are too many.</summary>
    private List<Instance>? Messages(List<Visit> level, long cycle)
    {
        var flows = level.GroupBy(visit => visit.Traffic.Timing!.Route, (_, frames) => frames.ToArray()).ToList();
        // A route that crosses a port twice has no one order of its frames.
        if (flows.Exists(frames => frames.DistinctBy(frame => frame.Traffic.Timing!.Position).Count() < frames.Length))
            return null;
        foreach (long period in level.Select(visit => visit.Traffic.Timing!.Period))
        {
            if (cycle / Gcd(cycle, period) > Time.Horizon / 8 / period)
                return null;
            cycle *= period / Gcd(cycle, period);
        }
        return level.Sum(visit => (double)cycle / visit.Traffic.Timing!.Period) > MostFrames ? null :
        [
            .. from frames in flows
               let period = frames[0].Traffic.Timing!.Period
               let earliest = (long)frames.Min(frame => frame.EarliestArrival) - Error
               let latest = frames.Max(LatestOf) + Error
               let first = (((BirthOf(frames[0]) + earliest) % period) + period) % period
               from index in Enumerable.Range(0, (int)(2 * cycle / period))
               let start = first + (index * period)
               orderby start
               select new Instance(frames, start - earliest, start, start - earliest + latest),
        ];
    }

    /// <summary>When a priority's gate is open and no other priority can be on the link; null if more than gates can hold it up.</summary>
    private Windows? CleanWindows(int priority)
    {
        if (clean.TryGetValue(priority, out var windows))
            return windows;
        var others = server.Visits.Select(visit => visit.Priority).Distinct().Where(other => other != priority).ToList();
        return clean[priority] = server.Config.IdleSlopes?.ContainsKey(priority) == true || server.CanBeCut(priority) ? null
            : server.Config.Gates is { } gates ? gates[priority].Minus(others.Select(server.Gates.Occupied))
            : others.Count == 0 ? Windows.Always : null;
    }

    /// <summary>One message, when it is born, and the readings of the port's clock between which its frames arrive.</summary>
    private readonly record struct Instance(Visit[] Frames, long Birth, long From, long Until);
}
