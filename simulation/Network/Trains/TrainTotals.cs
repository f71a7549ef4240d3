namespace TrainNetLab;

/// <summary>What is particular to a train, merged over the runs so far.</summary>
internal sealed class TrainTotals : ISectionBuilder
{
    private static readonly Correction FalseAlarms = new(1, "Servers now watch each other in every run, and not only in one with faults.");

    private readonly Train train;
    private readonly TrainState state;
    private readonly bool hasFaults;
    private readonly HashSet<string> series;
    private readonly int[] intoIntermediate;
    private readonly (string Actuator, string Group)[] loops;
    private readonly long[] gaps;
    private readonly Dictionary<string, List<double>> groupGaps;
    private readonly List<double> undriven = [], contested = [], detections = [];
    private List<DriverSpan>? timeline;
    private long duplicates, falseTakeovers;
    private bool driversChanged;

    public TrainTotals(Plan plan, TrainLayout layout)
    {
        (train, hasFaults, series) = (layout.Train, !plan.Scenario.Faults.IsEmpty, layout.Series);
        state = TrainStates.Current(train, train.Failed.IsEmpty ? WagonSymmetry.Of(train) : TrainStates.SymmetryOf(plan.Scenario));
        intoIntermediate = [.. plan.Topology.Outgoing[plan.Topology[TrainLayout.IntermediateSwitch]].Select(port => port ^ 1)];
        loops = [.. layout.Loops.Select(loop => (loop.Actuator, loop.Group.Name))];
        gaps = new long[loops.Length];
        groupGaps = loops.Select(loop => loop.Group).Distinct().ToDictionary(group => group, _ => new List<double>());
    }

    public void Add(BinaryReader run)
    {
        duplicates += run.Next();
        foreach (var values in groupGaps.Values)
            values.Add(0);
        for (int loop = 0; loop < gaps.Length; loop++)
        {
            long gap = run.Next();
            var values = groupGaps[loops[loop].Group];
            (gaps[loop], values[^1]) = (Math.Max(gaps[loop], gap), Math.Max(values[^1], gap / 1e9));
        }
        undriven.Add(run.Next() / 1e9);
        contested.Add(run.Next() / 1e9);
        detections.Add(run.Next() is > 0 and var detection ? (detection - 1) / 1e9 : double.NaN);
        var spans = ReadTimeline(run);
        timeline ??= spans;
        driversChanged |= spans.Exists(span => span.From > Time.Zero);
    }

    public void Add(RunSections sections) => falseTakeovers += sections[FailoverLog.FalseTakeoversSection].Sum(cell => cell.Value);

    public IResultSection Build(IReadOnlyList<FlowResult> rows, IReadOnlyList<PortCounts> ports, double seconds)
    {
        if (falseTakeovers > 0 || (driversChanged && !hasFaults))
            FalseAlarms.Note();
        var failover = new Failover(train);
        var own = rows.Where(row => series.Contains(row.Name)).ToList();
        var groups = own.Where(row => row.Kind == SeriesKind.Loop).ToList();
        var control = groups.SelectMany(group => TrainLayout.SeriesOf(group.Name)).Append(TrainLayout.Watchdogs).ToHashSet();
        return new TrainResult
        {
            State = state.Name,
            Count = state.Count,
            EntertainedWagons = Enumerable.Range(0, train.Wagons).Count(failover.Entertains),
            ControlDropped = own.Where(row => row.Kind == SeriesKind.Messages && control.Contains(row.Name)).Sum(row => row.Dropped),
            IntermediateSwitchMbps = intoIntermediate.Sum(port => ports[port].Bytes) * 8 / 1e6 / seconds,
            Groups = groups,
            Passengers = [.. own.Where(row => row.Kind == SeriesKind.Transfers)],
            HasFailover = hasFaults || driversChanged,
            FalseTakeovers = falseTakeovers,
            DetectionTime = new Estimate(detections, "ms"),
            UndrivenTime = new Estimate(undriven, "ms"),
            DoublyDrivenTime = new Estimate(contested, "ms"),
            DuplicateCommands = duplicates,
            ActuatorGaps = loops.Zip(gaps).ToDictionary(loop => loop.First.Actuator, loop => new Time(loop.Second)),
            GroupGaps = groupGaps.ToDictionary(group => group.Key, group => new Estimate(group.Value, "ms")),
            Drivers = timeline ?? [],
        };
    }

    private List<DriverSpan> ReadTimeline(BinaryReader run)
    {
        var names = new Failover(train);
        var end = new Time(run.Next());
        List<DriverSpan> spans = [];
        for (long left = run.Next(); left > 0; left--)
        {
            var (time, wagon, server) = (new Time(run.Next()), (int)run.Next() + 1, names.NameOf((int)run.Next()));
            if (run.Next() == 1)
                spans.Add(new DriverSpan(wagon, server, time, end));
            else if (spans.FindLastIndex(span => span.Wagon == wagon && span.Server == server) is var open)
                spans[open] = spans[open] with { Until = time };
        }
        return spans;
    }
}
