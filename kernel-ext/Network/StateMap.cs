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
        var groups = study.States.Skip(1)
            .GroupBy(state => study.States.Count <= mostRows ? state.Name : PatternOf(state))
            .Select(group => group.ToList())
            .OrderBy(group => group[0].Fails == false).ThenByDescending(group => group.Sum(state => state.Probability))
            .ThenBy(group => group[0].Failed.Count).ThenByDescending(group => group.Count).ToList();
        int working = groups.Count(group => group[0].Fails == false), failing = groups.Count - working;
        int roomForFailing = Math.Max(mostRows / 2, mostRows - 1 - working);
        Rows =
        [
            RowOf("intact", [study.States[0]]),
            .. Fold(groups[failing..], mostRows - 1 - Math.Min(failing, roomForFailing), "work"),
            .. Fold(groups[..failing], roomForFailing, "fail"),
        ];

        string PatternOf(FailureState state) => $"{state.Fails} {string.Join(' ', flows.Select(flow => flow.Index).Where(state.Misses))}";
    }

    public bool ByDeadline { get; }

    public int HiddenFlows { get; }

    public IReadOnlyList<Column> Columns { get; }

    public IReadOnlyList<Row> Rows { get; }

    private IEnumerable<Row> Fold(List<List<FailureState>> groups, int room, string verb)
    {
        int shown = groups.Count <= room ? groups.Count : room - 1;
        foreach (var group in groups[..shown])
        {
            int more = group.Sum(state => state.Count) - 1;
            yield return RowOf(more == 0 ? group[0].Name : FormattableString.Invariant($"{group[0].Name}, and {more:N0} like it"), group);
        }
        if (groups[shown..].SelectMany(group => group).ToList() is [_, ..] rest)
            yield return RowOf(FormattableString.Invariant($"{rest.Sum(state => state.Count):N0} more that {verb}"), rest);
    }

    private Row RowOf(string label, List<FailureState> states) => new(label, [.. Columns.Select(column =>
    {
        var delay = states.Max(state => state.MaxDelay(column.Index));
        bool isLost = states.Exists(state => state.Run is null ? state.Misses(column.Index) : state.Run.Flows[column.Index].Missing > 0);
        return new Cell(delay, delay / column.Full ?? double.NaN, isLost, delay > study.Space.Rows[column.Index].Deadline);
    })]);

    /// <summary>A flow, and the delay that counts as 100%.</summary>
    internal sealed record Column(string Label, int Index, Time? Full);

    internal sealed record Row(string Label, IReadOnlyList<Cell> Cells);

    internal sealed record Cell(Time? Delay, double Share, bool IsLost, bool IsLate)
    {
        public override string ToString() => IsLost ? "lost or not sent"
            : Delay is { } delay ? $"{Figures.Text(delay.TotalMicroseconds)} µs{(IsLate ? ", late" : "")}"
            : "not simulated";
    }
}
