namespace TrainNetLab.Wayside;

/// <summary>A time during which a cable carries nothing.</summary>
/// <param name="From">When it is cut.</param>
/// <param name="Until">When it is repaired; null for never.</param>
public sealed record Cut(Time From, Time? Until = null)
{
    internal bool Covers(Time now) => From <= now && !(now >= Until);
}

/// <summary>
/// What befalls one of the two ways out of the first module: <c>NetworkConditions.CutAt(1.Seconds())</c>, or
/// <c>new() { Loss = 0.01 }</c>. It applies to that way's first cable, in both directions.
/// </summary>
public sealed record NetworkConditions
{
    /// <summary>The delay that the cable adds.</summary>
    public Time Lag { get; init; }

    /// <summary>The probability that the cable loses a frame.</summary>
    public double Loss { get; init; }

    /// <summary>When the cable is cut.</summary>
    public IReadOnlyList<Cut> Cuts { get; init; } = [];

    /// <summary>Whether the cable keeps its carrier when it is cut, so that MRP and RSTP must wait for a time-out.</summary>
    public bool Silent { get; init; }

    /// <summary>Other traffic on the cable, each way: full-sized frames of priority 0, at random times.</summary>
    public BitRate Load { get; init; }

    internal bool LosesFrames => Cuts.Count > 0 || Loss > 0;

    /// <summary>A cable that is cut once, and perhaps repaired.</summary>
    public static NetworkConditions CutAt(Time from, Time? until = null) => new() { Cuts = [new Cut(from, until)] };

    internal IEnumerable<string> Warnings(Lan lan, Time duration) => Cuts
        .Where(cut => cut.From >= duration)
        .Select(cut => $"Network {lan} is cut at {cut.From}, when the run has ended. Lengthen the duration.");

    internal IEnumerable<Problem> Problems(Lan lan, BitRate rate)
    {
        if (Lag < Time.Zero || Lag > 1.Minutes())
            yield return new Problem($"Network {lan} has a lag of {Lag}. Give 0 s to 1 min.");
        if (Loss is not (>= 0 and <= 1))
            yield return new Problem($"Network {lan} has a loss of {Loss}. Give a probability from 0 to 1, such as 0.01 for 1%.");
        if (Load.BitsPerSecond < 0 || Load.BitsPerSecond > rate.BitsPerSecond)
            yield return new Problem($"Network {lan} has a load of {Load}. Give at most the cable's {rate}.");
        foreach (var cut in Cuts.Where(cut => cut.From < Time.Zero || cut.Until <= cut.From))
            yield return new Problem($"Network {lan} is cut from {cut.From} until {cut.Until}. Start at 0 s or later, and end after that.");
    }
}
