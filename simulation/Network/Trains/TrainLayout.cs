namespace TrainNetLab;

/// <summary>What each of a train's flows is to the train. A flow's index is also its route's.</summary>
/// <param name="Train">The settings.</param>
internal sealed record TrainLayout(Train Train) : IRunnablePart
{
    public const string IntermediateSwitch = "IS", Watchdogs = "watchdogs", Video = "video", Cameras = "cameras", Passengers = "passengers";

    public static IEnumerable<string> OtherSeries => [Watchdogs, Video, Cameras, Passengers];

    /// <summary>The names of the train's rows of the results.</summary>
    public HashSet<string> Series { get; } = [];

    public List<TrainLoop> Loops { get; } = [];

    public List<(int Flow, int From, int To)> WatchdogFlows { get; } = [];

    public List<(int Flow, int Wagon)> VideoFlows { get; } = [];

    /// <summary>A TCP flow from each laptop to its entertainment server.</summary>
    public List<(int Flow, int Wagon)> LaptopFlows { get; } = [];

    public IEnumerable<string> Warnings => PassengerLoad.Warnings(Train);

    public static string MainSwitch(int wagon) => $"MS{wagon + 1}";

    public static string Samples(string group) => $"{group} samples";

    public static string Commands(string group) => $"{group} commands";

    /// <summary>The copies that go to servers which are not in charge.</summary>
    public static string SpareSamples(string group) => $"{group} spare samples";

    public static IEnumerable<string> SeriesOf(string group) => [group, Samples(group), Commands(group), SpareSamples(group)];

    public IPartRun Start(ScenarioRun run) => new TrainRun(run, this);

    public ISectionBuilder NewSection(Plan plan) => new TrainTotals(plan, this);

    /// <summary>Two watchdogs arrive at most a period and one's longest delay apart.</summary>
    public IEnumerable<string> NotesOnBounds(IReadOnlyDictionary<string, Time?> bounds) =>
        bounds.TryGetValue(Watchdogs, out var delay) && !(delay + Train.Watchdog.Period < Train.Watchdog.Silence)
            ? ["A watchdog can be late enough to cause a false takeover, whose traffic and lost commands these bounds leave out. "
                + "A control-priority can rule that out."]
            : [];
}

/// <summary>One actuator of a train, and its sensors.</summary>
/// <param name="Wagon">Its wagon, from 0.</param>
/// <param name="Group">Its group, after which its series is named.</param>
/// <param name="Actuator">The actuator's name.</param>
/// <param name="Branches">One for each server that may be sent the samples, as <see cref="Failover"/> numbers it.</param>
internal sealed record TrainLoop(int Wagon, ControlGroup Group, string Actuator, IReadOnlyList<(int Server, LoopBranch Flows)> Branches);
