namespace TrainNetLab.Dependability;

/// <summary>
/// For small stiff chains: the matrix of probabilities over a very short time, squared until it spans the whole time. No
/// entry is negative, and each row is rescaled to sum to 1, so rounding does not double with each squaring.
/// </summary>
internal static class Squaring
{
    public const string Name = "repeated squaring";

    private const int MostStates = 3_000;

    public static double Work(RateMatrix matrix, double time)
    {
        double n = matrix.Count;
        int halvings = Halvings(matrix, time);
        return n > MostStates
            ? double.PositiveInfinity
            : (n * Uniformisation.Work(matrix, Math.ScaleB(time, -halvings))) + (halvings * n * n * (2 + (n / 5)));
    }

    public static double[] Solve(Transient question)
    {
        int n = question.Matrix.Count, halvings = Halvings(question.Matrix, question.Time);
        var shortStep = new Uniformisation(question.Matrix, Math.ScaleB(question.Time, -halvings));
        double[] step = new double[n * n], square = new double[n * n];
        for (int state = 0; state < n; state++)
        {
            double[] from = new double[n];
            from[state] = 1;
            shortStep.Run(from, accumulate: false).CopyTo(step, state * n);
        }
        double[] spent = shortStep.Run(question.Start, accumulate: true);
        for (int i = 0; i < halvings; i++)
        {
            Vectors.Add(spent, [.. spent], step, n);
            Square(step, square, n);
            (step, square) = (square, step);
        }
        double[] end = new double[n];
        Vectors.Add(end, question.Start, step, n);
        return question.Accumulate ? spent : end;
    }

    /// <summary>Writes the square of a matrix of probabilities, which has n rows.</summary>
    public static void Square(double[] step, double[] square, int n)
    {
        Array.Clear(square);
        for (int state = 0; state < n; state++)
        {
            Interruption.Check();
            var row = square.AsSpan(state * n, n);
            Vectors.Add(row, step.AsSpan(state * n, n), step, n);
            Vectors.Normalise(row);
        }
    }

    private static int Halvings(RateMatrix matrix, double time) => Math.Max(0, Math.ILogB(Uniformisation.ClockOf(matrix) * time) + 1);
}
