namespace TrainNetLab;

/// <summary>
/// The time that periodic windows deny to a queue, as the arrival curve of a higher priority that would deny as much. The worst backlog
/// starts as a window ends, so the curve is the upper envelope of a staircase for each window.
/// </summary>
internal static class ShutCurve
{
    /// <summary>The staircase is exact for about this many windows, and at least one cycle. From there on it is the line over it.</summary>
    private const int ExactWindows = 48;

    /// <summary>With more windows in a cycle, it is the line from the start.</summary>
    private const int MostWindows = 300;

    /// <param name="usable">The windows.</param>
    /// <param name="lost">How much earlier than a window's end a backlog may start and still get nothing of it.</param>
    /// <param name="speed">How fast the clock runs that the windows follow.</param>
    /// <returns>Null if they never open.</returns>
    public static ArrivalCurve? Of(Windows usable, double lost, double speed)
    {
        if (usable.OpenTime == 0)
            return null;
        if (usable.IsAlwaysOpen)
            return ArrivalCurve.Line(lost, 0);
        var spans = usable.Spans.ToList();
        int count = spans.Count, cycles = count > MostWindows ? 0 : Math.Max(1, ExactWindows / count);
        double[] open = [.. spans.Select(span => (span.Until - span.From) / speed)];
        double[] shutBefore =
            [.. spans.Select((span, i) => (span.From - (i > 0 ? spans[i - 1].Until : spans[^1].Until - usable.Cycle)) / speed)];

        List<(double Served, double Shut)> steps = [];
        for (int first = 0; first < count && cycles > 0; first++)
        {
            double served = 0, shut = lost;
            for (int i = first; i < first + (cycles * count); served += open[i++ % count])
                steps.Add((served, shut += shutBefore[i % count]));
        }
        List<ArrivalCurve.Change> changes = [];
        double reached = 0;
        foreach (var (served, shut) in steps.OrderBy(step => step.Served).ThenByDescending(step => step.Shut))
        {
            if (shut > reached)
                changes.Add(new(served + reached, shut - reached, 0));
            reached = Math.Max(reached, shut);
        }

        // The line: the most by which any run of shut times outweighs its share of the windows between them.
        double share = (double)usable.OpenTime / usable.Cycle, ahead = 0, most = 0;
        for (int i = 0; i < 2 * count; i++)
        {
            most = Math.Max(most, ahead += shutBefore[i % count]);
            ahead = Math.Max(0, ahead - (open[i % count] * (1 - share) / share));
        }
        double at = (cycles * open.Sum()) + reached;
        changes.Add(new(at, ((most + lost) * share) + (at * (1 - share)) - reached, 1 - share));
        return ArrivalCurve.Of(changes);
    }
}
