namespace TrainNetLab.Wayside;

/// <summary>A system's capacity and delay, beside the figures that Endo and others measured on their prototype.</summary>
public sealed class LcFcCapacityResult : IResult
{
    private readonly LcFcSystem system;

    internal LcFcCapacityResult(LcFcCapacity experiment, IReadOnlyList<CapacityOutcome> runs, RunTotals totals)
    {
        (Name, system, Fingerprint) = (experiment.Name, experiment.System, totals.Fingerprint);
        Down = new Estimate(runs.Select(run => run.FramesDownASecond * KilobitsAFrame), "kbps");
        Up = new Estimate(runs.Select(run => run.FramesUpASecond * KilobitsAFrame), "kbps");
        MaxCommandDelay = new Estimate(runs.Select(run => LcFcResult.Milliseconds(run.LongestDown)), "ms");
        MaxFeedbackDelay = new Estimate(runs.Select(run => LcFcResult.Milliseconds(run.LongestUp)), "ms");
    }

    /// <summary>The experiment's name.</summary>
    public string Name { get; }

    /// <summary>The most UDP data that the LC can broadcast.</summary>
    public Estimate Down { get; }

    /// <summary>The most UDP data that one FC can send.</summary>
    public Estimate Up { get; }

    /// <inheritdoc cref="LcFcResult.MaxCommandDelay"/>
    public Estimate MaxCommandDelay { get; }

    /// <inheritdoc cref="LcFcResult.MaxFeedbackDelay"/>
    public Estimate MaxFeedbackDelay { get; }

    /// <inheritdoc/>
    public string Fingerprint { get; }

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        new Table(
            $"{Name}: {system.Devices} field controllers, beside the paper",
            ["Quantity", "Paper", "Lab", "In the lab it is"],
            [
                ["Rate down (kbps)", 100_000, Whole(system.Pon.Rate.BitsPerSecond / 1e3), "an input"],
                ["Rate up, each FC (kbps)", 3_000, Whole(system.Pon.Upstream.BitsPerSecond / 1e3), "an input"],
                ["Cycle (ms)", 200, system.Settings.Cycle.TotalMilliseconds, "an input"],
                ["UDP data in a frame (B)", null, system.Payload.Bytes, "an input, assumed"],
                ["Round of time slots (µs)", null, Whole(system.Pon.Round.TotalMicroseconds), "an input, assumed"],
                ["Capacity down (kbps)", 79_591, Whole(Down.Mean), "simulated"],
                ["Capacity up (kbps)", 2_268, Whole(Up.Mean), "simulated"],
                ["Frames down in a cycle", 10_000, Whole(FramesACycle(Down)), "simulated"],
                ["Frames up in a cycle", 300, Whole(FramesACycle(Up)), "simulated"],
                ["Longest delay down (µs)", null, Whole(MaxCommandDelay.Values.Max() * 1e3), "simulated"],
                ["Longest delay up (µs)", 5_293, Whole(MaxFeedbackDelay.Values.Max() * 1e3), "simulated"],
            ])
        {
            Notes =
            [
                "The paper's frame counts are round figures, and it gives the delay down as \"nothing\".",
                "The simulated figures follow from the two assumed inputs, so their nearness to the paper's validates nothing.",
                .. Warnings.Select(warning => $"Warning: {warning}"),
            ],
        },
    ];

    internal IEnumerable<string> Warnings => system.Faults.Count == 0
        ? []
        : ["The capacities are those of a sound PON. The system's faults bear only on the delays, "
            + "from which struck frames are left out."];

    private double KilobitsAFrame => system.Payload.Bytes * 8 / 1e3;

    /// <summary>The comparison as a plain table.</summary>
    public override string ToString() => Tables[0].ToString();

    private static long? Whole(double value) => double.IsFinite(value) ? (long)Math.Round(value) : null;

    private double FramesACycle(Estimate capacity) => capacity.Mean / KilobitsAFrame * system.Settings.Cycle.TotalSeconds;
}
