namespace TrainNetLab;

/// <summary>
/// What became of a flow, or of one kind of built-in traffic. Counts are messages times destinations (for TCP, data segments;
/// for a control loop, cycles), summed over replications.
/// </summary>
public sealed class FlowResult
{
    internal FlowResult()
    {
    }

    /// <summary>The flow's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>How many were sent in the counted time.</summary>
    public long Sent { get; internal init; }

    /// <summary>How many more were due while their source was down. Each misses its deadline.</summary>
    public long NotSent { get; internal init; }

    /// <summary>How many of those sent arrived.</summary>
    public long Received { get; internal init; }

    /// <summary>How many of those sent were lost.</summary>
    public long Dropped { get; internal init; }

    /// <summary>The losses by cause. A control loop has none of its own: see its samples and commands.</summary>
    public IReadOnlyDictionary<DropCause, long> Drops { get; internal init; } = null!;

    /// <summary>The flow's deadline, if it has one.</summary>
    public Time? Deadline { get; internal init; }

    /// <summary>How many arrived after the deadline.</summary>
    public long Late { get; internal init; }

    /// <summary>The payload delivered between the warm-up and the end of the duration, over that time.</summary>
    public double ThroughputMbps { get; internal init; }

    /// <summary>The delays of all replications together; null if nothing arrived.</summary>
    public DelayDistribution? Delay { get; internal init; }

    /// <summary>Each replication's mean delay, in µs.</summary>
    public Estimate MeanDelay { get; internal init; } = null!;

    /// <summary>Each replication's largest delay, in µs.</summary>
    public Estimate MaxDelay { get; internal init; } = null!;

    /// <summary>The longest time between two deliveries at one destination, in any replication; null if none had two.</summary>
    public Time? LongestGap { get; internal set; }

    /// <summary>Each replication's longest gap, in µs.</summary>
    public Estimate MaxGap { get; internal set; } = new([]);

    /// <summary>What became of it at each destination. Empty for built-in traffic.</summary>
    public IReadOnlyList<DestinationResult> Destinations { get; internal set; } = [];

    /// <summary>How many were dropped or not sent, by their time of birth, in all replications. Spans with none are left out.</summary>
    public IReadOnlyList<(Time From, Time Until, long Count)> LossOverTime { get; internal set; } = [];

    /// <summary>For a TCP transfer, the time from its first SYN to its last byte, in ms; NaN where it did not end in time.</summary>
    public Estimate? CompletionTime { get; internal init; }

    internal Series Series { get; init; } = null!;

    internal SeriesKind Kind => Series.Kind;

    /// <summary>How many were late, lost or not sent, if the flow has a deadline.</summary>
    internal long Missed => Deadline is null ? 0 : Late + Dropped + NotSent;

    /// <summary>A flow that sent nothing has not shown that it meets its deadline.</summary>
    internal bool MeetsDeadline => Deadline is null || (Sent > 0 && Missed == 0);

    /// <summary>What a reader of its delays alone would not know.</summary>
    internal string? Warning => Series.IsShared && Deadline is null ? null : FormattableString.Invariant(this switch
    {
        { NotSent: > 0 } => $"{NotSent:N0} of the messages of {Name} were due while its source was down, and were not sent.",
        { Sent: 0, Deadline: not null } => $"{Name} sent nothing in the counted time, so it has not been shown to meet its deadline.",
        { Sent: > 0, Received: 0 } => $"Nothing of {Name} arrived, so it has no delays.",
        _ when Destinations.FirstOrDefault(one => one.SilentAtEnd > (one.LongestGap ?? Time.Zero)) is { } silent =>
            $"{Name} was still cut off from {silent.Node} when the run ended, after {silent.SilentAtEnd}. Its longest gap leaves that out.",
        _ => (FormattableString)$"",
    }) is [_, ..] text ? text : null;

    /// <summary>The delays by time of birth, in bins of <see cref="BinWidth"/>. Empty bins are left out.</summary>
    internal IReadOnlyList<(Time From, TimeBin Delays)> Timeline { get; init; } = [];

    internal Time BinWidth { get; init; }

    /// <summary>What became of it at one destination: <c>result["alarm"]["cab"]</c>.</summary>
    public DestinationResult this[string destination] => Destinations.FirstOrDefault(one => one.Node == destination)
        ?? throw new InputException(Destinations.Count == 0
            ? $"{Name} is built-in traffic, which is not counted by destination. Its Samples name them."
            : $"{Name} has no destination \"{destination}\". {Spelling.Suggest(destination, Destinations.Select(one => one.Node))}");

    /// <summary>The flow as a table of one row.</summary>
    public override string ToString() => ResultTables.Flows(Name, [this]).ToString();
}
