namespace TrainNetLab.Dependability;

// The measures that have no time bound.
public partial class MarkovChain
{
    private const string ByStructure = "the graph of transitions";

    private static readonly Answer Never = new(0, ByStructure) { Complement = 1 };

    private RateMatrix Matrix => Parts.Jumps.Matrix;

    private string TimeUnit => Parts.IsDiscrete ? "steps" : Parts.InHours ? "h" : "";

    /// <summary>The probability of each state and label in the long run. In a reducible chain it depends on the start.</summary>
    public StateProbabilities Steady() => new(Parts, "steady state", Limit());

    /// <summary>The share of the time spent under a label in the long run, such as an availability.</summary>
    public ChainMeasure Steady(string label)
    {
        bool[] set = Parts.Pick(label);
        return Ask(
            $"Steady-state probability of {label}", "", Remarks.OnLabel(Parts, label, set), chain => Share(chain.Limit(), set));
    }

    /// <summary>The mean of a reward in the long run. What transitions earn is added, as an amount an hour or a step.</summary>
    public ChainMeasure SteadyReward(string reward) => Ask(
        $"Steady-state mean of {reward}", "", Remarks.OnReward(Parts, reward), chain =>
            Mean(chain.Limit(), chain.Parts.Earnings(reward)));

    /// <summary>The probability of each state that has no way out being the one in which the chain ends.</summary>
    public StateProbabilities Absorption()
    {
        var run = new LongRun(Matrix, Parts.Start());
        return run.FinalStates.FirstOrDefault(state => Matrix.Exit[state] > 0, -1) is >= 0 and var lasting
            ? throw new InputException(
                $"{Name} need not come to rest: it can return to {States[lasting]} for ever. Ask for Steady() or Reach(label).")
            : new StateProbabilities(Parts, "where it ends", run.Limit());
    }

    /// <summary>The probability of ever reaching a label.</summary>
    public ChainMeasure Reach(string label)
    {
        bool[] target = Parts.Pick(label);
        return Ask($"Probability of ever reaching {label}", "", Remarks.OnTarget(Parts, label, target), chain =>
            chain.ReachEver(target));
    }

    /// <summary>The mean time, in hours or steps, until a label is first reached; infinite unless that is certain.</summary>
    public ChainMeasure MeanTimeTo(string label) =>
        Until($"Mean time to {label}", TimeUnit, label, reward: null);

    /// <summary>The reward times the hours that it lasts, until a label is first reached. For a label, that is the time under it.</summary>
    public ChainMeasure RewardUntil(string reward, string label) =>
        Until($"Mean {Accumulated(reward)} before {label}", AccumulatedUnit(reward), label, reward);

    private static Answer Share(Solution solution, bool[] set)
    {
        double inside = Vectors.Dot(solution.Values, ChainParts.Indicator(set));
        double outside = Vectors.Dot(solution.Values, ChainParts.Indicator(set, inside: false));
        double all = inside + outside;
        return new Answer(inside / all, solution.Method) { Complement = outside / all, Note = solution.Note };
    }

    private static Answer Mean(Solution solution, double[] reward) =>
        Vectors.Dot(solution.Values, reward) is var mean && double.IsFinite(mean)
            ? new(mean, solution.Method) { Note = solution.Note }
            : throw new InputException("The answer is too large to compute with. Give the rewards in a larger unit.");

    private string Accumulated(string reward) => Parts.Rewards.ContainsKey(reward) ? $"total of {reward}" : $"time in \"{reward}\"";

    private string AccumulatedUnit(string reward) => !Parts.Rewards.ContainsKey(reward) ? TimeUnit
        : Parts.IsDiscrete || Parts.TransitionRewards.ContainsKey(reward) ? ""
        : "reward × h";

    private ChainMeasure Ask(string question, string unit, string? remark, Func<MarkovChain, Answer> solve) =>
        new(this, question, unit, remark, solve);

    private Solution Limit()
    {
        var run = new LongRun(Matrix, Parts.Start());
        return run.Limit() with { Note = Remarks.OnEnd(Parts, run.Closed) };
    }

    /// <summary>The chain stopped at the target, and wherever the target is out of reach.</summary>
    private RateMatrix Racing(bool[] target)
    {
        bool[] hopeful = Matrix.Reversed().ReachableFrom(state => target[state]);
        return Matrix.StoppedAt([.. target.Select((member, state) => member || !hopeful[state])]);
    }

    private Answer ReachEver(bool[] target)
    {
        var run = new LongRun(Racing(target), Parts.Start());
        return !run.FinalStates.Any(state => target[state]) ? Never
            : run.FinalStates.All(state => target[state]) ? new Answer(1, ByStructure) { Complement = 0 }
            : Share(run.Limit(), target);
    }

    private ChainMeasure Until(string question, string unit, string label, string? reward)
    {
        bool[] target = Parts.Pick(label);
        string? remark =
            Remarks.Join(Remarks.OnTarget(Parts, label, target), reward is null ? null : Remarks.OnReward(Parts, reward));
        return Ask(question, unit, remark, chain =>
        {
            var run = new LongRun(chain.Racing(target), Parts.Start());
            if (run.FinalStates.All(state => target[state]))
                return Mean(run.TimeSpent(), reward is null ? [.. States.Select(_ => 1.0)] : chain.Parts.Earnings(reward));
            return !run.FinalStates.Any(state => target[state])
                ? new Answer(double.PositiveInfinity, ByStructure)
                : new Answer(double.PositiveInfinity, ByStructure)
                {
                    Note = $"The mean is infinite, because \"{label}\" may never be reached: there is no way to it from "
                        + $"state {States[run.FinalStates.First(state => !target[state])]}.",
                };
        });
    }
}
