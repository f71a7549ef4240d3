namespace TrainNetLab;

/// <summary>Sets of times that repeat with one cycle.</summary>
internal static class WindowAlgebra
{
    /// <summary>The union of some spans, which may start anywhere. An empty span counts for nothing.</summary>
    public static Windows Join(IEnumerable<(long From, long Until)> spans, long cycle)
    {
        var folded =
            from span in spans
            where span.Until > span.From
            let start = ((span.From % cycle) + cycle) % cycle
            let until = start + Math.Min(cycle, span.Until - span.From)
            from part in until <= cycle ? [(start, until)] : new (long From, long Until)[] { (start, cycle), (0, until - cycle) }
            orderby part.From
            select part;
        List<(long Length, bool IsOpen)> entries = [];
        long reach = 0;
        foreach (var (from, until) in folded)
        {
            entries.AddRange([(from - reach, false), (until - Math.Max(from, reach), true)]);
            reach = Math.Max(reach, until);
        }
        return new Windows(entries.Append((Length: cycle - reach, IsOpen: false)).Where(entry => entry.Length > 0), 0);
    }

    /// <summary>Each window with its start and end moved later. A gate that never shuts has neither.</summary>
    public static Windows Moved(this Windows windows, long start, long end) =>
        windows.IsAlwaysOpen ? windows : Join(windows.Spans.Select(span => (span.From + start, span.Until + end)), windows.Cycle);

    public static Windows Minus(this Windows windows, params IEnumerable<Windows> others) =>
        Join(others.Append(windows.Inverse()).SelectMany(other => other.Spans), windows.Cycle).Inverse();

    public static bool Overlaps(this Windows windows, Windows other) => windows.Minus(other).OpenTime < windows.OpenTime;

    public static Windows Inverse(this Windows windows)
    {
        var spans = windows.Spans.ToList();
        return Join(spans.Count == 0 ? [(0, windows.Cycle)] : spans.Select((span, i) =>
            (span.Until, i + 1 < spans.Count ? spans[i + 1].From : spans[0].From + windows.Cycle)), windows.Cycle);
    }
}
