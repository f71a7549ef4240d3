namespace TrainNetLab.Wayside;

/// <summary>What one run of a safety connection gave.</summary>
/// <param name="Streams">The data that flowed out, then any that flowed back.</param>
/// <param name="Bytes">The sizes of all frames that left its ends.</param>
/// <param name="SwitchOvers">How often a standby system, or RSSP-2's other link, took over.</param>
internal sealed record ConnectionOutcome(IReadOnlyList<StreamOutcome> Streams, long Bytes, long SwitchOvers);

/// <summary>What one run gave for one direction, in the counted time.</summary>
internal sealed record StreamOutcome
{
    public long Sent { get; set; }

    public long Unsent { get; set; }

    public long Accepted { get; set; }

    public long Trips { get; set; }

    public long FalseTrips { get; set; }

    /// <summary>How many false trips ended with the output live again.</summary>
    public long Recoveries { get; set; }

    public Time Live { get; set; }

    public Time Safe { get; set; }

    /// <summary>The part of <see cref="Safe"/> that followed a false trip, while both ends worked.</summary>
    public Time FalselySafe { get; set; }

    public Time LongestSafe { get; set; }

    public Time LongestGap { get; set; }

    public Time OldestAtDelivery { get; set; }

    public Time OldestInUse { get; set; }

    /// <summary>How long no data had been accepted when the run ended, if that was over two cycles.</summary>
    public Time SilentAtEnd { get; set; }

    public bool EndsLive { get; set; }

    public IReadOnlyList<ErrorCount> Errors { get; init; } = [];

    public Verdicts Verdicts { get; init; } = new([], 0);
}
