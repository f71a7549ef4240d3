using System.Text.RegularExpressions;

namespace TrainNetLab.Dependability;

/// <summary>Reads PRISM's explicit export: files that share a name and a folder, or the sections of one file.</summary>
internal static partial class PrismReader
{
    public static bool IsCombined(string content) => ModelType().IsMatch(content) && Section().IsMatch(content);

    public static ChainParts Read(ChainFile file, ExplicitText transitions)
    {
        var chain = LabelList.Beside(file, ReadTransitions(file, transitions));
        if (file.OnlyFor is null && file.Companion(".sta") is { } states)
            chain = WithNames(chain, states);
        return !file.NeedsRewards(chain) ? chain : WithRewards(file, chain, RewardFiles(file).Select(structure =>
            new Structure(structure.Name, OpenIfThere($"{structure.Path}.srew"), OpenIfThere($"{structure.Path}.trew"))));

        static ExplicitText? OpenIfThere(string path) => File.Exists(path) ? ExplicitText.Open(path) : null;
    }

    public static ChainParts ReadCombined(ChainFile file, ExplicitText whole)
    {
        var headings = Section().Matches(whole.Content);
        var parts = whole.Split(headings.Select(heading => heading.Index)).ToList();
        var sections = headings.Select((heading, i) => (Kind: heading.Groups["kind"].Value, Text: parts[i + 1])).ToList();
        var chain = ReadTransitions(file, parts[0]);
        chain = (Only("Labels") is { } labels ? LabelList.Read(chain, labels) : null) ?? throw file.Refusal(
            "there is no section \"# Labels\", to give the labels and the start. "
                + "Export it with them; or the file may be cut off.");
        if (Only("States") is { } states)
            chain = WithNames(chain, states);
        var byKind = sections.ToLookup(section => section.Kind, section => section.Text);
        var (onStates, onJumps) = (byKind["State rewards"].ToList(), byKind["Transition rewards"].ToList());
        int count = Math.Max(onStates.Count, onJumps.Count);
        if (byKind["Reward structure"].FirstOrDefault() is { } broken)
            throw broken.Fault("\"# State rewards\" or \"# Transition rewards\" should follow. The file may be cut off.");
        return WithRewards(file, chain, Enumerable.Range(0, count).Select(i =>
            new Structure(RewardList.Unnamed(i, count), onStates.ElementAtOrDefault(i), onJumps.ElementAtOrDefault(i))));

        ExplicitText? Only(string kind) => sections.FindAll(section => section.Kind == kind) switch
        {
            [] => null,
            [var only] => only.Text,
            var several => throw several[1].Text.Fault($"the section \"# {kind}\" stands twice. Remove one."),
        };
    }

    private static ChainParts ReadTransitions(ChainFile file, ExplicitText text)
    {
        if (!text.Next())
            throw text.Fault("the file is empty. It should begin with the numbers of states and of transitions.");
        var list = new TransitionList(
            file, text, ModelType().Match(text.Heading) is { Success: true } type ? type.Groups[1].Value : null);
        if (text.Words is { Length: 3 or 4 } header && header.All(IsDigits))
        {
            string kind = header.Length == 3 ? "MDP" : "POMDP";
            throw text.Fault($"{header.Length} numbers on the first line mark a decision process ({kind}), or a missing header. "
                + "The lab solves only Markov chains: export a CTMC or a DTMC, with its header.");
        }
        var (states, count) = Counts(text, "transitions");
        foreach (string[] words in text.Exactly(count, "transitions", text.Rest().SelectMany(Unfold)))
        {
            if (words.Length is not (3 or 4))
                throw text.Unlike("from to rate");
            list.Add(text.State(words[0], states), text.State(words[1], states), words[2], words.ElementAtOrDefault(3));
        }
        return list.Build(states);
    }

    /// <summary>The numbers on the line last read, "states entries".</summary>
    private static (int States, int Entries) Counts(ExplicitText text, string what)
    {
        if (text.Words is not [var states, var entries] || !IsDigits(states + entries))
            throw text.Fault($"the first line should hold the numbers of states and of {what}, like \"12 22\".");
        return int.TryParse(entries, out int count) && count <= MarkovChain.MostJumps
            ? (text.StateCount(states), count)
            : throw text.Fault($"the chain has {ExplicitText.Quote(entries)} {what}, "
                + $"more than the limit of {MarkovChain.MostJumps:N0}. Make it smaller.");
    }

    private static ChainParts WithNames(ChainParts chain, ExplicitText text)
    {
        if (!text.Next() || text.Line is not ['(', .., ')'])
            throw text.Unlike("(x,y)");
        string[] names = new string[chain.Count];
        var seen = new HashSet<string>();
        foreach (var _ in text.Exactly(chain.Count, "states", text.Rest()))
        {
            if (text.Line.Split(':', 2) is not [var number, ['(', .., ')'] values])
                throw text.Unlike("3:(1,false)");
            int state = text.State(number, chain.Count);
            names[state] = names[state] is null && seen.Add(values)
                ? values
                : throw text.Fault("this state is listed twice. List each once.");
        }
        return chain with { States = new StateNames(names) };
    }

    /// <summary>The paths, without their extension, of the model's reward files, and the names that those suggest.</summary>
    private static IEnumerable<(string Path, string Name)> RewardFiles(ChainFile file)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(file.Path))!, stem = file.Stem;
        var names = Directory.EnumerateFiles(folder).Where(path => Path.GetExtension(path) is ".srew" or ".trew")
            .Select(path => Path.GetFileNameWithoutExtension(path)).ToHashSet();
        // "model.v2.srew" and "model.v21.srew" belong to "model.v2.tra" if there is one.
        bool IsOurs(string name) => name == stem
            || (!File.Exists(Path.Combine(folder, $"{name}.tra")) && (!char.IsAsciiDigit(name[^1]) || IsOurs(name[..^1])));
        // PRISM numbers the files of several rewards: "model1.srew", "model2.srew".
        var numbered = Enumerable.Range(1, names.Count).Select(i => (File: $"{stem}{i}", Name: $"reward{i}"))
            .TakeWhile(each => names.Contains(each.File));
        return names.Where(name => name == stem || Path.GetFileNameWithoutExtension(name) == stem).Order(StringComparer.Ordinal)
            .Select(name => (File: name, Name: name == stem ? "reward" : name[(stem.Length + 1)..]))
            .Concat(numbered).Where(each => IsOurs(each.File)).Select(each => (Path.Combine(folder, each.File), each.Name));
    }

    private static ChainParts WithRewards(ChainFile file, ChainParts chain, IEnumerable<Structure> structures)
    {
        var rewards = new RewardList(file, chain);
        foreach (var (fallback, onStates, onJumps) in structures)
        {
            // Opening the entries reads the headings, which hold the names.
            var (stateEntries, jumpEntries) = (Entries(onStates), Entries(onJumps));
            if (onStates is not null)
                rewards.ReadStates(NameIn(onStates) ?? NameIn(onJumps) ?? fallback, onStates, stateEntries);
            if (onJumps is not null)
                rewards.ReadTransitions(NameIn(onJumps) ?? NameIn(onStates) ?? fallback, onJumps, jumpEntries);
        }
        return rewards.Build();

        IEnumerable<string[]> Entries(ExplicitText? text)
        {
            if (text is null)
                return [];
            if (!text.Next())
                throw text.Fault("the file is empty. It should begin with the numbers of states and of rewards.");
            var (states, count) = Counts(text, "rewards");
            return states == chain.Count ? text.Exactly(count, "rewards", text.Rest().SelectMany(Unfold)) : throw text.Fault(
                $"these rewards are for {states:N0} states, but the chain has {chain.Count:N0}. Export both again.");
        }

        static string? NameIn(ExplicitText? text) =>
            RewardName().Match(text?.Heading ?? "") is { Success: true } named ? named.Groups[1].Value : null;
    }

    /// <summary>The row form has all of a state's transitions on one line, "from rate:to rate:to", or "from" alone for none.</summary>
    private static IEnumerable<string[]> Unfold(string[] words) =>
        words.Skip(1).All(word => word.Contains(':', StringComparison.Ordinal)) && IsDigits(words[0])
            ? words.Skip(1).Select(word => word.Split(':'))
                .Select(parts => (string[])[words[0], parts[1], parts[0], .. parts[2..]])
            : [words];

    private static bool IsDigits(string word) => word.All(char.IsAsciiDigit);

    [GeneratedRegex(@"^#[^\n(]*\(([IU]?[CD]TMC|[A-Z]*MDP|LTS|STPG|SMG|CSG|P\w*TA)\)", RegexOptions.Multiline)]
    private static partial Regex ModelType();

    [GeneratedRegex(
        @"^# (?:(?<kind>States|Labels|Observations) *$|(?:Reward structure.*\n# )?(?<kind>(?:State|Transition) rewards) *$"
            + "|(?<kind>Reward structure))",
        RegexOptions.Multiline)]
    private static partial Regex Section();

    [GeneratedRegex("Reward structure:? \"([^\"]+)\"")]
    private static partial Regex RewardName();

    /// <summary>A reward structure's two parts, and its name if neither states one.</summary>
    private sealed record Structure(string Fallback, ExplicitText? OnStates, ExplicitText? OnJumps);
}
