using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>A time in which a queue's frames did not have the port, so that its credit rose, or stood still.</summary>
/// <param name="From">When it began. Since the span before, credit has fallen in a straight line.</param>
/// <param name="Until">When it ended.</param>
/// <param name="Bits">The credit at its start.</param>
/// <param name="ZeroAt">From when on the credit was not negative.</param>
/// <param name="IsIdle">Whether the queue was empty, so that it kept no credit above zero.</param>
internal readonly record struct CreditSpan(long From, long Until, double Bits, long ZeroAt, bool IsIdle);

/// <summary>
/// The credit of one queue, after IEEE 802.1Qav. It is exact, in bits times 10¹², and is worked out only when a frame comes or goes.
/// </summary>
internal sealed class CreditShaper(BitRate idleSlope, BitRate linkRate, Gate gate, Action<CreditSpan>? watch)
{
    private readonly long rise = idleSlope.BitsPerSecond, fall = linkRate.BitsPerSecond - idleSlope.BitsPerSecond;

    // The credit at `since`, which lies ahead while a frame has the port.
    private Int128 credit;
    private long since;
    private bool isInterrupted;

    /// <summary>From when on the credit is not negative, unless the queue sends first.</summary>
    public long ZeroAt { get; private set; }

    /// <summary>A frame has come to the empty queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wake(long time)
    {
        if (time < since || isInterrupted)
            return;
        if (time < ZeroAt)
        {
            Rise(time, isIdle: true);
            return;
        }
        watch?.Invoke(Span(time, isIdle: true));
        (credit, since) = (0, time);
    }

    /// <summary>A frame, or a piece of one, has the port until its gap ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Occupy(long from, long until)
    {
        Rise(from, isIdle: false);
        isInterrupted = false;
        FallUntil(until);
    }

    /// <summary>The frame gives the port up sooner than it said, and its rest waits.</summary>
    public void Interrupt(long until)
    {
        isInterrupted = true;
        FallUntil(until);
    }

    /// <summary>Starts again from no credit, as after a crash.</summary>
    public void Restart(long time, bool isIdle)
    {
        if (time < since)
            FallUntil(time);
        watch?.Invoke(Span(time, isIdle && !isInterrupted));
        (credit, since, ZeroAt, isInterrupted) = (0, time, time, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rise(long time, bool isIdle)
    {
        watch?.Invoke(Span(time, isIdle));
        (credit, since) = (credit + Math.BigMul(rise, gate.OpenBetween(since, time)), time);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FallUntil(long time)
    {
        (credit, since) = (credit - Math.BigMul(fall, time - since), time);
        // No debt is more than the largest frame, which fits 64 bits.
        ZeroAt = Int128.IsNegative(credit) ? gate.WhenOpenFor(since, (rise - 1 - (long)credit) / rise) : since;
    }

    private CreditSpan Span(long until, bool isIdle) => new(since, until, (double)credit / Time.PerSecond, ZeroAt, isIdle);
}
