namespace TrainNetLab;

/// <summary>A set of parts whose failure makes the network fail, while that of no smaller set of them does.</summary>
/// <param name="Parts">Their names.</param>
/// <param name="Probability">The long-run share of time in which all are down, whatever the others do; null without rates.</param>
public sealed record CutSet(IReadOnlyList<string> Parts, double? Probability)
{
    /// <summary>The parts, such as "c1 + c2".</summary>
    public override string ToString() => Parts.Count == 0 ? "intact" : string.Join(" + ", Parts);
}

/// <summary>How much the network depends on one part, as far as the states that were run show.</summary>
/// <param name="Part">The part's name.</param>
/// <param name="Criticality">The share of the unavailability that would go if the part never failed; null without rates.</param>
/// <param name="Birnbaum">How much likelier the network is to fail with the part down than with it up; null without rates.</param>
/// <param name="Structural">The share of the other parts' states in which its failure makes the network fail.</param>
/// <param name="CutSets">In how many minimal cut sets it is.</param>
/// <param name="SmallestCutSet">How many parts the smallest of those has; 1 for a single point of failure.</param>
public sealed record PartImportance(
    string Part, double? Criticality, double? Birnbaum, double Structural, int CutSets, int? SmallestCutSet);

/// <summary>The long-run share of time in which the network fails.</summary>
/// <param name="Low">That of the states that were found to fail.</param>
/// <param name="High">The same, with all states that were not run or not decided.</param>
public sealed record Unavailability(double Low, double High)
{
    /// <summary>The two ends.</summary>
    public override string ToString() => Low == High ? Figures.Text(Low)
        : Figures.Text(Low) == Figures.Text(High) ? FormattableString.Invariant($"{Figures.Text(Low)}, or up to {High - Low:0.0e0} more")
        : $"{Figures.Text(Low)} to {Figures.Text(High)}";
}

/// <summary>What follows from which sets of parts fail. A failure may cure another, so nothing here assumes that more is worse.</summary>
internal sealed class StateVerdicts
{
    private readonly StateSpace space;
    private readonly StateSets sets;
    private readonly bool?[] fails;
    private readonly List<int> minimal = [];

    public StateVerdicts(StateSpace space, IEnumerable<FailureState> states)
    {
        (this.space, sets, fails) = (space, space.Sets, new bool?[space.Sets.Count]);
        foreach (var state in states)
            state.Class.Members.ForEach(member => fails[member.Set] = state.Fails);
        bool[] holdsCutSet = new bool[sets.Count];
        for (int set = 0; set < sets.Count; set++)
        {
            bool holdsSmaller = Array.Exists(sets[set], part => holdsCutSet[sets.Without(set, part)]);
            holdsCutSet[set] = holdsSmaller || fails[set] == true;
            if (holdsCutSet[set] && !holdsSmaller)
                minimal.Add(set);
        }
        if (sets.NotCovered is { } notCovered)
            Unavailability = new(ShareOf(true), Math.Min(1, ShareOf(true) + ShareOf(null) + notCovered));
    }

    public Unavailability? Unavailability { get; }

    public bool? Fails(int set) => fails[set];

    /// <summary>The smallest first, and among equals the likeliest.</summary>
    public List<CutSet> CutSets() =>
    [
        .. minimal.Select(set =>
            new CutSet(space.NamesOf(set), sets[set].Aggregate(sets.HasRates ? 1 : (double?)null, (all, part) => all * Down(part))))
            .OrderBy(cut => cut.Parts.Count).ThenByDescending(cut => cut.Probability),
    ];

    /// <summary>Compares each state with the one in which a part of it is repaired. The most important part comes first.</summary>
    public List<PartImportance> Importance()
    {
        var sums = new (double Birnbaum, int Critical, int Pairs)[space.Parts.Count];
        for (int set = 0; set < sets.Count; set++)
        {
            foreach (int part in sets[set])
            {
                int repaired = sets.Without(set, part);
                int change = (fails[set], fails[repaired]) switch { (true, false) => 1, (false, true) => -1, _ => 0 };
                sums[part].Birnbaum += change * sets.Probability(repaired) * (1 + space.Parts[part].Odds) ?? 0;
                sums[part].Critical += Math.Max(0, change);
                sums[part].Pairs++;
            }
        }
        var sizes = minimal.SelectMany(set => sets[set], (set, part) => (part, sets[set].Length))
            .ToLookup(one => one.part, one => (int?)one.Length);
        return
        [
            .. sums.Select((sum, part) => new PartImportance(
                    space.Parts[part].Name,
                    Unavailability is null ? null : Unavailability.Low == 0 ? 0 : sum.Birnbaum * Down(part) / Unavailability.Low,
                    sets.HasRates ? sum.Birnbaum : null,
                    (double)sum.Critical / Math.Max(1, sum.Pairs),
                    sizes[part].Count(),
                    sizes[part].Min()))
                .OrderByDescending(part => (float?)part.Criticality).ThenByDescending(part => part.Structural),
        ];
    }

    private double? Down(int part) => space.Parts[part].Odds / (1 + space.Parts[part].Odds);

    private double ShareOf(bool? verdict) =>
        Enumerable.Range(0, sets.Count).Where(set => fails[set] == verdict).Sum(sets.Probability)!.Value;
}
