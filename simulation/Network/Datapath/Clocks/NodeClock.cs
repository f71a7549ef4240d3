namespace TrainNetLab;

/// <summary>
/// A node's clock in one run, as a function of true time in picoseconds. It costs no events. A correction sets it to its grandmaster's
/// reading. It never runs back: if it was ahead, it stands still until it is right.
/// </summary>
internal sealed class NodeClock
{
    private readonly List<Stretch> stretches;
    private readonly Func<long, long?>? hear;
    private readonly long pace, interval;
    private long nextCorrection;

    /// <param name="config">Its settings.</param>
    /// <param name="hear">The grandmaster's reading at an instant, or null if it is not heard then. Null for a clock that runs
    /// free.</param>
    public NodeClock(ClockConfig config, Func<long, long?>? hear)
    {
        (this.hear, pace, interval) = (hear, ClockDrift.Billion + config.Drift.PartsPerBillion, config.SyncInterval.Picoseconds);
        stretches = [new Stretch(0, config.Offset.Picoseconds, long.MinValue)];
        nextCorrection = hear is null ? Calendar.Never : interval;
    }

    /// <summary>What it shows at a true instant.</summary>
    public long Read(long time)
    {
        while (nextCorrection <= time)
            Correct();
        return Read(Last(time, static (stretch, time) => stretch.Start <= time), time);
    }

    /// <summary>The first true instant, from zero on, at which it has reached a reading.</summary>
    public long When(long reading)
    {
        while (nextCorrection != Calendar.Never && Read(stretches[^1], nextCorrection - 1) < reading)
            Correct();
        var stretch = Last(reading, static (stretch, reading) => stretch.HighestBefore < reading);
        return stretch.Start + (long)((Math.BigMul(Math.Max(0, reading - stretch.Reading), ClockDrift.Billion) + pace - 1) / pace);
    }

    private long Read(Stretch stretch, long time) =>
        Math.Max(stretch.HighestBefore, stretch.Reading + (long)(Math.BigMul(time - stretch.Start, pace) / ClockDrift.Billion));

    /// <summary>Works out the next correction. A queue that takes days to drain sees no more of them than a run may hold.</summary>
    private void Correct()
    {
        long time = nextCorrection;
        if (hear!(time) is { } reading)
            stretches.Add(new Stretch(time, reading, Read(stretches[^1], time - 1)));
        nextCorrection = time / interval > ClockRules.MostCorrections || time > Time.Horizon ? Calendar.Never : time + interval;
    }

    /// <summary>The last stretch that passes a test which only the first ones pass.</summary>
    private Stretch Last(long value, Func<Stretch, long, bool> passes)
    {
        int low = 0, high = stretches.Count - 1;
        if (passes(stretches[high], value))
            return stretches[high];
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = passes(stretches[middle], value) ? (middle, high) : (low, middle - 1);
        }
        return stretches[low];
    }

    /// <summary>
    /// The time from one correction to the next: its true start, the reading that was set, and the last one shown before.
    /// </summary>
    private readonly record struct Stretch(long Start, long Reading, long HighestBefore);
}
