using SimSharp;

namespace TrainNetLab;

/// <summary>The spans in which something is down, sorted and apart. One that never ends lasts until <see cref="Calendar.Never"/>.</summary>
internal sealed class Downtime
{
    private readonly List<(long From, long Until)> spans = [];

    /// <summary>Sorts spans, and joins those that touch.</summary>
    public Downtime(IEnumerable<(long From, long Until)> all)
    {
        foreach (var span in all.Order())
        {
            if (spans.Count > 0 && span.From <= spans[^1].Until)
                spans[^1] = (spans[^1].From, Math.Max(spans[^1].Until, span.Until));
            else
                spans.Add(span);
        }
    }

    public static Downtime None { get; } = new([]);

    public IReadOnlyList<(long From, long Until)> Spans => spans;

    public bool IsDownAt(long time) => NextFailure(time) <= time;

    /// <summary>A process that reports true once a span has lasted <paramref name="lag"/>, and false when such a span ends.</summary>
    public IEnumerable<Event> Follow(Engine engine, Action<bool> report, long lag = 0)
    {
        foreach (var (from, until) in spans.Where(span => span.Until - span.From > lag))
        {
            yield return engine.Wait(new Time(from + lag - engine.Clock));
            report(true);
            yield return engine.Wait(new Time(until - engine.Clock));
            report(false);
        }
    }

    /// <summary>The start of the span that holds a time, or else of the first after it.</summary>
    public long NextFailure(long time) => EndedBy(time) is var ended && ended < spans.Count ? spans[ended].From : Calendar.Never;

    /// <summary>The span that holds a time, or else the last before it.</summary>
    public (long From, long Until)? LatestBegunBy(long time) =>
        EndedBy(time) + (IsDownAt(time) ? 1 : 0) is > 0 and var begun ? spans[begun - 1] : null;

    private int EndedBy(long time)
    {
        int low = 0, high = spans.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = spans[middle].Until <= time ? (middle + 1, high) : (low, middle);
        }
        return low;
    }
}
