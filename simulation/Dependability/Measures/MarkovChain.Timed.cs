namespace TrainNetLab.Dependability;

// The measures at a time, or up to one.
public partial class MarkovChain
{
    private const double MostSteps = 1e15;

    private static readonly Correction StepsAreNoRates =
        new(1, "A .tra file whose numbers could be probabilities is no longer taken for rates without being told so.");

    /// <summary>The probability of each state and label at a time.</summary>
    public StateProbabilities At(Duration time) => new(Parts, $"after {time}", Evolve(Span(time)));

    /// <summary>The probability of being under a label at a time, such as a point availability.</summary>
    public ChainMeasure Probability(string label, Duration at)
    {
        bool[] set = Parts.Pick(label);
        return Ask($"Probability of {label} after {Show(at)}", "", Remarks.OnLabel(Parts, label, set), chain =>
            Share(chain.Evolve(Span(at), watched: BothSides(set)), set));
    }

    /// <summary>The probability of having reached a label by a time. Its complement is the reliability.</summary>
    public ChainMeasure Reach(string label, Duration by)
    {
        bool[] target = Parts.Pick(label);
        return Ask($"Probability of reaching {label} within {Show(by)}", "", Remarks.OnTarget(Parts, label, target), chain =>
            chain.ReachBy(target, Span(by)));
    }

    /// <summary>The mean of a reward at a time. Transition rewards do not count.</summary>
    public ChainMeasure RewardAt(string reward, Duration time) =>
        Rewarded($"Mean of {reward} after {Show(time)}", "", reward, time, accumulate: false);

    /// <summary>
    /// The reward times the hours that it lasts, and what transitions earn, up to a time. For a label, that is the time under it,
    /// such as downtime.
    /// </summary>
    public ChainMeasure RewardOver(string reward, Duration time) =>
        Rewarded($"Mean {Accumulated(reward)} over {time}", AccumulatedUnit(reward), reward, time, accumulate: true);

    /// <summary>Curves of the probability of some labels, or the mean of some rewards, up to a time. All labels by default.</summary>
    public Curves OverTime(Duration until, params string[] labelsOrRewards)
    {
        var names = labelsOrRewards.Length > 0 ? labelsOrRewards : Labels.Count > 0 ? Labels : States;
        double[][] weights = [.. names.Take(Curves.MostCurves + 1).Select(Parts.Reward)];
        string quantity = names.Any(Parts.Rewards.ContainsKey) ? "Mean" : "Probability";
        Span(until);
        return Curves.Trace(Parts, quantity, until, names, name => Remarks.OnReward(Parts, name, atInstant: true), time =>
        {
            var solution = Evolve(time, watched: weights);
            return [.. weights.Select(values => Vectors.Dot(values, solution.Values))];
        });
    }

    /// <summary>Curves of the probability of having reached each of some labels, up to a time.</summary>
    public Curves ReachOverTime(Duration until, params string[] labels)
    {
        bool[][] targets = [.. labels.Select(Parts.Pick)];
        Span(until);
        return Curves.Trace(
            Parts, "First-passage probability", until, labels, label => Remarks.OnTarget(Parts, label, Parts.Pick(label)),
            time => [.. targets.Select(target => ReachBy(target, time).Value)]);
    }

    private static double[][] BothSides(bool[] set) => [ChainParts.Indicator(set), ChainParts.Indicator(set, inside: false)];

    private string Show(Duration time) =>
        Parts.InHours || time.InSteps ? time.ToString() : FormattableString.Invariant($"time {time.TotalHours}");

    /// <summary>The hours or the steps, if they suit this chain.</summary>
    private double Span(Duration time)
    {
        if (Parts.Kind == ChainKind.Unstated)
        {
            StepsAreNoRates.Note();
            throw new InputException(
                $"In {Name}, each state's numbers add up to 1, so it may be a discrete-time chain (DTMC), "
                + "but its file does not say. Make its first line \"# Transitions (DTMC)\" or \"# Transitions (CTMC)\". "
                + "Or give --type dtmc or ctmc on the command line; in C#, use LoadDiscrete, or Load with a timeUnit.");
        }
        return !Parts.IsDiscrete ? time.Checked()
            : time is { InSteps: true, TotalHours: >= 0 and <= MostSteps } && double.IsInteger(time.TotalHours) ? time.TotalHours
            : throw new InputException(
                $"{Name} is a discrete-time chain, which cannot run for {time}. Give a whole number of steps up to 1e15, "
                    + "as in 10.Steps().");
    }

    private Solution Evolve(double span, bool accumulate = false, double[][]? watched = null) => Parts.IsDiscrete
        ? new Steps(Parts.Count, Parts.Jumps.All).Solve(Parts.Start(), (long)span, accumulate)
        : new Transient(Matrix, Parts.Start(), span, accumulate, watched).Solve();

    private ChainMeasure Rewarded(string question, string unit, string reward, Duration time, bool accumulate) =>
        Ask(question, unit, Remarks.OnReward(Parts, reward, atInstant: !accumulate), chain =>
        {
            double[] values = accumulate ? chain.Parts.Earnings(reward) : Parts.Reward(reward);
            return Mean(chain.Evolve(Span(time), accumulate, [[.. values.Select(Math.Abs)]]), values);
        });

    private Answer ReachBy(bool[] target, double span)
    {
        if (Parts.IsDiscrete)
        {
            var stopped = new Steps(Parts.Count, [.. Parts.Jumps.All.Where(jump => !target[jump.From])]);
            return Share(stopped.Solve(Parts.Start(), (long)span, accumulate: false), target);
        }
        return RaceTo(target) is { } race ? Share(race.After(span), race.HasWon) : Never;
    }

    /// <summary>The race to a target; null if that is out of reach.</summary>
    private Race? RaceTo(bool[] target)
    {
        var racing = Racing(target);
        double[] start = Parts.Start();
        bool[] reached = racing.ReachableFrom(state => start[state] > 0);
        if (!reached.Zip(target).Any(state => state.First && state.Second))
            return null;
        int count = 2;
        int[] place =
            [.. target.Select(
                (member, state) => member ? Race.Won : reached[state] && racing.Exit[state] > 0 ? count++ : Race.Lost)];
        double[] lumpedStart = new double[count];
        foreach (int state in Parts.Starts)
            lumpedStart[place[state]] += start[state];
        var lumped = new RateMatrix(
            count, racing.Jumps().Where(jump => reached[jump.From]).Select(jump => new Jump(place[jump.From], place[jump.To], jump.Rate)));
        return new Race(lumped, lumpedStart);
    }

    /// <summary>Only the states still in a race, with one state for having won it and one for having lost.</summary>
    private sealed record Race(RateMatrix Matrix, double[] Start)
    {
        public const int Won = 0, Lost = 1;

        public bool[] HasWon => [.. Start.Select((_, state) => state == Won)];

        public Solution After(double hours) => new Transient(Matrix, Start, hours, Watched: BothSides(HasWon)).Solve();
    }
}
