using System.Numerics;

namespace TrainNetLab;

/// <summary>
/// Measures how long train-wide traffic stops: for each pushed telegram and each other consist that it is for, the time from the first
/// that no subscriber there took to the next that one did. Time in which the two consists are not coupled does not count.
/// </summary>
internal sealed class TrafficStops
{
    private readonly long warmup, duration;
    private readonly List<Way> ways = [];

    /// <summary>For each route that is measured, the way to each destination; null within its own consist.</summary>
    private readonly Way?[]?[] waysOf;

    private long longest;

    public TrafficStops(BackboneLayout layout, ScenarioRun run)
    {
        (warmup, duration) = (run.Plan.Scenario.Warmup.Picoseconds, run.Engine.Duration);
        waysOf = new Way?[run.Plan.Routes.Length][];
        Dictionary<(int Series, int Consist), Way> known = [];
        foreach (var (index, route) in run.Plan.Routes.Index())
        {
            if (route.Flow is { Trdp.Type: TrdpType.Pd, Variant: not null })
                waysOf[index] = [.. route.Destinations.Select(node => WayOf(index, route, ConsistOf(route.Source), ConsistOf(node)))];
        }

        int ConsistOf(int node) => BitOperations.TrailingZeroCount(layout.Zones[node]);

        Way? WayOf(int index, Route route, int from, int to)
        {
            if (from == to || Math.Max(from, to) >= layout.Formation.Consists)
                return null;
            if (known.TryGetValue((route.Series, to), out var way))
                return way;
            var couplers = Enumerable.Range(Math.Min(from, to) + 1, Math.Abs(from - to));
            var apart = new Downtime(couplers.SelectMany(consist => layout.Formation.Uncoupled(consist).Spans));
            ways.Add(new Way(route.Flow.Period!.Value.Picoseconds, apart) { Due = run.Sources.Offsets[index] });
            return known[(route.Series, to)] = ways[^1];
        }
    }

    public void Taken(int route, int destination, long born)
    {
        if (waysOf[route]?[destination] is not { } way)
            return;
        // Clocks can move a telegram a little, and only a whole one that is missing counts.
        if (born - way.Due > way.Cycle / 2)
            Note(way, born);
        way.Due = Math.Max(way.Due, born + way.Cycle);
    }

    /// <summary>The longest stop, once the run has ended; null if no telegram is pushed from one consist to another.</summary>
    public long? Finish()
    {
        ways.ForEach(way => Note(way, duration));
        return ways.Count == 0 ? null : longest;
    }

    private void Note(Way way, long until)
    {
        long from = Math.Max(way.Due, warmup);
        foreach (var apart in way.Apart.Spans.Where(span => span.From < until))
        {
            longest = Math.Max(longest, apart.From - from);
            from = Math.Max(from, apart.Until);
        }
        longest = Math.Max(longest, until - from);
    }

    private sealed record Way(long Cycle, Downtime Apart)
    {
        /// <summary>When the telegram after the last that was taken is sent.</summary>
        public long Due { get; set; }
    }
}
