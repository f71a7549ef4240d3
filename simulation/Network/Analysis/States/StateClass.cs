namespace TrainNetLab;

/// <summary>One of the states that a class stands for.</summary>
/// <param name="Set">Its set of parts.</param>
/// <param name="Rows">Which of its rows of the results each row of the class's first state becomes; null for the same.</param>
internal readonly record struct StateMember(int Set, int[]? Rows)
{
    public int RowOf(int row) => Rows?[row] ?? row;

    public StateMember Mirrored(int set, int[]? rows) => new(set, rows is null ? Rows : Rows?.Select(row => rows[row]).ToArray() ?? rows);
}

/// <summary>States that symmetries turn into each other. The first stands for all.</summary>
internal sealed class StateClass(List<StateMember> members)
{
    public List<StateMember> Members => members;

    public int Set => members[0].Set;

    /// <summary>If a flow with a deadline is cut off, so that the state fails without a run: all rows that are.</summary>
    public List<CutRow>? CutOff { get; set; }

    /// <summary>An earlier class whose run this one would repeat.</summary>
    public StateClass? SameAs { get; set; }

    public bool IsSimulated => CutOff is null && SameAs is null;

    /// <summary>Merges the states of a space, and finds those that need no run.</summary>
    public static List<StateClass> AllOf(StateSpace space, CancellationToken cancellation)
    {
        var (plan, layouts) = (space.Scenario.Plan, space.Scenario.Parts.OfType<IFallibleLayout>().ToList());
        bool isKnown = KnownSettings.Cover(layouts.Aggregate(space.Scenario, (scenario, layout) => layout.Without(scenario)));
        var mirrors = layouts.SelectMany(layout => layout.Mirrors(space.Scenario)).Select(m => Symmetry.Of(m, plan.Topology, space.Parts));
        var classes = Merge(space, (isKnown, layouts.Count) switch
        {
            (true, 0) => Symmetry.Of(plan, space.Parts),
            (true, 1) => [.. mirrors.OfType<Symmetry>()],
            _ => [],
        }, cancellation);

        var disconnection = new Disconnection(plan, space.Rows);
        var hashes = new UInt128?[classes.Count];
        // The first class is the intact network, which is always run.
        Parallel.For(0, classes.Count, new ParallelOptions { CancellationToken = cancellation }, index =>
        {
            var remains = new Remains(plan, space.OutagesOf(classes[index].Set));
            var ways = isKnown ? new StateWays(plan, remains) : null;
            var cut = disconnection.Of(ways is null ? disconnection.ByAnyWay(remains) : ways.Reaches);
            if (index > 0 && cut.Exists(row => space.Rows[row.Row].Deadline is not null))
                classes[index].CutOff = cut;
            else if (layouts is [])
                hashes[index] = ways?.Hash;
        });
        Dictionary<UInt128, StateClass> simulated = [];
        foreach (var (state, hash) in classes.Zip(hashes))
        {
            if (hash is { } known && !simulated.TryAdd(known, state))
                state.SameAs = simulated[known];
        }
        return classes;
    }

    private static List<StateClass> Merge(StateSpace space, List<Symmetry> symmetries, CancellationToken cancellation)
    {
        var (plan, sets) = (space.Scenario.Plan, space.Sets);
        bool[] isTaken = new bool[sets.Count];
        List<StateClass> classes = [];
        for (int first = 0; first < sets.Count; first++)
        {
            if (isTaken[first])
                continue;
            isTaken[first] = true;
            List<StateMember> members = [new(first, null)];
            for (int next = 0; next < members.Count; next++)
                AddMirrors(members[next], members);
            classes.Add(new StateClass(members));
        }
        return classes;

        void AddMirrors(StateMember member, List<StateMember> members)
        {
            cancellation.ThrowIfCancellationRequested();
            StateWays? ways = null;
            foreach (var symmetry in symmetries)
            {
                if (sets.Find(sets[member.Set].Select(part => symmetry.Parts[part])) is not { } image || isTaken[image])
                    continue;
                if (symmetry.Network is var (routes, ports)
                    && !((ways ??= WaysOf(member.Set)).KeepsOrder(routes) && ways.Becomes(WaysOf(image), routes, ports)))
                {
                    continue;
                }
                isTaken[image] = true;
                members.Add(member.Mirrored(image, symmetry.Rows));
            }
        }

        StateWays WaysOf(int set) => new(plan, new Remains(plan, space.OutagesOf(set)));
    }
}
