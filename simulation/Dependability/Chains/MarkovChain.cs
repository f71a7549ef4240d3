namespace TrainNetLab.Dependability;

/// <summary>
/// A Markov chain, with named states, labels and rewards. It never changes: each <c>With…</c> gives a new one.
/// Wherever a label is asked for, a state's name will do, and so will a formula such as <c>"not (up or spare)"</c>.
/// </summary>
public partial class MarkovChain : IResult
{
    internal const int MostStates = 1_000_000;
    internal const int MostJumps = 10_000_000;

    private protected MarkovChain(ChainParts parts) => Parts = parts;

    /// <summary>The name in tables and charts.</summary>
    public string Name => Parts.Name;

    /// <summary>The states' names.</summary>
    public IReadOnlyList<string> States => Parts.States.Names;

    /// <summary>The names of the labels, each of which marks a set of states.</summary>
    public IReadOnlyList<string> Labels => [.. Parts.Labels.Keys];

    /// <summary>The names of the rewards, each of which gives every state a value.</summary>
    public IReadOnlyList<string> Rewards => [.. Parts.Rewards.Keys];

    /// <inheritdoc/>
    public string Fingerprint => Parts.Fingerprint();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables => Parts.Tables();

    internal ChainParts Parts { get; }

    /// <summary>A chain of these transitions, which starts where the first one does.</summary>
    public static MarkovChain Of(params IEnumerable<(string From, string To, Rate Rate)> transitions)
    {
        var builder = new ChainBuilder<string>();
        foreach (var (from, to, rate) in transitions)
            builder.Add(from, to, rate);
        return builder.States.Count > 0
            ? new MarkovChain(builder.Build(name => name))
            : throw new InputException("The chain is empty. Give it at least one transition.");
    }

    /// <summary>The chain of all states that a rule reaches from a start. States are compared by value: use tuples or records.</summary>
    /// <param name="start">The first state.</param>
    /// <param name="rule">Where a state can go next, and at what rates.</param>
    /// <param name="name">Each state's name; its text by default.</param>
    public static MarkovChain<TState> Generate<TState>(
        TState start, Func<TState, IEnumerable<(TState To, Rate Rate)>> rule, Func<TState, string>? name = null) where TState : notnull
    {
        var builder = new ChainBuilder<TState>();
        for (int next = builder.Number(start); next < builder.States.Count; next++)
        {
            Interruption.Check();
            var state = builder.States[next];
            foreach (var (to, rate) in rule(state))
                builder.Add(state, to, rate, evenIfNever: false);
        }
        return new MarkovChain<TState>(builder.Build(name ?? (state => $"{state}")), builder.States);
    }

    /// <summary>
    /// Reads a YAML file, a <c>.pexp</c> or <c>.drn</c>, or a <c>.tra</c> of PRISM or Storm with the files beside it.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="timeUnit">The unit of an explicit model's rates, which its files do not state. An hour by default.</param>
    public static MarkovChain Load(string path, Duration? timeUnit = null)
    {
        var file =
            new ChainFile(path) { TimeUnit = timeUnit, Kind = timeUnit is null ? ChainKind.Unstated : ChainKind.Continuous };
        return new(file.Read() with { InHours = true });
    }

    /// <summary>Reads a discrete-time chain from a <c>.tra</c> that does not say that it is one.</summary>
    public static MarkovChain LoadDiscrete(string path) => new(new ChainFile(path) { Kind = ChainKind.Discrete }.Read());

    /// <summary>Reads a chain from YAML text.</summary>
    public static MarkovChain Parse(string text) => new(ChainYaml.Read(TextDecoding.Plain(text), "chain"));

    internal static MarkovChain From(ChainParts parts) => new(parts);

    /// <summary>
    /// Saves the chain as <c>.yaml</c>, or as PRISM's <c>.tra</c> and its companions, with rates an hour. As <c>.csv</c>,
    /// <c>.json</c>, <c>.md</c> or <c>.tex</c> it saves its tables, as every result does.
    /// </summary>
    public void Save(string path)
    {
        string[] known = [".yaml", ".yml", ".tra", ".csv", ".json", ".md", ".tex"];
        if (Path.GetExtension(path).ToLowerInvariant() is var extension && !known.Contains(extension))
            throw new InputException([new Problem($"the extension must name a format. {Spelling.Suggest(extension, known)}", path)]);
        if (!ChainWriter.TryWrite(Parts, path))
            Export.Save(this, path);
    }

    /// <summary>The same chain under another name.</summary>
    public virtual MarkovChain Named(string name) => new(Parts with { Name = name });

    /// <summary>The same chain, starting in another state.</summary>
    public MarkovChain StartingIn(string state) => new(Parts with { Starts = [Parts.States.NumberOf(state)] });

    /// <summary>The same chain, with a label on some states.</summary>
    public MarkovChain WithLabel(string label, params IEnumerable<string> states)
    {
        var marked = states.Select(Parts.States.NumberOf).ToHashSet();
        return new(Parts.WithLabel(label, marked.Contains));
    }

    /// <summary>The same chain, with a reward in some states; it is 0 in the others.</summary>
    public MarkovChain WithReward(string reward, params IEnumerable<(string State, double Value)> values)
    {
        double[] all = new double[States.Count];
        foreach (var (state, value) in values)
            all[Parts.States.NumberOf(state)] = value;
        return new(Parts.WithReward(reward, state => all[state]));
    }

    /// <summary>The name and size of the chain.</summary>
    public override string ToString() => Parts.Summary;
}

/// <summary>A generated chain, whose labels and rewards can be computed from its states.</summary>
public sealed class MarkovChain<TState> : MarkovChain
{
    internal MarkovChain(ChainParts parts, IReadOnlyList<TState> values) : base(parts) => Values = values;

    internal IReadOnlyList<TState> Values { get; }

    /// <inheritdoc/>
    public override MarkovChain<TState> Named(string name) => new(Parts with { Name = name }, Values);

    /// <summary>The same chain, with a label on the states where a condition holds.</summary>
    public MarkovChain<TState> WithLabel(string label, Func<TState, bool> holds) =>
        new(Parts.WithLabel(label, state => holds(Values[state])), Values);

    /// <summary>The same chain, with a reward computed from each state.</summary>
    public MarkovChain<TState> WithReward(string reward, Func<TState, double> value) =>
        new(Parts.WithReward(reward, state => value(Values[state])), Values);
}
