using System.Collections.Immutable;

namespace TrainNetLab.Dependability;

/// <summary>The states' names, and their numbers by name.</summary>
internal sealed class StateNames(string[] names)
{
    private readonly Lazy<Dictionary<string, int>> numbers = new(() => names.Index().ToDictionary(x => x.Item, x => x.Index));

    public string[] Names => names;

    public int? Find(string name) => numbers.Value.TryGetValue(name, out int number) ? number : null;

    public int NumberOf(string name) =>
        Find(name)
            ?? throw new InputException($"There is no state \"{name}\". {Spelling.Suggest(name, names, mostCompared: 1_000)}");
}

/// <summary>The jumps as they were given, and as the solvers need them.</summary>
internal sealed class Jumps(int states, IReadOnlyList<Jump> all)
{
    private readonly Lazy<RateMatrix> matrix = new(() => new RateMatrix(states, all));

    public IReadOnlyList<Jump> All => all;

    public RateMatrix Matrix => matrix.Value;
}

/// <summary>All that a chain consists of.</summary>
internal sealed record ChainParts(string Name, StateNames States, Jumps Jumps)
{
    /// <summary>Where the chain starts; in each with the same probability, if there are several.</summary>
    public int[] Starts { get; init; } = [0];

    public ImmutableSortedDictionary<string, bool[]> Labels { get; init; } =
        ImmutableSortedDictionary.Create<string, bool[]>(StringComparer.Ordinal);

    public ImmutableSortedDictionary<string, double[]> Rewards { get; init; } =
        ImmutableSortedDictionary.Create<string, double[]>(StringComparer.Ordinal);

    /// <summary>For those rewards that have any, what each of the jumps earns.</summary>
    public ImmutableSortedDictionary<string, double[]> TransitionRewards { get; init; } =
        ImmutableSortedDictionary.Create<string, double[]>(StringComparer.Ordinal);

    /// <summary>The rewards that their files leave in doubt, and why.</summary>
    public ImmutableDictionary<string, Problem> Unclear { get; init; } = [];

    /// <summary>The transitions whose rates were measured, and have an interval.</summary>
    public IReadOnlyList<MeasuredJump> Measured { get; init; } = [];

    public ChainKind Kind { get; init; }

    public bool IsDiscrete => Kind == ChainKind.Discrete;

    /// <summary>False for an explicit model in a unit of its own, whose times are shown as bare numbers.</summary>
    public bool InHours { get; init; } = true;

    public int Count => States.Names.Length;

    public string Summary => $"{Name}: {Some(Count, "state")}, {Some(Jumps.All.Count, "transition")}";

    public double[] Start()
    {
        double[] start = new double[Count];
        foreach (int state in Starts)
            start[state] = 1.0 / Starts.Length;
        return start;
    }

    public ChainParts WithLabel(string label, Func<int, bool> holds) =>
        this with { Labels = Labels.SetItem(label, [.. Enumerable.Range(0, Count).Select(holds)]) };

    public ChainParts WithReward(string reward, Func<int, double> value)
    {
        double[] values = [.. Enumerable.Range(0, Count).Select(value)];
        return Array.FindIndex(values, each => !double.IsFinite(each)) is >= 0 and var state
            ? throw new InputException($"The reward \"{reward}\" is {values[state]} in {States.Names[state]}. Give a finite number.")
            : this with
            {
                Rewards = Rewards.SetItem(reward, values),
                TransitionRewards = TransitionRewards.Remove(reward),
                Unclear = Unclear.Remove(reward),
            };
    }

    /// <summary>The states that a label, a state's name or a formula of them picks.</summary>
    public bool[] Pick(string formula) => LabelFormula.Evaluate(formula, Find, Unknown);

    /// <summary>Each state's value of a reward; a label counts as a reward of 1 where it holds.</summary>
    public double[] Reward(string name) => Unclear.TryGetValue(name, out var doubt)
        ? throw new InputException([doubt])
        : Rewards.GetValueOrDefault(name) ?? Indicator(LabelFormula.Evaluate(name, Find, unknown =>
            new($"There is no reward or label \"{unknown}\". {Spelling.Suggest(unknown, [.. Rewards.Keys, .. Labels.Keys])}")));

    /// <summary>What a reward earns in each state in a unit of time, with what the state's transitions earn.</summary>
    public double[] Earnings(string name)
    {
        double[] earnings = [.. Reward(name)];
        foreach (var (jump, reward) in Jumps.All.Zip(TransitionRewards.GetValueOrDefault(name, [])))
            earnings[jump.From] += jump.Rate * reward;
        return earnings;
    }

    public static double[] Indicator(bool[] set, bool inside = true) => [.. set.Select(member => member == inside ? 1.0 : 0)];

    public string Fingerprint()
    {
        var hash = new Fingerprinter().Add(Count);
        foreach (var jump in Jumps.All)
            hash.Add(jump.From).Add(jump.To).Add(jump.Rate);
        foreach (double value in Labels.Values.Select(set => Indicator(set)).Concat(Rewards.Values).Append(Start()).SelectMany(x => x))
            hash.Add(value);
        foreach (double value in TransitionRewards.Values.SelectMany(rewards => rewards))
            hash.Add(value);
        return (IsDiscrete ? hash.Add((int)Kind) : hash).ToString();
    }

    public IReadOnlyList<Table> Tables()
    {
        string[] names = States.Names;
        var jumps = Jumps.All;
        string number =
            Kind switch { ChainKind.Continuous => "Rate (/h)", ChainKind.Discrete => "Probability", _ => "Rate or probability" };
        List<(string, Func<int, object?>)> columns =
            [("From", i => names[jumps[i].From]), ("To", i => names[jumps[i].To]), (number, i => jumps[i].Rate)];
        if (jumps.Any(jump => jump.Name is not null))
            columns.Add(("Parameter", i => jumps[i].Name));
        foreach (var (reward, values) in TransitionRewards)
            columns.Add((reward, i => values[i]));
        var transitions = Table.Of(Summary, Enumerable.Range(0, jumps.Count), [.. columns]) with
        {
            Notes = [Starts is [var only] ? $"It starts in {names[only]}." : $"It starts in any of {Starts.Length:N0} states alike."],
        };
        return Labels.IsEmpty && Rewards.IsEmpty ? [transitions] : [transitions, new Table(
            "States",
            ["State", "Labels", .. Rewards.Keys],
            names.Select((name, state) => (object?[])[name, LabelsOf(state), .. Rewards.Values.Select(values => values[state])]))];
    }

    public string LabelsOf(int state) => string.Join(", ", Labels.Where(label => label.Value[state]).Select(label => label.Key));

    private bool[]? Find(string name) => Labels.GetValueOrDefault(name)
        ?? (States.Find(name) is { } only ? [.. Enumerable.Range(0, Count).Select(state => state == only)] : null);

    private InputException Unknown(string name) => new(Rewards.ContainsKey(name)
        ? $"\"{name}\" is a reward, not a label. {Spelling.Suggest("", Labels.Keys)}"
        : $"There is no label \"{name}\". {Spelling.Suggest(name, Labels.Keys.Concat(Count <= 100 ? States.Names.Where(IsWord) : []))}");

    private static string Some(int count, string noun) => $"{count:N0} {Figures.Noun(count, noun)}";

    private static bool IsWord(string name) => name.Length > 0 && char.IsLetter(name[0]);
}
