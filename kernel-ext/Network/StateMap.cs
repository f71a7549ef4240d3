namespace TrainNetLab.Interactive;

/// <summary>Folds any number of states and flows into a grid that can be read. A cell shows the worst that it stands for.</summary>
internal sealed class StateMap
{
    private readonly FailureStudy study;

    public StateMap(FailureStudy study, int mostRows, int mostColumns)
    {
        this.study = study;
        var series = study.Space.Rows;
        ByDeadline = series.Any(row => row.Deadline is not null);
        var flows = WorstState.AllOf(study.Space, study.States, null).Index()
            .Select(flow => (flow.Index, flow.Item, Full: ByDeadline ? series[flow.Index].Deadline : flow.Item.Delay))
            .Where(flow => flow.Full is not null || !ByDeadline).ToList();
        Columns =
        [
            .. flows.OrderByDescending(flow => flow.Item.Misses).ThenByDescending(flow => flow.Item.Delay / flow.Full).Take(mostColumns)
                .OrderBy(flow => flow.Index).Select(flow => new Column(flow.Item.Flow, flow.Index, flow.Full)),
        ];
        HiddenFlows = flows.Count - Columns.Count;

        // While there is room, each state has a row of its own.
        var sets = study.Space.Sets;
        var states = study.States.SelectMany(state => state.Class.Members, (state, member) => new Entry(state, member))
            .OrderBy(state => state.Set).ToList();
        var groups = states.Skip(1).GroupBy(state => states.Count <= mostRows ? $"{state.Set}" : PatternOf(state))
            .Select(group => group.ToList())
            .OrderBy(group => group[0].Works).ThenByDescending(group => (float?)group.Sum(state => sets.Probability(state.Set))).ToList();
        int working = groups.Count(group => group[0].Works), failing = groups.Count - working;
        int roomForFailing = Math.Max(mostRows / 2, mostRows - 1 - working);
        Rows =
        [
            RowOf("intact", [states[0]]),
            .. Fold(groups[failing..], mostRows - 1 - Math.Min(failing, roomForFailing), "work"),
            .. Fold(groups[..failing], roomForFailing, "fail"),
        ];

        // States that fail are alike if the same flows miss, and those that work if their delays lie in the same tenths.
        string PatternOf(Entry state) => $"{state.State.Fails} " + string.Join(' ', state.Works
            ? Columns.Select(column => (int)(10 * (state.MaxDelay(column.Index) / column.Full) ?? -1))
            : flows.Select(flow => flow.Index).Where(state.Misses));
    }

    public bool ByDeadline { get; }

    public int HiddenFlows { get; }

    public IReadOnlyList<Column> Columns { get; }

    public IReadOnlyList<Row> Rows { get; }

    private IEnumerable<Row> Fold(List<List<Entry>> groups, int room, string verb)
    {
        int shown = groups.Count <= room ? groups.Count : room - 1;
        foreach (var group in groups[..shown])
        {
            string name = study.Space.NameOf(group[0].Set);
            yield return RowOf(group.Count == 1 ? name : FormattableString.Invariant($"{name}, and {group.Count - 1:N0} like it"), group);
        }
        if (groups[shown..].SelectMany(group => group).ToList() is [_, ..] rest)
            yield return RowOf(FormattableString.Invariant($"The worst of {rest.Count:N0} more that {verb}"), rest);
    }

    private Row RowOf(string label, List<Entry> states) => new(label, states.Count, [.. Columns.Select(column =>
    {
        var delay = states.Max(state => state.MaxDelay(column.Index));
        bool isLost = states.Exists(state => state.Loses(column.Index));
        return new Cell(delay, delay / column.Full ?? double.NaN, isLost, delay > study.Space.Rows[column.Index].Deadline);
    })]);

    /// <summary>One state. If it mirrors another, its flows have the results of their counterparts there.</summary>
    private sealed class Entry(FailureState state, StateMember member)
    {
        private readonly int[]? counterparts = member.Rows?.Index().OrderBy(row => row.Item).Select(row => row.Index).ToArray();

        public FailureState State => state;

        public int Set => member.Set;

        public bool Works => state.Fails == false;

        public Time? MaxDelay(int row) => state.MaxDelay(CounterpartOf(row));

        public bool Misses(int row) => state.Misses(CounterpartOf(row));

        public bool Loses(int row) => state.Run is null ? Misses(row) : state.Run.Flows[CounterpartOf(row)].Missing > 0;

        private int CounterpartOf(int row) => counterparts?[row] ?? row;
    }

    /// <summary>A flow, and the delay that counts as 100%.</summary>
    internal sealed record Column(string Label, int Index, Time? Full);

    internal sealed record Row(string Label, int States, IReadOnlyList<Cell> Cells);

    internal sealed record Cell(Time? Delay, double Share, bool IsLost, bool IsLate)
    {
        public override string ToString() => IsLost ? "lost or not sent"
            : Delay is { } delay ? $"{Figures.Text(delay.TotalMicroseconds)} µs{(IsLate ? ", late" : "")}"
            : "not simulated";
    }
}
