using System.Text;
using static System.FormattableString;

namespace TrainNetLab.Dependability;

/// <summary>Writes a chain as YAML or as PRISM's explicit files, with every digit of its rates.</summary>
internal static class ChainWriter
{
    /// <summary>Writes the files if the extension names one of these formats.</summary>
    public static bool TryWrite(ChainParts chain, string path)
    {
        List<(string Path, IEnumerable<string> Lines)> files = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".TRA" => Prism(chain, path),
            ".YAML" or ".YML" => [(path, Yaml(chain))],
            _ => [],
        };
        foreach (var file in files)
            Export.Write(file.Path, Encoding.UTF8.GetBytes(string.Join('\n', file.Lines.Append(""))));
        return files.Count > 0;
    }

    private static List<(string, IEnumerable<string>)> Prism(ChainParts chain, string path)
    {
        var all = Enumerable.Range(0, chain.Count);
        // PRISM expects its own two labels first, and the transitions in the order of their states.
        List<(string Name, bool[] States)> labels =
        [
            (ChainFile.StartLabel, [.. chain.Start().Select(probability => probability > 0)]),
            ("deadlock", chain.Labels.GetValueOrDefault("deadlock") ?? [.. chain.Jumps.Matrix.Exit.Select(exit => exit == 0)]),
            .. chain.Labels.Where(label => label.Key is not (ChainFile.StartLabel or "deadlock"))
                .Select(label => (Identifier(label.Key), label.Value)),
        ];
        RefuseClashes(labels.Select(label => label.Name));
        RefuseClashes(chain.Rewards.Keys.Select(Identifier));
        var jumps = chain.Jumps.All;
        int[] order = [.. Enumerable.Range(0, jumps.Count).OrderBy(i => (jumps[i].From, jumps[i].To))];
        string[] transitions = [.. order.Select(i => jumps[i]).Select(jump =>
            Invariant($"{jump.From} {jump.To} {jump.Rate:R}{(jump.Name is null ? "" : " " + Identifier(jump.Name))}"))];
        var marks = all
            .Select(state => (state, Marks: labels.Index().Where(label => label.Item.States[state]).Select(x => x.Index).ToList()))
            .Where(row => row.Marks.Count > 0)
            .Select(row => $"{row.state}: {string.Join(' ', row.Marks)}");
        return
        [
            (path, [.. Heading(chain), $"{chain.Count} {transitions.Length}", .. transitions]),
            (Path.ChangeExtension(path, ".lab"), [string.Join(' ', labels.Select((label, i) => $"{i}=\"{label.Name}\"")), .. marks]),
            (Path.ChangeExtension(path, ".sta"), ["(s)", .. all.Select(state => $"{state}:({state})")]),
            .. chain.Rewards.Keys.SelectMany(reward => RewardFiles(chain, reward, order, path)),
        ];
    }

    /// <summary>PRISM up to 4.10 writes no heading, so one is written only where the numbers could be mistaken.</summary>
    private static string[] Heading(ChainParts chain) => chain.Kind switch
    {
        ChainKind.Discrete => ["# Transitions (DTMC)"],
        ChainKind.Continuous when TransitionList.LookDiscrete(chain.Count, chain.Jumps.All) => ["# Transitions (CTMC)"],
        _ => [],
    };

    private static IEnumerable<(string, IEnumerable<string>)> RewardFiles(
        ChainParts chain, string reward, int[] order, string path)
    {
        string stem = Path.ChangeExtension(path, $".{Identifier(reward)}");
        yield return ($"{stem}.srew", Lines("State", [.. chain.Reward(reward).Index().Where(state => state.Item != 0)
            .Select(state => Invariant($"{state.Index} {state.Item:R}"))]));
        // A file from an earlier save would be read with this one, so it is emptied.
        if (chain.TransitionRewards.GetValueOrDefault(reward) is var earned
            && (earned is not null || File.Exists($"{stem}.trew")))
        {
            // Parallel transitions are told apart by their order, so all of them are listed if one earns something.
            var pairs = order.GroupBy(i => (chain.Jumps.All[i].From, chain.Jumps.All[i].To), i => earned?[i] ?? 0);
            yield return ($"{stem}.trew", Lines("Transition", [.. pairs.Where(pair => pair.Any(value => value != 0))
                .SelectMany(pair => pair.Select(value => Invariant($"{pair.Key.From} {pair.Key.To} {value:R}")))]));
        }

        string[] Lines(string kind, string[] entries) =>
            [$"# Reward structure \"{Identifier(reward)}\"", $"# {kind} rewards", $"{chain.Count} {entries.Length}", .. entries];
    }

    private static IEnumerable<string> Yaml(ChainParts chain)
    {
        if (chain.Jumps.All.Count > ChainYaml.MostTransitions || chain.Starts.Length > 1)
            throw new InputException($"YAML holds one start and up to {ChainYaml.MostTransitions:N0} transitions. Save a .tra file.");
        if (chain.Kind != ChainKind.Continuous || !chain.TransitionRewards.IsEmpty || !chain.Unclear.IsEmpty)
        {
            throw new InputException(
                "YAML holds only numbers that are known to be rates, and only state rewards. Save a .tra file.");
        }
        string[] names = [.. chain.States.Names.Select(Quote)];
        var all = Enumerable.Range(0, chain.Count);
        yield return $"format: {ChainYaml.Format}";
        yield return $"name: {Quote(chain.Name)}";
        yield return $"states: [{string.Join(", ", names)}]";
        yield return $"start: {names[chain.Starts[0]]}";
        yield return chain.Jumps.All.Count == 0 ? "transitions: []" : "transitions:";
        foreach (var jump in chain.Jumps.All)
        {
            string parameter = jump.Name is null ? "" : $", parameter: {Quote(jump.Name)}";
            yield return Invariant($"  - {{ from: {names[jump.From]}, to: {names[jump.To]}, rate: {jump.Rate:R} /h{parameter} }}");
        }
        if (!chain.Labels.IsEmpty)
            yield return "labels:";
        foreach (var (label, holds) in chain.Labels)
            yield return $"  {Quote(label)}: [{string.Join(", ", all.Where(state => holds[state]).Select(state => names[state]))}]";
        if (!chain.Rewards.IsEmpty)
            yield return "rewards:";
        foreach (var (reward, values) in chain.Rewards)
        {
            var entries = all.Where(state => values[state] != 0).Select(state => Invariant($"{names[state]}: {values[state]:R}"));
            yield return $"  {Quote(reward)}: {{ {string.Join(", ", entries)} }}";
        }
    }

    private static string Quote(string text) =>
        text.Length > 0 && char.IsAsciiLetter(text[0]) && text.All(char.IsAsciiLetterOrDigit) && text != "null"
            ? text
            : $"\"{string.Concat(text.Select(c => c is '"' or '\\' ? $"\\{c}" : IsPlain(c) ? $"{c}" : $"\\u{(int)c:x4}"))}\"";

    private static bool IsPlain(char c) => c == ' ' || char.IsSurrogate(c) || char.IsLetterOrDigit(c) || c is > ' ' and <= '~';

    /// <summary>The nearest name that PRISM's language allows.</summary>
    private static string Identifier(string name) => (name.Length == 0 || char.IsAsciiDigit(name[0]) ? "_" : "")
        + string.Concat(name.Select(c => char.IsAsciiLetterOrDigit(c) ? $"{c}" : char.IsAscii(c) ? "_" : $"u{(int)c:x4}"));

    private static void RefuseClashes(IEnumerable<string> names)
    {
        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw new InputException($"Two names would both become \"{twice}\" in PRISM's files. Rename one of them.");
    }
}
