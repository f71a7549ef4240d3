namespace TrainNetLab;

/// <summary>What a run says of the train as a whole. A server drives a wagon while it is up and believes itself in charge.</summary>
public sealed class TrainResult : IResultSection
{
    internal TrainResult()
    {
    }

    /// <summary>The servers that were live at the start, such as KiEjS.</summary>
    public string State { get; internal init; } = "";

    /// <summary>How many states this one stands for, by the symmetry of wagons that the scenario treats alike.</summary>
    public double Count { get; internal init; }

    /// <summary>How many wagons had entertainment at the start.</summary>
    public int EntertainedWagons { get; internal init; }

    /// <summary>How many samples, commands and watchdogs were dropped, in all replications.</summary>
    public long ControlDropped { get; internal init; }

    /// <summary>The rate of whole frames into the intermediate switch, without preamble or gap.</summary>
    public double IntermediateSwitchMbps { get; internal init; }

    /// <summary>Each group's whole loops, from the sampling instant to the command's arrival. A dropped cycle is a lost command.</summary>
    public IReadOnlyList<FlowResult> Groups { get; internal init; } = [];

    /// <summary>The passengers' visits of each profile. Their delay is the response time, from the first SYN to the last byte.</summary>
    public IReadOnlyList<FlowResult> Passengers { get; internal init; } = [];

    /// <summary>Each replication's longest time from an outage to the takeover that it caused, in ms; NaN if there was none.</summary>
    public Estimate DetectionTime { get; internal init; } = null!;

    /// <summary>Each replication's time in which some wagon had no driver, in ms.</summary>
    public Estimate UndrivenTime { get; internal init; } = null!;

    /// <summary>Each replication's time in which some wagon had two drivers or more, in ms.</summary>
    public Estimate DoublyDrivenTime { get; internal init; } = null!;

    /// <summary>How often a server took a wagon over with nothing down on the watchdogs' way, in all replications.</summary>
    public long FalseTakeovers { get; internal init; }

    /// <summary>How many commands reached an actuator that already had one for their cycle, in all replications.</summary>
    public long DuplicateCommands { get; internal init; }

    /// <summary>Each actuator's longest time without a new command, in any replication.</summary>
    public IReadOnlyDictionary<string, Time> ActuatorGaps { get; internal init; } = null!;

    /// <summary>Who drove which wagon in the first replication.</summary>
    public IReadOnlyList<DriverSpan> Drivers { get; internal init; } = [];

    /// <summary>The train's tables: its failover, if there were faults or takeovers, and its passengers.</summary>
    public IReadOnlyList<Table> Tables => [TrainTables.Summary(this), .. TrainTables.Of(this)];

    IEnumerable<Table> IResultSection.Tables => TrainTables.Of(this);

    IEnumerable<FlowResult> IResultSection.Rows => Passengers;

    IEnumerable<string> IResultSection.Warnings => FalseTakeovers == 0 ? [] :
    [
        FormattableString.Invariant($"Lost or late watchdogs caused {FalseTakeovers:N0} false {Figures.Noun(FalseTakeovers, "takeover")}. ")
        + "Give the train a control-priority, or its watchdog more misses.",
    ];

    /// <summary>Whether there were faults, or a wagon changed hands without any.</summary>
    internal bool HasFailover { get; init; }

    internal IReadOnlyDictionary<string, Estimate> GroupGaps { get; init; } = null!;

    /// <summary>Each replication's longest time in which an actuator of a group had no new command, in ms.</summary>
    public Estimate LongestGap(string group) => GroupGaps.GetValueOrDefault(group)
        ?? throw new InputException($"The train has no group \"{group}\". {Spelling.Suggest(group, GroupGaps.Keys)}");

    /// <summary>The train's tables as plain text.</summary>
    public override string ToString() => string.Join("\n\n", Tables);

    Table IResultSection.Compare(IReadOnlyList<ScenarioResult> results) => TrainTables.Compare(results);
}

/// <summary>A time in which one server drove one wagon.</summary>
/// <param name="Wagon">The wagon, counted from 1.</param>
/// <param name="Server">The server's name.</param>
/// <param name="From">When it took the wagon.</param>
/// <param name="Until">When it failed or handed the wagon back, or when the run ended.</param>
public sealed record DriverSpan(int Wagon, string Server, Time From, Time Until);
