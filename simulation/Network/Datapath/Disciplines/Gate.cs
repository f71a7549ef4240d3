using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>A gate in one run: its windows, as its node's clock places them in true time.</summary>
internal readonly struct Gate(Windows windows, NodeClock? nodeClock)
{
    private readonly NodeClock? clock = windows.IsAlwaysOpen ? null : nodeClock;

    /// <summary>The gate of a priority at a port.</summary>
    public static Gate Of(RunContext context, int port, int priority) => Of(context, port, context.Plan.ConfigOf(port).Gates?[priority]);

    /// <summary>What lets a port's preemptable frames onto its link.</summary>
    public static Gate OfRelease(RunContext context, int port) => Of(context, port, context.Plan.ConfigOf(port).Gates?.Released);

    /// <summary>
    /// The first instant from a time on at which something of a length may start, and for how long the gate then stays open. The port
    /// judges that by its own clock. Readings that the clock skips all count for the instant at which it does, so no window is missed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long Start, long Room) FirstFit(long time, long length)
    {
        if (windows.IsAlwaysOpen)
            return (time, Windows.Forever);
        long reading = clock is null ? time : Math.Min(clock.Read(time - 1) + 1, clock.Read(time));
        var (from, until) = windows.Next(reading, length);
        from = Math.Max(from, reading);
        return (clock is null ? from : Math.Max(time, clock.When(from)), until - from);
    }

    /// <summary>The spans of true time in which something of a length may start, from an instant on and without end.</summary>
    public IEnumerable<(long From, long Until)> Starts(long time, long length)
    {
        if (windows.IsAlwaysOpen)
            yield return (time, Calendar.Never);
        for (long reading = Read(time); !windows.IsAlwaysOpen && windows.Longest >= length;)
        {
            (long from, reading) = windows.Next(reading, length);
            yield return (Math.Max(time, When(from)), Math.Max(time, When(reading - length + 1)));
        }
    }

    /// <summary>How long it is open between two instants, by its node's clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long OpenBetween(long from, long until) => from == until ? 0 : windows.OpenBy(Read(until)) - windows.OpenBy(Read(from));

    /// <summary>The first instant by which it has been open for a positive time since another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long WhenOpenFor(long since, long time) => When(windows.WhenOpenBy(windows.OpenBy(Read(since)) + time, OutputPort.LatestStart));

    private static Gate Of(RunContext context, int port, Windows? windows) =>
        windows is null ? new(Windows.Always, null) : new(windows, context.Clocks.Of(context.Plan.Topology.Ports[port].From));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Read(long time) => clock?.Read(time) ?? time;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long When(long reading) => clock?.When(reading) ?? reading;
}
