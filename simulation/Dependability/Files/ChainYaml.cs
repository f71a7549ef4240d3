using System.Globalization;

namespace TrainNetLab.Dependability;

/// <summary>Reads a chain from YAML. It carries on after a problem, so that all of them are reported at once.</summary>
internal sealed class ChainYaml
{
    public const int Format = 1, MostTransitions = 100_000;
    public const long LargestBytes = 32_000_000;

    private const long MostMarks = 50_000_000;
    private const string Example = "{ from: up, to: down, rate: 1e-5 /h }";

    private readonly List<Problem> problems = [];
    private readonly ChainBuilder<string> builder = new();
    private readonly Dictionary<string, Rate> parameters = [];

    public static ChainParts Read(string text, string file)
    {
        if (YamlDocument.Parse(text, file) is not Element.Mapping root || root["transitions"] is null && root["format"] is null)
        {
            throw new InputException([new Problem(
                $"this is not a Markov chain. Give a .tra, .pexp or .drn, or YAML with \"format: {Format}\" and \"transitions\".",
                file)]);
        }
        if (root["format"] is { } format && format is not Element.Scalar { Text: "1" })
        {
            throw new InputException([format.At.Problem(
                $"the file has format {format.Description}, and this release reads format {Format}. Update TrainNetLab, or correct it.")]);
        }
        if (root["transitions"] is null)
            throw new InputException([root.At.Problem($"this is not a Markov chain: it needs \"transitions\" like {Example}.")]);
        var reader = new ChainYaml();
        var chain = reader.Chain(root, Path.GetFileNameWithoutExtension(file));
        return reader.problems.Count == 0 ? chain! : throw new InputException([.. reader.problems.OrderBy(p => (p.Line, p.Column))]);
    }

    private ChainParts? Chain(Element.Mapping root, string defaultName)
    {
        CheckKeys(root, "format", "name", "parameters", "states", "start", "transitions", "labels", "rewards");
        foreach (var (key, _, value) in Entries(root["parameters"], "parameters"))
            parameters[key] = (RateOf(value) ?? Rate.Zero).Named(key);
        foreach (string state in Items(root["states"]).Select(item => Word(item, "a state")).OfType<string>())
            builder.Number(state);
        var listed = builder.States.Count > 0 ? new StateNames([.. builder.States]) : null;
        var transitions = Items(root["transitions"]);
        if (transitions.Count > MostTransitions)
            return Report<ChainParts>(root["transitions"]!.At, $"YAML holds up to {MostTransitions:N0} transitions. Use a .tra file.");
        foreach (var transition in transitions)
            AddTransition(transition, listed);
        if (builder.States.Count == 0)
            return problems.Count > 0 ? null : Report<ChainParts>(root.At, $"the chain is empty. Add a transition, like {Example}.");

        var chain = builder.Build(state => state) with { Name = root["name"] is { } name ? Word(name, "the name") ?? "" : defaultName };
        return Marked(root["start"] is { } start ? chain with { Starts = [Known(start, chain.States) ?? 0] } : chain, root);
    }

    private ChainParts Marked(ChainParts chain, Element.Mapping root)
    {
        IReadOnlyList<Element.Entry> labels = Entries(root["labels"], "labels"), rewards = Entries(root["rewards"], "rewards");
        if ((long)(labels.Count + rewards.Count) * chain.Count > MostMarks)
            throw new InputException([root.At.Problem("there are too many labels and rewards for a chain of this size. Remove some.")]);
        foreach (var (label, _, states) in labels)
            chain = chain.WithLabel(label, Items(states).Select(state => Known(state, chain.States) ?? -1).ToHashSet().Contains);
        foreach (var (reward, _, written) in rewards)
        {
            double[] values = new double[chain.Count];
            foreach (var (state, at, value) in Entries(written, $"the reward {reward}"))
                values[Known(new Element.Scalar(state, at), chain.States) ?? 0] = Number(value);
            chain = chain.WithReward(reward, state => values[state]);
        }
        return chain;
    }

    private void AddTransition(Element element, StateNames? listed)
    {
        if (element is not Element.Mapping mapping)
        {
            Report<string>(element.At, $"a transition is {element.Description}. Write it like {Example}.");
            return;
        }
        CheckKeys(mapping, "from", "to", "rate", "parameter");
        Element? Needed(string key) =>
            mapping[key] ?? Report<Element>(mapping.At, $"the transition has no \"{key}\". Write it like {Example}.");
        string? End(string key) =>
            Needed(key) is { } end && (listed is null || Known(end, listed) is not null) ? Word(end, "a state") : null;
        var (from, to, rate) = (End("from"), End("to"), (Needed("rate") is { } written ? RateOf(written) : null) ?? Rate.Zero);
        if (mapping["parameter"] is { } parameter)
            rate = rate with { Name = Word(parameter, "a parameter") };
        if (from is not null && to is not null)
            builder.Add(from, to, rate);
    }

    /// <summary>A rate with its unit or a parameter's name, after any factors: <c>2 * 0.99 * failure</c>.</summary>
    private Rate? RateOf(Element element)
    {
        if (Word(element, "a rate")?.Split('*', StringSplitOptions.TrimEntries) is not [.. var factors, var last])
            return null;
        try
        {
            var rate = parameters.TryGetValue(last, out var named) ? named
                : last is [var first, ..] && char.IsLetter(first)
                ? throw new InputException($"There is no parameter \"{last}\". {Spelling.Suggest(last, parameters.Keys)}")
                : Rate.Parse(last);
            rate *= factors.Aggregate(1.0, (product, factor) => product * Number(new Element.Scalar(factor, element.At)));
            return rate.Fault() is { } fault ? throw new InputException($"The rate is {element.Description}, {fault}") : rate;
        }
        catch (InputException e)
        {
            Report<string>(element.At, char.ToLowerInvariant(e.Message[0]) + e.Message[1..]);
            return null;
        }
    }

    private double Number(Element element)
    {
        if (double.TryParse((element as Element.Scalar)?.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number))
        {
            return number;
        }
        Report<string>(element.At, $"a number belongs here, and this is {element.Description}. Write it like 0.5 or 1e-6.");
        return 0;
    }

    private int? Known(Element element, StateNames states)
    {
        if (Word(element, "a state") is not { } name)
            return null;
        // Suggestions cost time, so only the first problems get one.
        if (states.Find(name) is null)
        {
            string cure = problems.Count < 100
                ? Spelling.Suggest(name, states.Names, mostCompared: 1_000)
                : "Check its spelling.";
            Report<string>(element.At, $"there is no state \"{name}\". {cure}");
        }
        return states.Find(name);
    }

    private string? Word(Element element, string what) => (element as Element.Scalar)?.Text
        ?? Report<string>(element.At, $"{what} belongs here, and this is {element.Description}. Give one.");

    /// <summary>One item may stand for a list of one.</summary>
    private static IReadOnlyList<Element> Items(Element? element) =>
        (element as Element.Sequence)?.Items ?? (element is null or Element.Scalar { Text: null } ? [] : [element]);

    private IReadOnlyList<Element.Entry> Entries(Element? element, string what)
    {
        if (element is not (null or Element.Mapping or Element.Scalar { Text: null }))
            Report<string>(element.At, $"{what} must be keys and values, not {element.Description}. Write it like \"{{ name: … }}\".");
        var entries = (element as Element.Mapping)?.Entries ?? [];
        foreach (var again in entries.GroupBy(entry => entry.Key).SelectMany(same => same.Skip(1)))
            Report<string>(again.At, $"the key \"{again.Key}\" is given twice. Remove one.");
        return entries;
    }

    private void CheckKeys(Element.Mapping mapping, params string[] known)
    {
        foreach (var (key, at, _) in Entries(mapping, "this").Where(entry => !known.Any(each => Keys.Same(each, entry.Key))))
            Report<string>(at, $"the key \"{key}\" is not known. {Spelling.Suggest(key, known)}");
        var spellings = mapping.Entries.DistinctBy(entry => entry.Key).GroupBy(entry => Keys.Plain(entry.Key));
        foreach (var again in spellings.SelectMany(same => same.Skip(1)))
            Report<string>(again.At, $"the key \"{again.Key}\" is given twice. Remove one.");
    }

    /// <returns>Null, which stands for the value that could not be made.</returns>
    private T? Report<T>(Place at, string message) where T : class
    {
        problems.Add(at.Problem(message));
        return null;
    }
}
