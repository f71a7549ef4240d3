namespace TrainNetLab;

/// <summary>The length of a queue over time: each step is an instant, and how many frames wait from then on.</summary>
internal static class QueueSteps
{
    /// <summary>The steps in a span, given when each frame waited. Before the first, the queue is empty.</summary>
    public static List<(long At, int Frames)> Of(IEnumerable<(long From, long Until)> waits, long from, long until)
    {
        List<(long At, int Change)> edges = [];
        foreach (var wait in waits)
            edges.AddRange((Math.Max(wait.From, from), 1), (wait.Until, -1));
        edges.Sort();
        List<(long At, int Frames)> steps = [];
        int frames = 0;
        foreach (var (at, change) in edges.TakeWhile(edge => edge.At < until))
        {
            frames += change;
            if (steps.Count > 0 && steps[^1].At == at)
                steps[^1] = (at, frames);
            else
                steps.Add((at, frames));
        }
        return steps;
    }

    /// <summary>Fewer steps: one for each bin of time, with the most frames that waited in it.</summary>
    public static IEnumerable<(long At, int Frames)> Peaks(List<(long At, int Frames)> steps, long from, long bin)
    {
        int frames = 0;
        for (int next = 0; next < steps.Count; from += bin)
        {
            int peak = steps[next].At == from ? 0 : frames;
            for (; next < steps.Count && steps[next].At < from + bin; next++)
                peak = Math.Max(peak, frames = steps[next].Frames);
            yield return (from, peak);
        }
        yield return (from, frames);
    }
}
