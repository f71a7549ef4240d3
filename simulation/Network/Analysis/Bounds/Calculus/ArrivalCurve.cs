namespace TrainNetLab;

/// <summary>
/// An arrival curve: the most work that can reach a server in a window of each length, both ends included. It is piecewise
/// linear, may jump upwards, and its last piece runs on for ever. Work is the time it takes to serve; times are picoseconds.
/// </summary>
internal sealed class ArrivalCurve
{
    /// <summary>Slopes that differ by less are equal: ten rates of 0.1 must fill a link, not overload it.</summary>
    public const double SlopeTolerance = 1e-12;

    private ArrivalCurve(List<Piece> pieces) => Pieces = pieces;

    /// <summary>The pieces in order; the first starts at 0.</summary>
    public IReadOnlyList<Piece> Pieces { get; }

    /// <summary>Adds up changes, in any order.</summary>
    public static ArrivalCurve Of(List<Change> changes)
    {
        changes.Sort((a, b) => a.At.CompareTo(b.At));
        List<Piece> pieces = new(changes.Count + 1) { new(0, double.PositiveInfinity, 0, 0) };
        foreach (var (at, jump, bend) in changes)
        {
            var last = pieces[^1];
            var next = new Piece(at, double.PositiveInfinity, last.ValueAt(at) + jump, last.Slope + bend);
            if (at > last.Start)
            {
                pieces[^1] = last with { End = at };
                pieces.Add(next);
            }
            else
            {
                pieces[^1] = next;
            }
        }
        return new ArrivalCurve(pieces);
    }

    /// <summary>A token bucket.</summary>
    public static ArrivalCurve Line(double burst, double slope) => Of([new(0, burst, slope)]);

    /// <summary>The same arrivals, if each takes this many times as long to serve.</summary>
    public ArrivalCurve Times(double factor) =>
        factor == 1 ? this : new([.. Pieces.Select(piece => piece with { Value = piece.Value * factor, Slope = piece.Slope * factor })]);

    /// <summary>The arrivals in a window that is longer by some finite time.</summary>
    public ArrivalCurve Widened(double by) => by == 0 ? this : new([.. Pieces.Where(piece => piece.End > by).Select(piece =>
        new Piece(Math.Max(0, piece.Start - by), piece.End - by, piece.ValueAt(Math.Max(piece.Start, by)), piece.Slope))]);

    public ArrivalCurve Plus(ArrivalCurve other) => Of([.. ChangesOf(Pieces), .. ChangesOf(other.Pieces)]);

    /// <summary>The changes of the lower of this curve and a line.</summary>
    public IEnumerable<Change> CappedBy(double burst, double slope)
    {
        return ChangesOf(Pieces.SelectMany(Lower));

        IEnumerable<Piece> Lower(Piece piece)
        {
            var line = piece with { Value = burst + (slope * piece.Start), Slope = slope };
            var (low, high) = piece.Value <= line.Value ? (piece, line) : (line, piece);
            yield return low;
            if (low.Slope <= high.Slope + SlopeTolerance)
                yield break;
            double crossing = piece.Start + ((high.Value - low.Value) / (low.Slope - high.Slope));
            if (crossing < piece.End)
                yield return high with { Start = crossing, Value = high.ValueAt(crossing) };
        }
    }

    /// <summary>The longest that a server stays busy with this work, after it was held up for a time.</summary>
    public double BusyPeriod(double heldUp)
    {
        foreach (var piece in Pieces.Where(piece => piece.Slope < 1 - SlopeTolerance))
        {
            double idle = piece.Start + (Math.Max(0, heldUp + piece.Value - piece.Start) / (1 - piece.Slope));
            if (idle < piece.End)
                return idle;
        }
        return double.PositiveInfinity;
    }

    /// <summary>The most unfinished work at a server that starts after a latency: the vertical distance between the curves.</summary>
    public double Backlog(double latency)
    {
        double busy = BusyPeriod(latency);
        if (double.IsInfinity(busy) && Pieces[^1].Slope > 1 + SlopeTolerance)
            return double.PositiveInfinity;
        return Pieces.Where(piece => piece.End > latency && piece.Start <= busy).Max(piece =>
        {
            double at = Math.Max(piece.Start, latency);
            return piece.ValueAt(at) - (at - latency);
        });
    }

    private static IEnumerable<Change> ChangesOf(IEnumerable<Piece> pieces)
    {
        Piece previous = default;
        foreach (var piece in pieces)
        {
            yield return new Change(piece.Start, piece.Value - previous.ValueAt(piece.Start), piece.Slope - previous.Slope);
            previous = piece;
        }
    }

    /// <summary>At some window length, a jump in value and a change of slope.</summary>
    internal readonly record struct Change(double At, double Jump, double Bend);

    /// <summary>A straight part of a curve, from its start up to its end.</summary>
    internal readonly record struct Piece(double Start, double End, double Value, double Slope)
    {
        public double ValueAt(double length) => Value + (Slope * (length - Start));
    }
}
