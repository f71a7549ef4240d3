namespace TrainNetLab.Dependability;

/// <summary>The logarithm of a chance of survival that is too small for a double, summed over pieces of the time.</summary>
internal static class Survival
{
    private const int MostPieces = 2_000;
    private const double LeastInPiece = 1e-30;

    /// <summary>−ln of the probability of not having entered a state that is never left.</summary>
    public static double Hazard(RateMatrix matrix, double[] start, int fatal, double time)
    {
        double hazard = 0, piece = time;
        double[] now = start;
        for (int tried = 0; tried < MostPieces; tried++)
        {
            piece = Math.Min(piece, time);
            double[] next = [.. new Transient(matrix, now, piece).Solve().Values];
            next[fatal] = 0;
            double surviving = Vectors.Sum(next);
            if (surviving < LeastInPiece)
            {
                piece /= 4;
                continue;
            }
            Vectors.Divide(next, surviving);
            double inPiece = -PortableMath.Log(surviving);
            (hazard, time) = (hazard + inPiece, time - piece);
            // Once the survivors are spread as they were before, every later piece is the same.
            if (time <= 0 || next.Zip(now).All(state => Math.Abs(state.First - state.Second) <= 1e-12 * state.Second))
                return hazard + (inPiece * time / piece);
            now = next;
        }
        throw new InputException(
            "Survival over this mission is too unlikely to compute its hazard rate. Ask for a shorter mission.");
    }
}
