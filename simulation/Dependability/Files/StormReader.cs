using System.Text.RegularExpressions;

namespace TrainNetLab.Dependability;

/// <summary>Reads Storm's explicit files. Its <c>.tra</c> starts with the type of model, and no file states a count.</summary>
internal static partial class StormReader
{
    /// <param name="file">The model.</param>
    /// <param name="text">Its transitions, of which the first line has been read.</param>
    public static ChainParts Read(ChainFile file, ExplicitText text)
    {
        if (text.Words is ["STATES", _])
            throw text.Fault("this is MRMC's format, which is not read. Export the chain in PRISM's own.");
        if (text.Line.Contains("sparse(", StringComparison.Ordinal))
            throw text.Fault("this is Matlab code, which is not read. Export the chain in PRISM's own format.");
        if (text.Words.Length > 1)
            throw text.Fault("the first line should hold the numbers of states and of transitions, like \"12 22\", or \"ctmc\".");
        var list = new TransitionList(file, text, text.Line);
        int last = -1;
        foreach (string[] words in text.Rest())
        {
            if (words.Length != 3)
                throw text.Unlike("from to rate");
            var (from, to) = (text.State(words[0], MarkovChain.MostStates), text.State(words[1], MarkovChain.MostStates));
            list.Add(from, to, words[2]);
            last = Math.Max(last, Math.Max(from, to));
        }
        if (last < 0)
            throw text.Fault("there are no transitions. Add some; or the file may be cut off.");
        var chain = LabelList.Beside(file, list.Build(last + 1));
        return file.NeedsRewards(chain) ? WithRewards(file, chain) : chain;
    }

    /// <summary>
    /// Storm is told the names of its reward files, so these are taken by their usual endings and known by their lines.
    /// </summary>
    private static ChainParts WithRewards(ChainFile file, ChainParts chain)
    {
        var rewards = new RewardList(file, chain);
        string folder = Path.GetDirectoryName(Path.GetFullPath(file.Path))!;
        foreach (string path in Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal))
        {
            string fileName = Path.GetFileName(path);
            if (!fileName.StartsWith(file.Stem, StringComparison.Ordinal)
                || RewardFile().Match(fileName[file.Stem.Length..]) is not { Success: true } match)
            {
                continue;
            }
            string name = match.Groups["name"].Value;
            // "model.v2.state.rew" belongs to "model.v2.tra" if there is one.
            if (name.Length > 0 && File.Exists(Path.Combine(folder, $"{file.Stem}.{name}.tra")))
                continue;
            var text = ExplicitText.Open(path);
            // A first line that is no entry is a hint, as in the .tra.
            var entries = text.Rest().Where((words, line) => line > 0 || !char.IsLetter(words[0][0]));
            if (text.Restarted().Rest().Take(2).LastOrDefault() is { Length: 3 })
                rewards.ReadTransitions(name.Length > 0 ? name : "reward", text, entries);
            else
                rewards.ReadStates(name.Length > 0 ? name : "reward", text, entries);
        }
        return rewards.Build();
    }

    [GeneratedRegex(@"^(\.(?<name>[^.]+))??((\.(state|sta|trans|tra))?\.rew|\.[st]rew)$")]
    private static partial Regex RewardFile();
}
