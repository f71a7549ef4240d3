namespace TrainNetLab.Interactive;

/// <summary>A scatter trace: a line, points, or a filled area.</summary>
internal sealed class LineSeries : Series
{
    private const int MostMarkedByDefault = 19;

    public LineSeries(Spec trace, int index, Scale x, Scale y) : base(trace, index, x, y)
    {
        Points = ReadPoints();
        Mode = trace["mode"].Text ?? (Points.Count > MostMarkedByDefault ? "lines" : "lines+markers");
        if (trace["stackgroup"].Text is { Length: > 0 })
            throw Spec.Unsupported("stacked areas");
        if (trace["line"]["shape"].Text is not (null or "linear" or "hv" or "vh" or "hvh" or "vhv") and var shape)
            throw Spec.Unsupported($"a line of the shape \"{shape}\"");
        foreach (var (i, point) in Points.Index().Where(point => IsDrawn(point.Item)))
        {
            x.Include(point.X, padded: HasMarkers);
            y.Include(point.Y);
            IncludeErrors(i, point.X, point.Y);
        }
        (Fill == "tozeroy" ? y : Fill == "tozerox" ? x : null)?.Include(0, padded: false);
    }

    public List<(double X, double Y)> Points { get; }

    public string Mode { get; }

    public bool HasLine => Mode.Contains("lines", StringComparison.Ordinal) && Trace["line"]["width"].Number != 0;

    public bool HasMarkers => Mode.Contains("markers", StringComparison.Ordinal);

    public string Fill => Trace["fill"].Text ?? "none";

    public bool IsDrawn((double X, double Y) point) =>
        (X.IsLog ? point.X > 0 : double.IsFinite(point.X)) && (Y.IsLog ? point.Y > 0 : double.IsFinite(point.Y));

    /// <summary>The line's corners on the paper, in unbroken pieces.</summary>
    public List<List<(double X, double Y)>> Pieces()
    {
        List<List<(double X, double Y)>> pieces = [[]];
        string? shape = Trace["line"]["shape"].Text;
        bool bridgesGaps = Trace["connectgaps"].Flag == true;
        foreach (var point in Points)
        {
            // As in plotly.js, a line that falls to zero leaves a logarithmic axis at its low end.
            var (x, y) = (X.At(point.X), Y.At(point.Y));
            if (double.IsNaN(x + y))
            {
                if (!bridgesGaps)
                    pieces.Add([]);
                continue;
            }
            if (pieces[^1] is [.., var last])
            {
                var (midX, midY) = ((last.X + x) / 2, (last.Y + y) / 2);
                pieces[^1].AddRange(shape switch
                {
                    "hv" => [(x, last.Y)],
                    "vh" => [(last.X, y)],
                    "hvh" => [(midX, last.Y), (midX, y)],
                    "vhv" => [(last.X, midY), (x, midY)],
                    _ => [],
                });
            }
            pieces[^1].Add((x, y));
        }
        return pieces.FindAll(piece => piece.Count > 0);
    }

    /// <summary>Places along the line, a step apart on the paper, as far as the axes show them.</summary>
    public IEnumerable<(double X, double Y)> Walk(double step)
    {
        double next = 0;
        foreach (var (a, b) in Pieces().SelectMany(piece => piece.Zip(piece.Skip(1))))
        {
            var (onX, onY) = (Within(X, a.X, b.X), Within(Y, a.Y, b.Y));
            double length = double.Hypot(b.X - a.X, b.Y - a.Y), from = Math.Max(onX.From, onY.From),
                to = Math.Min(onX.To, onY.To);
            if (!(from < to))
                continue;
            for (; next < (to - from) * length; next += step)
                yield return (double.Lerp(a.X, b.X, from + (next / length)), double.Lerp(a.Y, b.Y, from + (next / length)));
            next -= (to - from) * length;
        }
    }

    /// <summary>The shares of the way from one place to another between which it is on the axis.</summary>
    private static (double From, double To) Within(Scale scale, double a, double b)
    {
        if (a == b)
            return (0, Math.Abs(a - scale.AtShare(0.5)) <= scale.Length * 0.501 ? 1 : 0);
        double first = (scale.Ends.From - a) / (b - a), second = (scale.Ends.To - a) / (b - a);
        return (Math.Max(0, Math.Min(first, second)), Math.Min(1, Math.Max(first, second)));
    }
}
