namespace TrainNetLab.Wayside;

/// <summary>
/// A row of axle counter modules in the manner of UniAC2. Neighbours exchange their counts by UniPRP over two networks, and module
/// i + 1 reads section i. By default there are 3 modules, a cycle of 50 ms, and one train in 10 s.
/// </summary>
public sealed record AxleCounter() : ModuleExperiment<AxleCounterResult>("Axle counter", 3, 50.Milliseconds(), 10.Seconds())
{
    /// <summary>The greatest age at which a neighbour's count may be used. In good health it reaches three periods.</summary>
    public Time Timeout { get; init; } = 300.Milliseconds();

    /// <summary>UniPRP's window, in frames.</summary>
    public int Window { get; init; } = 16;

    /// <summary>The trains that pass.</summary>
    public IReadOnlyList<TrainPassage> Trains { get; init; } = [new(1.Seconds())];

    /// <summary>What the channels do to frames. A channel is named by its direction and network: <c>M1-M2 A</c>.</summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>The checks that the safety layer makes.</summary>
    public Defences Defences { get; init; } = Defences.All;

    internal override bool IsRing => false;

    internal override int AllModules => DiagnosticModule;

    /// <summary>The number after the last module's, with which it shares its switches.</summary>
    internal int DiagnosticModule => Modules + 1;

    /// <summary>Runs the first replication, and keeps the frames that arrive at a module.</summary>
    public Capture Capture(int module = 2, CancellationToken cancellation = default)
    {
        Check();
        var network = ModuleNetwork.Of(this);
        return network.Capture(module, () => new AxleRun(this, network, 0).Run(cancellation));
    }

    internal static string ChannelName(int from, int to, object path) => $"M{from}-M{to} {path}";

    internal override Scenario Network() => ModuleNetwork.Of(this).Scenario;

    internal IEnumerable<(int From, int To)> Talks() =>
        [.. Neighbours(), .. Enumerable.Range(1, Modules).Select(module => (module, DiagnosticModule))];

    internal IEnumerable<(int From, int To)> Neighbours() =>
        Enumerable.Range(1, Math.Clamp(Modules, 2, MostModules) - 1).SelectMany(i => new[] { (i, i + 1), (i + 1, i) });

    /// <summary>The spans in which some train is really in a section, sorted and apart.</summary>
    internal List<(Time From, Time Until)> TrainsInside(int section)
    {
        List<(Time From, Time Until)> spans = [];
        foreach (var (from, until) in Trains.Select(train => train.Occupies(section, Modules)).Order())
        {
            if (spans.Count == 0 || from > spans[^1].Until)
                spans.Add((from, until));
            else if (until > spans[^1].Until)
                spans[^1] = (spans[^1].From, until);
        }
        return spans;
    }

    internal override RunOutput Run(int replication, CancellationToken cancellation) =>
        JsonRuns.Measure(() => new AxleRun(this, ModuleNetwork.Of(this), replication).Run(cancellation));

    internal override IResultBuilder<AxleCounterResult> NewResult() =>
        JsonRuns.Merge<AxleOutcome, AxleCounterResult>((runs, totals) => new AxleCounterResult(this, runs, totals));

    internal override Table Compare(IReadOnlyList<AxleCounterResult> results) => AxleCounterResult.Summary(results);

    private protected override IEnumerable<Problem> OwnProblems()
    {
        string[] channels = [.. Neighbours().SelectMany(_ => Enum.GetValues<Lan>(), (pair, lan) => ChannelName(pair.From, pair.To, lan))];
        List<Problem> problems =
            [.. Fault.Problems(Faults, channels), .. Defences.Problems(), .. Trains.SelectMany((t, i) => t.Problems(i + 1))];
        if ((Period > Time.Zero && Timeout / Period <= 3) || Timeout > 1.Hours())
            problems.Add(new Problem($"{Name} has time-out {Timeout} and period {Period}. Give over three periods, to 1 h."));
        if (Window < 0)
            problems.Add(new Problem($"{Name} has a window of {Window} frames. Give 0 or more."));
        return problems;
    }

    private protected override double FrameHops() => (12.0 + Trains.Count) * Modules * (Duration / Period);
}
