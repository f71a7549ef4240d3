namespace TrainNetLab.Dependability;

/// <summary>
/// A discrete-time chain after some steps: one step at a time, or by squaring its matrix, whichever is less work.
/// </summary>
internal sealed class Steps
{
    private const string Stepping = "multiplying step by step";
    private const double MostWork = 2e11;

    /// <summary>Rounding can build up by 1e-16 a step.</summary>
    private const double MostSingleSteps = 3e7;

    private const int MostSquared = 3_000;

    private readonly RateMatrix entering;
    private readonly double[] staying;

    /// <param name="states">How many states there are.</param>
    /// <param name="jumps">The probabilities of a step, loops included. A state without any stays where it is.</param>
    public Steps(int states, IReadOnlyList<Jump> jumps)
    {
        entering = new RateMatrix(states, jumps.Select(jump => new Jump(jump.To, jump.From, jump.Rate)));
        staying = [.. Enumerable.Repeat(1.0, states)];
        foreach (var jump in jumps)
            staying[jump.From] = 0;
        foreach (var loop in jumps.Where(jump => jump.From == jump.To))
            staying[loop.From] += loop.Rate;
    }

    /// <summary>Each state's probability after the steps, or the mean number of them that start in it.</summary>
    public Solution Solve(double[] start, long count, bool accumulate)
    {
        double n = start.Length;
        double stepping = count > MostSingleSteps ? double.PositiveInfinity : count * (entering.Entries + (3 * n));
        double squaring = n > MostSquared ? double.PositiveInfinity : (1 + Math.ILogB(count + 1.0)) * n * n * (2 + (n / 5));
        if (Math.Min(stepping, squaring) > MostWork)
        {
            throw new InputException($"{count:N0} steps of {n:N0} states are more work than the solver's limit. "
                + "Ask for fewer steps, or for the long run, or make the chain smaller.");
        }
        var (end, spent) = stepping <= squaring ? Step(start, count) : Square(start, count);
        return new Solution(accumulate ? spent : end, stepping <= squaring ? Stepping : Squaring.Name);
    }

    private (double[] End, double[] Spent) Step(double[] start, long count)
    {
        double[] now = [.. start], next = new double[start.Length], spent = new double[start.Length];
        for (long step = 0; step < count; step++)
        {
            Interruption.Check();
            Vectors.Add(spent, 1, now);
            for (int state = 0; state < now.Length; state++)
                next[state] = (now[state] * staying[state]) + entering.Weigh(state, now);
            Vectors.Flush(next);
            (now, next) = (next, now);
        }
        return (now, spent);
    }

    /// <summary>Takes a leap of 1, 2, 4, … steps for each binary digit of the count.</summary>
    private (double[] End, double[] Spent) Square(double[] start, long count)
    {
        int n = start.Length;
        double[] leap = new double[n * n], square = new double[n * n], end = start, spent = new double[n], spentInLeap = start;
        foreach (var backwards in entering.Jumps())
            leap[(backwards.To * n) + backwards.From] = backwards.Rate;
        for (int state = 0; state < n; state++)
            leap[(state * n) + state] = staying[state];
        for (; count > 0; count /= 2)
        {
            if (count % 2 == 1)
                (end, spent) = (AfterLeap(end, new double[n]), AfterLeap(spent, [.. spentInLeap]));
            spentInLeap = AfterLeap(spentInLeap, [.. spentInLeap]);
            Squaring.Square(leap, square, n);
            (leap, square) = (square, leap);
        }
        return (end, spent);

        double[] AfterLeap(double[] values, double[] addedTo)
        {
            Vectors.Add(addedTo, values, leap, n);
            return addedTo;
        }
    }
}
