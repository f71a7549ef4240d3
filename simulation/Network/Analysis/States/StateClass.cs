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
        var (plan, sets, layouts) = (space.Scenario.Plan, space.Sets, space.Scenario.Parts.OfType<IFallibleLayout>().ToList());
        bool isKnown = KnownSettings.Cover(layouts.Aggregate(space.Scenario, (scenario, layout) => layout.Without(scenario)));
        List<Symmetry> symmetries = (isKnown, layouts) switch
        {
            (true, []) => Symmetry.Of(plan, space.Parts),
            (true, [var only]) =>
                [.. only.Mirrors(space.Scenario).Select(m => Symmetry.Of(m, plan.Topology, space.Parts)).OfType<Symmetry>()],
            _ => [],
        };
        var disconnection = new Disconnection(plan, space.Rows);
        bool[] isTaken = new bool[sets.Count];
        Dictionary<UInt128, StateClass> simulated = [];
        List<StateClass> classes = [];
        for (int set = 0; set < sets.Count; set++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (isTaken[set])
                continue;
            var ways = isKnown ? WaysOf(set) : null;
            var found = new StateClass(Mirrors(set, ways));
            classes.Add(found);
            var cut = disconnection.Of(ways is null ? disconnection.ByAnyWay(RemainsOf(set)) : ways.Reaches);
            if (set > 0 && cut.Exists(row => space.Rows[row.Row].Deadline is not null))
                found.CutOff = cut;
            else if (ways is not null && layouts is [] && ways.Hash is var hash && !simulated.TryAdd(hash, found))
                found.SameAs = simulated[hash];
        }
        return classes;

        Remains RemainsOf(int set) => new(plan, space.OutagesOf(set));

        StateWays WaysOf(int set) => new(plan, RemainsOf(set));

        List<StateMember> Mirrors(int first, StateWays? ofFirst)
        {
            isTaken[first] = true;
            List<StateMember> members = [new(first, null)];
            for (int next = 0; next < members.Count; next++)
            {
                var (member, ways) = (members[next], next == 0 ? ofFirst : null);
                foreach (var symmetry in symmetries)
                {
                    if (sets.Find(sets[member.Set].Select(part => symmetry.Parts[part])) is not { } image || isTaken[image])
                        continue;
                    if (symmetry.Network is var (routes, ports) && !(ways ??= WaysOf(member.Set)).Becomes(WaysOf(image), routes, ports))
                        continue;
                    isTaken[image] = true;
                    members.Add(member.Mirrored(image, symmetry.Rows));
                }
            }
            return members;
        }
    }
}
