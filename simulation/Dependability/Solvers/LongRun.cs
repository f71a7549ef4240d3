namespace TrainNetLab.Dependability;

/// <summary>Where a chain goes in the end. Probability flows through its classes until it rests in the closed ones.</summary>
internal sealed class LongRun
{
    private readonly RateMatrix matrix;
    private readonly double[] start;
    private readonly Classes classes;
    private readonly ILookup<bool, int[]> isClosed;

    public LongRun(RateMatrix matrix, double[] start)
    {
        (this.matrix, this.start, classes) = (matrix, start, new Classes(matrix, start));
        isClosed = classes.All.ToLookup(states => states.All(state => classes.Leak(state) == 0));
    }

    /// <summary>The classes that the chain can reach and never leaves.</summary>
    public IReadOnlyList<int[]> Closed => [.. isClosed[true]];

    /// <summary>The states that the chain can reach and, once there, returns to for ever.</summary>
    public IEnumerable<int> FinalStates => isClosed[true].SelectMany(states => states);

    private string Method { get; set; } = ClassSolver.Direct;

    /// <summary>The probability of each state in the long run.</summary>
    public Solution Limit()
    {
        bool oneEnd = isClosed[true].Count() == 1;
        double[] arrivals = oneEnd ? start : Flow().Arrivals, limit = new double[matrix.Count];
        foreach (int[] states in isClosed[true])
        {
            double mass = oneEnd ? 1 : Vectors.Sum([.. states.Select(state => arrivals[state])]);
            double[] shares = states.Length == 1 ? [1] : Note(ClassSolver.Stationary(classes.Within(states)));
            for (int i = 0; i < states.Length; i++)
                limit[states[i]] = mass * shares[i];
        }
        Vectors.Normalise(limit);
        return new Solution(limit, Method);
    }

    /// <summary>The mean time spent in each state outside the closed classes.</summary>
    public Solution TimeSpent() => new(Flow().Time, Method);

    private (double[] Time, double[] Arrivals) Flow()
    {
        double[] time = new double[matrix.Count], arrivals = [.. start];
        foreach (int[] states in isClosed[false])
        {
            double[] entering = [.. states.Select(state => arrivals[state])];
            if (Vectors.Sum(entering) == 0)
                continue;
            double[] spent = states is [var only]
                ? [entering[0] / matrix.Exit[only]]
                : Note(ClassSolver.TimeSpent(classes.Within(states), [.. states.Select(classes.Leak)], entering));
            classes.Spend(states, spent, time, arrivals);
        }
        return (time, arrivals);
    }

    private double[] Note(Solution solution)
    {
        if (solution.Method != ClassSolver.Direct)
            Method = solution.Method;
        return solution.Values;
    }
}
