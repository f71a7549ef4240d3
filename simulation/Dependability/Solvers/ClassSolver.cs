namespace TrainNetLab.Dependability;

/// <summary>A value for each state, and the method that gave them.</summary>
internal sealed record Solution(double[] Values, string Method)
{
    public string? Note { get; init; }
}

/// <summary>Solves one class of states that all reach each other: by elimination if that is quick, else by iteration.</summary>
internal static class ClassSolver
{
    public const string Direct = "state elimination (GTH)";
    public const string Iterative = "iterative aggregation";

    private const double QuickWork = 4e10;
    private const double MostIterativeWork = 2e10;

    /// <summary>The steady state of a closed class.</summary>
    public static Solution Stationary(RateMatrix matrix) =>
        Choose(matrix, Eliminate, budget => Aggregation.Stationary(matrix, budget));

    /// <summary>The mean time spent in each state of a class that is left at the rates <paramref name="leak"/>.</summary>
    public static Solution TimeSpent(RateMatrix matrix, double[] leak, double[] start) => Choose(
        matrix,
        plan => new Elimination(plan, leak) is { Trap: < 0 } done && done.TimeSpent(start) is var time && time.All(double.IsFinite)
            ? time
            : throw OutOfRange(),
        budget => new Aggregation(matrix, leak).TimeSpent(start, budget));

    private static double[] Eliminate(EliminationPlan plan)
    {
        double[] noLeak = new double[plan.Matrix.Count];
        var elimination = new Elimination(plan, noLeak);
        // A state that is left too rarely for a double holds nearly all the probability, so it can only go last.
        if (!elimination.EndsInTrap && EliminationPlan.For(plan.Matrix, last: elimination.Trap) is { } second)
            elimination = new Elimination(second, noLeak);
        return elimination.EndsInTrap ? elimination.Stationary() : throw OutOfRange();
    }

    private static Solution Choose(RateMatrix matrix, Func<EliminationPlan, double[]> eliminate, Func<Budget, double[]?> iterate)
    {
        var plan = EliminationPlan.For(matrix);
        // A step of iteration costs about as much as eight of elimination; it may take half of what elimination would.
        if (plan is not { Work: <= QuickWork } && iterate(new(plan is null ? MostIterativeWork : plan.Work / 16)) is { } values)
            return new Solution(values, Iterative);
        return plan is not null ? new Solution(eliminate(plan), Direct) : throw new InputException(
            $"The solver has not converged, so there is no answer. These {matrix.Count:N0} states are too densely joined to "
            + "eliminate, and iteration did not settle. Make the chain smaller: count like parts instead of naming each.");
    }

    private static InputException OutOfRange() => new(
        "Part of this chain is left so rarely that the mean time there is too large to compute with. "
        + "Ask for a probability within a time instead, or check the rates.");
}
