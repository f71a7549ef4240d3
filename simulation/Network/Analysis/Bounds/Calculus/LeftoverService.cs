namespace TrainNetLab;

/// <summary>The service that one priority is sure of in a busy period: what a first hold-up and higher priorities leave.</summary>
internal sealed class LeftoverService
{
    /// <summary>The spells in which the service reaches new heights. Between them, higher priorities have the server.</summary>
    private readonly List<(double Start, double Served, double Rate)> spells = [];

    private readonly double reach = double.NegativeInfinity;

    public LeftoverService(ArrivalCurve higher, double heldUp)
    {
        foreach (var piece in higher.Pieces.Where(piece => piece.Slope < 1 - ArrivalCurve.SlopeTolerance))
        {
            double rate = 1 - piece.Slope, served = piece.Start - piece.Value - heldUp;
            double start = piece.Start + (Math.Max(0, reach - served) / rate);
            if (start >= piece.End)
                continue;
            spells.Add((start, Math.Max(reach, served), rate));
            reach = served + (rate * (piece.End - piece.Start));
        }
    }

    /// <summary>The latest time by which some work is done and the server turns to this priority again.</summary>
    public double TimeFor(double work)
    {
        if (work >= reach)
            return double.PositiveInfinity;
        var (start, served, rate) = spells[SpellOf(work)];
        return start + (Math.Max(0, work - served) / rate);
    }

    /// <summary>
    /// The longest wait of a frame before its own service starts, after which nothing can hold it up: the horizontal distance
    /// between the arrivals, less that frame, and this service.
    /// </summary>
    public double LongestWait(ArrivalCurve arrivals, double ownCost, double busyPeriod)
    {
        bool keepsUp = double.IsPositiveInfinity(reach) && arrivals.Pieces[^1].Slope <= spells[^1].Rate + ArrivalCurve.SlopeTolerance;
        if (double.IsInfinity(busyPeriod) && !keepsUp)
            return double.PositiveInfinity;
        double longest = 0;
        foreach (var piece in arrivals.Pieces.TakeWhile(piece => piece.Start <= busyPeriod))
        {
            // Both curves are straight between their corners, so the distance is greatest at a corner of one of them.
            double ahead = piece.Value - ownCost;
            longest = Math.Max(longest, TimeFor(ahead) - piece.Start);
            for (int i = SpellOf(ahead) + 1; i < spells.Count && piece.Slope > ArrivalCurve.SlopeTolerance; i++)
            {
                double arrival = piece.Start + ((spells[i].Served - ahead) / piece.Slope);
                if (arrival >= Math.Min(piece.End, busyPeriod))
                    break;
                longest = Math.Max(longest, spells[i].Start - arrival);
            }
        }
        return longest;
    }

    private int SpellOf(double work)
    {
        int low = 0, high = spells.Count - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = spells[middle].Served <= work ? (middle, high) : (low, middle - 1);
        }
        return low;
    }
}
