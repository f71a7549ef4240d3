using System.Globalization;

namespace TrainNetLab.Dependability;

/// <summary>
/// Collects the transitions of an explicit model, and settles whether their numbers are rates or probabilities.
/// </summary>
internal sealed class TransitionList
{
    /// <summary>How far a state's probabilities may miss 1, since the tools can be told to write as few as six digits.</summary>
    private const double Rounding = 1e-5;

    /// <summary>How near to 1 all sums must be to raise doubt. People write a third as 0.33.</summary>
    private const double NearlyOne = 0.011;

    private readonly ChainFile file;
    private readonly ExplicitText text;
    private readonly ChainKind kind;
    private readonly double hours;
    private readonly List<Jump> jumps = [];
    private readonly Dictionary<string, string> actions = [];

    /// <param name="file">The model.</param>
    /// <param name="text">Where its transitions stand.</param>
    /// <param name="type">The type of model that the text states, such as <c>ctmc</c>; null if it states none.</param>
    public TransitionList(ChainFile file, ExplicitText text, string? type)
    {
        (this.file, this.text, hours) = (file, text, file.HoursPerUnit);
        kind = type?.ToUpperInvariant() switch
        {
            null => file.Kind,
            "CTMC" when file.Kind == ChainKind.Discrete => throw text.Fault(
                "this is a continuous-time chain (CTMC), whose numbers are rates. Do not read it as a discrete-time one."),
            "DTMC" when file.Kind == ChainKind.Continuous => throw text.Fault(
                "this is a discrete-time chain (DTMC), whose numbers are not rates. Give it no type and no unit of time."),
            "CTMC" => ChainKind.Continuous,
            "DTMC" => ChainKind.Discrete,
            _ => throw NotAChain(text, type),
        };
    }

    public bool IsDiscrete => kind == ChainKind.Discrete;

    private static InputException NotAChain(ExplicitText text, string type) => text.Fault(type.ToUpperInvariant() switch
    {
        "MDP" => "this is a Markov decision process (MDP)",
        "CTMDP" => "this is a continuous-time Markov decision process (CTMDP)",
        "POMDP" => "this is a partially observable Markov decision process (POMDP)",
        "MA" or "MARKOV AUTOMATON" => "this is a Markov automaton (MA)",
        "LTS" => "this is a labelled transition system (LTS)",
        "SMG" or "STPG" or "S2PG" or "CSG" => $"this is a stochastic game ({type})",
        "IDTMC" or "IMDP" or "IPOMDP" => $"this is an interval model ({type})",
        _ => $"this model has the type {ExplicitText.Quote(type)}",
    } + ", and the lab solves only Markov chains. Export a CTMC or a DTMC.");

    /// <summary>Whether a file of these jumps could be a discrete-time chain's, if it did not say.</summary>
    public static bool LookDiscrete(int states, IReadOnlyList<Jump> jumps)
    {
        // A line of rates of 1 that leads to a dead end is no sign: PRISM gives a discrete-time chain's last state a loop.
        double[] sums = Sums(states, jumps);
        return sums.All(sum => sum == 0 || Math.Abs(sum - 1) <= NearlyOne)
            && (!sums.Contains(0) || jumps.Any(jump => jump.From == jump.To || jump.Rate < 1 - NearlyOne));
    }

    /// <summary>Adds the transition on the line last read.</summary>
    /// <returns>Its number, as written.</returns>
    public double Add(int from, int to, string word, string? action = null)
    {
        double number = text.Number(word);
        var rate = new Rate(number / hours);
        if (IsDiscrete && number is < 0 or > 1 + Rounding)
            throw text.Fault($"the transition {from} → {to} has probability {word}. Give one from 0 to 1.");
        if (rate.Fault() is { } fault)
            throw text.Fault($"the transition {from} → {to} has {(IsDiscrete ? "probability" : "rate")} {word}, {fault}");
        if (jumps.Count == MarkovChain.MostJumps)
            throw text.Fault($"the chain has more than the limit of {MarkovChain.MostJumps:N0} transitions. Make it smaller.");
        if (action is not null)
            actions.TryAdd(action, action);
        if (number > 0)
            jumps.Add(new Jump(from, to, rate.EventsPerHour, action is null ? null : actions[action]));
        return number;
    }

    public ChainParts Build(int states)
    {
        if (IsDiscrete)
            Normalise(Sums(states, jumps));
        string[] names = [.. Enumerable.Range(0, states).Select(state => state.ToString(CultureInfo.InvariantCulture))];
        return new ChainParts(file.Stem, new StateNames(names), new Jumps(states, jumps))
        {
            Kind = kind == ChainKind.Unstated && !LookDiscrete(states, jumps) ? ChainKind.Continuous : kind,
            InHours = false,
        };
    }

    private static double[] Sums(int states, IEnumerable<Jump> jumps)
    {
        double[] sums = new double[states];
        foreach (var jump in jumps)
            sums[jump.From] += jump.Rate;
        return sums;
    }

    /// <summary>
    /// Takes the rounding out of each state's probabilities. A state with none stays where it is, as in both tools.
    /// </summary>
    private void Normalise(double[] sums)
    {
        if (Array.FindIndex(sums, sum => sum > 0 && Math.Abs(sum - 1) > Rounding) is >= 0 and int wrong)
        {
            throw file.Refusal(
                FormattableString.Invariant($"the probabilities of leaving state {wrong} add up to {sums[wrong]:G9}, ")
                + "not to 1. Correct them; or the file may be cut off.");
        }
        for (int i = 0; i < jumps.Count; i++)
        {
            if (sums[jumps[i].From] is var sum && Math.Abs(sum - 1) > 1e-14)
                jumps[i] = jumps[i] with { Rate = jumps[i].Rate / sum };
        }
    }
}
