using System.Text.RegularExpressions;

namespace TrainNetLab.Dependability;

/// <summary>Collects the labels of an explicit model, one of which marks its start.</summary>
internal sealed partial class LabelList(ExplicitText text, int states)
{
    private const long MostMarks = 500_000_000;

    private readonly Dictionary<string, bool[]> labels = [];

    /// <summary>The chain with the labels of the <c>.lab</c> beside it.</summary>
    public static ChainParts Beside(ChainFile file, ChainParts chain) => Read(chain, file.Companion(".lab") ?? throw file.Refusal(
        $"there is no {file.Stem}.lab beside it, to give the labels and the start. Export it with PRISM's -exportlabels."));

    /// <summary>The chain with the labels of a text in PRISM's form or in Storm's.</summary>
    public static ChainParts Read(ChainParts chain, ExplicitText text)
    {
        if (text.Content.AsSpan().TrimStart().StartsWith("#DECLARATION", StringComparison.Ordinal))
            return new LabelList(text.Restarted(newComment: "//"), chain.Count).ReadStorm().AddTo(chain);
        return new LabelList(text, chain.Count).ReadPrism().AddTo(chain);
    }

    /// <summary>The states that have a label; none at first.</summary>
    public bool[] Declare(string name)
    {
        if (labels.TryGetValue(name, out bool[]? marks))
            return marks;
        return (long)labels.Count * states <= MostMarks
            ? labels[name] = new bool[states]
            : throw text.Fault("there are too many labels for a chain of this size. Export only those that you need.");
    }

    public ChainParts AddTo(ChainParts chain)
    {
        int[] starts = [.. labels.GetValueOrDefault(ChainFile.StartLabel, []).Index().Where(x => x.Item).Select(x => x.Index)];
        return starts.Length > 0 ? chain with { Labels = chain.Labels.AddRange(labels), Starts = starts } : throw text.Fault(
            $"no state is labelled \"{ChainFile.StartLabel}\", so the chain has no start. "
                + "Label one; or the file may be cut off.");
    }

    private LabelList ReadPrism()
    {
        if (!text.Next() || Numbered().Replace(text.Line, "").Trim().Length > 0)
            throw text.Unlike("0=\"init\" 1=\"failed\"");
        Dictionary<string, bool[]> byNumber = [];
        foreach (Match match in Numbered().Matches(text.Line))
        {
            string name = match.Groups[2].Value;
            if (labels.ContainsKey(name) || !byNumber.TryAdd(match.Groups[1].Value, Declare(name)))
                throw text.Fault($"the label {match.Value} repeats a number or a name. Give each label its own.");
        }
        while (text.Next())
        {
            if (text.Line.Split(':') is not [var number, var marks])
                throw text.Unlike("3: 0 2");
            Mark(number.Trim(), marks.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries), byNumber);
        }
        return this;
    }

    private LabelList ReadStorm()
    {
        while (text.Next() && !text.Words.Contains("#END"))
            DeclareLine();
        if (text.Words is not [.., "#END"])
            throw text.Fault("the names of the labels do not end with #END. Add that line; or the file may be cut off.");
        DeclareLine();
        foreach (string[] words in text.Rest())
            Mark(words[0], words[1..], labels);
        return this;

        void DeclareLine() => Array.ForEach([.. text.Words.Except(["#DECLARATION", "#END"])], name => Declare(name));
    }

    private void Mark(string number, string[] marks, Dictionary<string, bool[]> known)
    {
        int state = text.State(number, states);
        foreach (string mark in marks)
        {
            bool[] holds = known.GetValueOrDefault(mark) ?? throw text.Fault($"there is no label {mark}. Add it at the top.");
            holds[state] = true;
        }
    }

    [GeneratedRegex("""(?<![0-9])([0-9]+)="([^"]*)"\s*""")]
    private static partial Regex Numbered();
}
