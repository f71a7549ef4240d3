using System.CommandLine;
using System.Globalization;
using TrainNetLab.Dependability;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab markov</c>: one measure of a Markov chain.</summary>
internal static class MarkovCommand
{
    private static readonly Argument<string> File =
        new("FILE") { Description = "A chain in YAML, a .tra with its .lab, a .pexp or a .drn." };
    private static readonly Option<string> Steady = Label("--steady", "The long-run probability of a label, or mean of a reward.");
    private static readonly Option<string> Reach = Label("--reach", "The probability of reaching a label, ever or --by a time.");
    private static readonly Option<string> MeanTime = Label("--mean-time-to", "The mean time until a label is first reached.");
    private static readonly Option<string> Transient = Label("--transient", "A label's probability, or a reward's mean, --at a time.");
    private static readonly Option<string> By =
        Time("--by", "The time for --reach, such as \"20 years\"; if not in YAML, a bare number.");
    private static readonly Option<string> At = Time("--at", "The time for --transient, written as for --by.");

    private static readonly Option<string> Type = new("--type")
    {
        HelpName = "ctmc|dtmc",
        Description = "Whether a .tra that does not say holds rates (ctmc) or the probabilities of steps (dtmc).",
    };

    public static Command Create()
    {
        var json = CommandLine.JsonOption();
        var command = new Command("markov", "Compute one measure of a Markov chain. A LABEL may be a formula: \"not (a or b)\".")
        {
            File, Steady, Reach, By, MeanTime, Transient, At, Type, json,
        };
        command.SetAction(parsed =>
        {
            var measure = Ask(parsed);
            if (parsed.GetValue(json))
                PrintJson(measure);
            else
                Print(measure);
            return CommandLine.Success;
        });
        return command;
    }

    private static ChainMeasure Ask(ParseResult parsed)
    {
        if (new[] { Steady, Reach, MeanTime, Transient }.Where(option => parsed.GetValue(option) is not null).ToList() is not [var asked])
            throw new InputException("Ask for one measure: --steady LABEL, --reach LABEL, --mean-time-to LABEL or --transient LABEL.");
        string path = parsed.GetValue(File)!, label = parsed.GetValue(asked)!;
        if (parsed.GetValue(By) is not null && asked != Reach)
            throw new InputException("--by goes with --reach. For a probability at a time, use --transient LABEL --at T.");
        if (parsed.GetValue(At) is null == (asked == Transient))
            throw new InputException("--transient and --at go together. Give both, or use --reach LABEL --by T.");

        var chain = MarkovChain.From(new ChainFile(path) { Kind = KindOf(parsed.GetValue(Type)), OnlyFor = label }.Read());
        Duration? by = TimeOf(parsed, By, chain.Parts), at = TimeOf(parsed, At, chain.Parts);
        bool isReward = chain.Rewards.Contains(label) && !chain.Labels.Contains(label);
        return asked == MeanTime ? chain.MeanTimeTo(label)
            : asked == Steady ? (isReward ? chain.SteadyReward(label) : chain.Steady(label))
            : at is { } instant ? (isReward ? chain.RewardAt(label, instant) : chain.Probability(label, instant))
            : by is { } limit ? chain.Reach(label, limit)
            : chain.Reach(label);
    }

    private static ChainKind KindOf(string? type) => type?.ToUpperInvariant() switch
    {
        null => ChainKind.Unstated,
        "CTMC" => ChainKind.Continuous,
        "DTMC" => ChainKind.Discrete,
        _ => throw new InputException($"--type is \"{type}\", and the lab solves only Markov chains. Give ctmc or dtmc."),
    };

    private static Duration? TimeOf(ParseResult parsed, Option<string> option, ChainParts chain)
    {
        if (parsed.GetValue(option) is not { } text)
            return null;
        if (chain.InHours)
            return Duration.Parse(text);
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (!chain.IsDiscrete)
            return isNumber ? new Duration(number) : throw Refusal("the chain's file states no unit");
        return isNumber && number >= 0 && double.IsInteger(number)
            ? number.Steps()
            : throw Refusal("this chain counts whole steps");

        InputException Refusal(string reason) =>
            new($"{option.Name} is \"{text}\", but {reason}. Give a bare number, such as 100.");
    }

    private static void Print(ChainMeasure measure)
    {
        Output.Print(measure);
        if (double.IsFinite(measure.Value))
            Console.WriteLine(FormattableString.Invariant($"Unrounded {measure.Value:R}"));
    }

    private static void PrintJson(ChainMeasure measure) => Output.Json(new
    {
        Value = double.IsFinite(measure.Value) ? measure.Value : (double?)null,
        measure.Complement,
        Unit = measure.Unit.Length > 0 ? measure.Unit : null,
        measure.Answer.Method,
        measure.Answer.Note,
        measure.Fingerprint,
    });

    private static Option<string> Label(string name, string description) => new(name) { HelpName = "LABEL", Description = description };

    private static Option<string> Time(string name, string description) => new(name) { HelpName = "T", Description = description };
}
