namespace TrainNetLab;

/// <summary>
/// The seam for a setting that brings a network or a behaviour of its own. It adds its nodes and flows here. What it returns starts its
/// behaviour in each run and writes its section of the result: see <c>IRunnablePart</c>.
/// </summary>
internal interface IScenarioPart
{
    /// <summary>A few words for the scenario's one-line description.</summary>
    string Summary { get; }

    /// <summary>Checks the settings, and adds what they stand for. Null if the review then holds problems.</summary>
    IPlannedPart? AddTo(NetworkLayout layout, Scenario scenario, Review review);

    /// <summary>What must be said under a table that sets these scenarios side by side. Each has a part of this kind.</summary>
    IEnumerable<string> NotesOn(IReadOnlyList<Scenario> study) => [];
}

/// <summary>A part as it was laid out. All runs of a scenario share it, and none changes it.</summary>
internal interface IPlannedPart
{
    /// <summary>What can run but is probably not meant.</summary>
    IEnumerable<string> Warnings { get; }

    /// <summary>The routes that it has laid out and leaves unused, as long as only the permanent faults are there.</summary>
    IEnumerable<int> IdleRoutes(Plan plan) => [];

    /// <summary>What the bounds take for granted, given the bound of each row of the results; null where it has none.</summary>
    IEnumerable<string> NotesOnBounds(IReadOnlyDictionary<string, Time?> bounds) => [];
}

/// <summary>All that a scenario consists of: first what its parts add, then its own. A flow's index is also its route's.</summary>
internal sealed class NetworkLayout
{
    public List<Node> Nodes { get; } = [];

    public List<Link> Links { get; } = [];

    public List<Flow> Flows { get; } = [];

    /// <summary>The rows of the results that several flows share.</summary>
    public List<Series> Series { get; } = [];

    public List<ControlLoop> Loops { get; } = [];

    /// <summary>The nodes that failed before the run.</summary>
    public List<string> FailedNodes { get; } = [];

    /// <summary>Whether a part has laid out the scenario's own flows.</summary>
    public bool HasOwnFlows { get; set; }

    /// <summary>Adds a flow, and returns its index.</summary>
    public int Add(Flow flow)
    {
        Flows.Add(flow);
        return Flows.Count - 1;
    }
}

/// <summary>One row of the results.</summary>
internal sealed record Series(string Name, Time? Deadline, SeriesKind Kind = SeriesKind.Messages)
{
    /// <summary>Whether it sums up several flows of a scenario part.</summary>
    public bool IsShared { get; init; }

    /// <summary>For control loops and transfers, the rows in which their frames count.</summary>
    public IReadOnlyList<string> Legs { get; init; } = [];
}

internal enum SeriesKind
{
    /// <summary>Messages, or TCP segments, from birth to arrival.</summary>
    Messages,

    /// <summary>A control loop's cycles, from the sampling instant to the command's arrival.</summary>
    Loop,

    /// <summary>TCP transfers, from the first SYN to the last byte.</summary>
    Transfers,

    /// <summary>A recovery protocol's own frames.</summary>
    Control,
}

/// <summary>Sensors that sample together, and an actuator. A server sends the command when a cycle's last sample has reached it.</summary>
/// <param name="Series">The name of the row in which its cycles count.</param>
/// <param name="Period">The sampling period.</param>
/// <param name="Processing">A server's time from the last sample to the command.</param>
/// <param name="Branches">One for each server that is sent the samples.</param>
internal sealed record ControlLoop(string Series, Time Period, Time Processing, IReadOnlyList<LoopBranch> Branches)
{
    /// <summary>What to say if no branch has a command.</summary>
    public string WhyOpen { get; init; } = "No server is left to send its commands.";
}

/// <summary>A loop's way through one server.</summary>
/// <param name="Samples">The flow from each sensor.</param>
/// <param name="Command">The flow to the actuator, which has no period of its own; null if this server never commands it.</param>
internal sealed record LoopBranch(IReadOnlyList<int> Samples, int? Command);
