namespace TrainNetLab.Wayside;

/// <summary>Counts the outcomes of a run's faults. All its observers share one.</summary>
/// <param name="threats">The threats to count; those of a closed network unless given.</param>
internal sealed class Tally(IReadOnlyList<Threat>? threats = null)
{
    private readonly long[][] counts = [.. (threats ?? ThreatNames.OfClosedNetworks).Select(_ => new long[3])];

    public long Unexplained { get; set; }

    /// <summary>Counts a fault under the worst outcome that it has had so far.</summary>
    public void Raise(Injection injection, Outcome outcome)
    {
        if (injection.Outcome >= outcome)
            return;
        long[] row = counts[(int)injection.Fault.Threat];
        if (injection.Outcome is { } before)
            row[(int)before]--;
        row[(int)outcome]++;
        injection.Outcome = outcome;
    }

    public Verdicts ToVerdicts() => new(
        [
            .. counts.Select((row, threat) => new ThreatCount(
                (Threat)threat, row[(int)Outcome.Detected], row[(int)Outcome.Harmless], row[(int)Outcome.Undetected])),
        ],
        Unexplained);
}
