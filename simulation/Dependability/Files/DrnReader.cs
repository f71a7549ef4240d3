using System.Text.RegularExpressions;

namespace TrainNetLab.Dependability;

/// <summary>Reads Storm's direct encoding, DRN: a header, then each state with its labels, rewards and transitions.</summary>
internal sealed partial class DrnReader(ChainFile file, ExplicitText text)
{
    /// <summary>How far a state's rates may miss their stated sum. Storm has written as few as six digits.</summary>
    private const double Rounding = 1e-4;

    private readonly List<Row> rows = [];
    private string[] rewardNames = [];

    public static bool Recognises(string content) => Start().IsMatch(content);

    public ChainParts Read()
    {
        var (transitions, states) = ReadHeader();
        var labels = new LabelList(text, states);
        while (text.Next())
        {
            if (StateLine().Match(text.Line) is { Success: true } state)
                ReadState(state, states, labels, transitions.IsDiscrete);
            else if (rows.Count == 0)
                throw text.Unlike("state 0 init");
            else if (ActionLine().Match(text.Line) is { Success: true } action)
                ReadAction(action);
            else if (text.Line.Split(':', StringSplitOptions.TrimEntries) is [var to, var number])
                rows[^1].Sum += transitions.Add(rows.Count - 1, text.State(to, states), number);
            else
                throw text.Unlike("1 : 0.5");
        }
        if (rows.Count < states)
            throw text.CutOff(rows.Count, states, "states");
        CheckLastRow();
        return WithRewards(labels.AddTo(transitions.Build(states)));
    }

    private (TransitionList Transitions, int States) ReadHeader()
    {
        TransitionList? transitions = null;
        int? states = null;
        string key = "";
        while (text.Next() && text.Line != "@model")
        {
            string value = text.Line;
            if (value.StartsWith('@') && value.Split(':', 2, StringSplitOptions.TrimEntries) is var parts)
                (key, value) = (parts[0], parts.ElementAtOrDefault(1) ?? "");
            switch (key)
            {
                case "@type":
                    transitions = new TransitionList(file, text, value);
                    break;
                case "@parameters" or "@placeholders" when value.Length > 0:
                case "@value_type" when value == "parametric":
                    throw text.Fault("this is a parametric model, and the lab solves only numbers. Give each constant a value.");
                case "@value_type" when value.EndsWith("interval", StringComparison.Ordinal):
                    throw text.Fault(
                        "this is an interval model, and the lab solves only plain numbers. Export a CTMC or a DTMC.");
                case "@reward_models" when value.Length > 0:
                    // A structure without a name holds its place with a space.
                    rewardNames = text.Untrimmed.TrimEnd().Split(' ', '\t');
                    break;
                case "@nr_states" when value.Length > 0:
                    states = text.StateCount(value);
                    break;
                case not ("@value_type" or "@parameters" or "@placeholders" or "@reward_models" or "@nr_states" or "@nr_choices"):
                    throw text.Unlike("@type: CTMC");
            }
        }
        return text.Line == "@model" && transitions is not null && states is { } count ? (transitions, count) : throw text.Fault(
            "a DRN file begins with @type, @nr_states and @model, and this one lacks some. Export or copy it again.");
    }

    private void ReadState(Match line, int states, LabelList labels, bool isDiscrete)
    {
        CheckLastRow();
        if (text.State(line.Groups["number"].Value, states) != rows.Count)
            throw text.Fault($"state {rows.Count} should come next. List each state once, in order.");
        foreach (Match label in Label().Matches(line.Groups["labels"].Value))
            labels.Declare(label.Value.Trim('"'))[rows.Count] = true;
        double? total = isDiscrete ? 1 : line.Groups["exit"] is { Success: true } exit ? text.Number(exit.Value) : null;
        rows.Add(new Row(total, RewardsIn(line)));
    }

    private void ReadAction(Match line)
    {
        if (rows[^1].OnLeaving is not null || rows[^1].Sum > 0)
        {
            throw text.Fault(
                $"state {rows.Count - 1} has a choice of actions, as in a decision process (MDP). Export a Markov chain.");
        }
        rows[^1].OnLeaving = RewardsIn(line);
    }

    private double[] RewardsIn(Match line) => line.Groups["rewards"] is { Success: true } rewards
        ? [.. rewards.Value.Split(',', StringSplitOptions.TrimEntries).Select(text.Number)]
        : [];

    private void CheckLastRow()
    {
        if (rows is [.., { Total: { } total, Sum: var sum }] && Math.Abs(sum - total) > Rounding * total)
        {
            throw text.Fault(FormattableString.Invariant(
                $"the transitions of state {rows.Count - 1} add up to {sum:G9}, not to {total:G9}. The file may be cut off."));
        }
    }

    private ChainParts WithRewards(ChainParts chain)
    {
        var rewards = new RewardList(file, chain);
        int count = Math.Max(rewardNames.Length, rows.Max(row => Math.Max(row.InState.Length, row.OnLeaving?.Length ?? 0)));
        for (int i = 0; i < count; i++)
        {
            string name = rewardNames.ElementAtOrDefault(i) is { Length: > 0 } stated ? stated : RewardList.Unnamed(i, count);
            double OnLeaving(Jump jump) => rows[jump.From].OnLeaving?.ElementAtOrDefault(i) ?? 0;
            rewards.Add(name, text, state => rows[state].InState.ElementAtOrDefault(i), OnLeaving);
            if (text.Heading.Contains("Exported by prism", StringComparison.Ordinal)
                && chain.Jumps.All.Where(jump => OnLeaving(jump) != 0).CountBy(jump => jump.From).Any(state => state.Value > 1))
            {
                rewards.Doubt(name, new Problem($"in DRN, PRISM writes the reward of only the first transition of each state, so "
                    + $"\"{name}\" may not be the model's. Export the model as .pexp or .tra.", file.Path));
            }
        }
        return rewards.Build();
    }

    [GeneratedRegex(@"\A(?>\s*//.*\n)*\s*@type:")]
    private static partial Regex Start();

    [GeneratedRegex(@"^state\s+(?<number>\S+)(\s+!(?<exit>\S+))?(\s+\[(?<rewards>[^\]]*)\])?(?<labels>(\s[^\[\]]*)?)$")]
    private static partial Regex StateLine();

    [GeneratedRegex(@"^action(\s+[^\s\[]+)?(\s+\[(?<rewards>[^\]]*)\])?$")]
    private static partial Regex ActionLine();

    [GeneratedRegex("\"[^\"]+\"|[^\\s\"]+")]
    private static partial Regex Label();

    /// <summary>A state: what its transitions should add up to, and its reward in each structure.</summary>
    private sealed record Row(double? Total, double[] InState)
    {
        public double Sum { get; set; }

        /// <summary>The rewards of its action, which each of its transitions earns.</summary>
        public double[]? OnLeaving { get; set; }
    }
}
