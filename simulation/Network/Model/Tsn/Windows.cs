using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// The times at which a gate is open, which repeat for ever in both directions. All answers take arithmetic, and no events.
/// </summary>
internal sealed class Windows
{
    /// <summary>The end of a window that never shuts.</summary>
    public const long Forever = long.MaxValue;

    // Times within the cycle count from `origin`, at which the gate opens. No window then runs over the cycle's end.
    private readonly (long From, long Until, long OpenBefore)[] windows;
    private readonly long origin;

    /// <summary>Joins the open ones of a cycle's entries, the first of which starts at an offset.</summary>
    public Windows(IEnumerable<(long Length, bool IsOpen)> entries, long offset)
    {
        List<(long From, long Until)> spans = [];
        foreach (var (length, isOpen) in entries)
        {
            if (isOpen && spans.Count > 0 && spans[^1].Until == Cycle)
                spans[^1] = (spans[^1].From, Cycle + length);
            else if (isOpen)
                spans.Add((Cycle, Cycle + length));
            Cycle += length;
        }
        if (spans is [(0, var wraps), .., var last] && last.Until == Cycle)
            spans = [.. spans[1..^1], (last.From, Cycle + wraps)];
        long first = spans.FirstOrDefault().From;
        (origin, windows) = ((offset + first) % Cycle, new (long, long, long)[spans.Count]);
        foreach (var (index, (from, until)) in spans.Index())
        {
            windows[index] = (from - first, until - first, OpenTime);
            (OpenTime, Longest) = (OpenTime + until - from, Math.Max(Longest, until - from));
        }
        Longest = IsAlwaysOpen ? Forever : Longest;
    }

    /// <summary>A gate that never shuts.</summary>
    public static Windows Always { get; } = new([(1, true)], 0);

    public long Cycle { get; }

    /// <summary>How long the gate is open in each cycle.</summary>
    public long OpenTime { get; }

    /// <summary>The longest time for which it stays open: zero if it never opens, and <see cref="Forever"/> if it never shuts.</summary>
    public long Longest { get; }

    public bool IsAlwaysOpen => OpenTime == Cycle;

    /// <summary>One cycle's windows, in order. The first starts within the first cycle after time zero.</summary>
    public IEnumerable<(long From, long Until)> Spans => windows.Select(window => (origin + window.From, origin + window.Until));

    /// <summary>
    /// The first window that is open for a length of time from an instant on. The length is positive, and at most <see cref="Longest"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (long From, long Until) Next(long time, long length)
    {
        if (IsAlwaysOpen)
            return (long.MinValue, Forever);
        long phase = Split(time - origin, Cycle).Left, start = time - phase;
        if (windows is [var only])
        {
            start += Branchless.IfLess(only.Until - phase, length) & Cycle;
            return (start, start + only.Until);
        }
        for (int index = BegunBy(phase); ; index++)
        {
            if (index == windows.Length)
                (index, start) = (0, start + Cycle);
            var (from, until) = (start + windows[index].From, start + windows[index].Until);
            if (until - Math.Max(from, time) >= length)
                return (from, until);
        }
    }

    /// <summary>A clock that runs only while the gate is open. Only differences between its readings mean anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long OpenBy(long time)
    {
        if (IsAlwaysOpen)
            return time;
        var (cycles, phase) = Split(time - origin, Cycle);
        var (from, until, before) = windows[BegunBy(phase)];
        return (cycles * OpenTime) + before + Math.Min(phase, until) - from;
    }

    /// <summary>The first instant at which <see cref="OpenBy"/> reaches a reading; <paramref name="latest"/> if that is later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long WhenOpenBy(long reading, long latest)
    {
        if (IsAlwaysOpen)
            return Math.Min(reading, latest);
        var (cycles, rest) = Split(reading - 1, OpenTime);
        if (cycles > latest / Cycle)
            return latest;
        int index = windows.Length - 1;
        while (windows[index].OpenBefore > rest)
            index--;
        return Math.Min(origin + (cycles * Cycle) + windows[index].From + rest - windows[index].OpenBefore + 1, latest);
    }

    /// <summary>Division that rounds down, for times before the origin too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (long Wholes, long Left) Split(long value, long unit) =>
        Math.DivRem(value, unit) is var (wholes, rest) && rest >= 0 ? (wholes, rest) : (wholes - 1, rest + unit);

    /// <summary>The last window that has opened by a time within the cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BegunBy(long phase)
    {
        int low = 0;
        for (int left = windows.Length; left > 1; left -= left / 2)
            low += (left / 2) & ~(int)Branchless.IfLess(phase, windows[low + (left / 2)].From);
        return low;
    }
}
