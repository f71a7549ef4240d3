namespace TrainNetLab.Wayside;

/// <summary>
/// The lab's addition to SDTv2. A sink's latency monitor starts afresh after each time-out, and then takes late data for fresh.
/// This check remembers the promptest packet ever seen, and so how far any later one has fallen behind. It needs a counter that
/// keeps time.
/// </summary>
internal sealed class SdtAgeCheck(Time cycle, Time timeout)
{
    /// <summary>
    /// The promptest packet itself waited up to a cycle to be sampled; the half allows for its delay, and for rounding.
    /// </summary>
    private const double UnseenCycles = 1.5;

    private (uint Counter, Time Sampled)? promptest;

    public bool IsTooOld(uint counter, Time now)
    {
        var (first, since) = promptest ??= (counter, now);
        double cyclesBehind = ((now - since) / cycle * (1 - (DriftingClock.AllowedPpm / 1e6))) - (int)(counter - first);
        if (cyclesBehind < 0)
            promptest = (counter, now);
        return cyclesBehind + UnseenCycles > timeout / cycle;
    }
}
