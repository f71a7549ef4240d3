namespace TrainNetLab.Interactive;

/// <summary>The dashes, symbols and hatchings that tell series apart without colour.</summary>
internal static class Textures
{
    /// <summary>In the order in which series get them. No dots, since a dotted line is a bound.</summary>
    public static readonly string[] Dashes = ["solid", "dash", "dashdot", "longdash"];

    private static readonly string[] Solids =
        ["circle", "square", "triangle-up", "diamond", "triangle-down", "star", "cross", "x"];

    /// <summary>In the order in which series get them: filled and open in turn.</summary>
    public static readonly string[] Symbols =
        [.. Solids.Concat(Solids).Select((symbol, i) => (i + (i / Solids.Length)) % 2 == 0 ? symbol : $"{symbol}-open")];

    /// <summary>The angles of each hatching's lines, in degrees.</summary>
    private static readonly int[][] Hatchings = [[], [45], [135], [45, 135], [0], [90], [0, 90]];

    /// <summary>One of plotly.js's dashes, for a pen of a width.</summary>
    public static Pen Dashed(this Pen pen, string? dash)
    {
        double[] lengths = dash switch
        {
            null or "solid" => [],
            "dot" => [1, 1.6],
            "longdash" => [8, 2.5],
            "dashdot" => [5, 1.5, 1, 1.5],
            "longdashdot" => [9, 2, 1, 2],
            _ => [3.5, 2],
        };
        var scaled = lengths.Select(length => Sheet.Number(length * Math.Max(1, pen.Width)));
        return pen with { Dash = lengths.Length == 0 ? null : string.Join(' ', scaled) };
    }

    public static void Symbol(this Sheet sheet, string symbol, (double X, double Y) at, double radius, Rgb colour)
    {
        bool isOpen = symbol.EndsWith("-open", StringComparison.Ordinal);
        var pen = new Pen(colour, 0.7);
        (int Corners, double Turn, double Outer, double Inner) shape = (isOpen ? symbol[..^"-open".Length] : symbol) switch
        {
            "circle" => (20, 0, 1, 1),
            "square" => (4, 45, 1.25, 1.25),
            "diamond" => (4, 0, 1.3, 1.3),
            "triangle-up" => (3, 0, 1.35, 1.35),
            "triangle-right" => (3, 90, 1.35, 1.35),
            "triangle-down" => (3, 180, 1.35, 1.35),
            "triangle-left" => (3, 270, 1.35, 1.35),
            "pentagon" => (5, 0, 1.15, 1.15),
            "hexagon" => (6, 0, 1.1, 1.1),
            "star" => (10, 0, 1.45, 0.6),
            "cross" => (8, 0, 1.45, 0.45),
            "x" => (8, 45, 1.45, 0.45),
            "line-ns" => (2, 0, 1.2, 1.2),
            "line-ew" => (2, 90, 1.2, 1.2),
            _ => throw Spec.Unsupported($"the symbol \"{symbol}\""),
        };
        var corners =
            from corner in Enumerable.Range(0, shape.Corners)
            let turn = double.SinCosPi((shape.Turn / 180) + (2.0 * corner / shape.Corners))
            let reach = radius * (corner % 2 == 0 ? shape.Outer : shape.Inner)
            select (at.X + (reach * turn.SinPi), at.Y - (reach * turn.CosPi));
        var outline = shape.Corners == 2 ? pen with { Width = 1.2 } : isOpen ? pen : null;
        sheet.Polygon(corners, isOpen ? Rgb.White.Faded(colour.Alpha) : colour, outline);
    }

    /// <summary>
    /// Fills a box, and rules it with one of the hatchings. Number 0 is plain, and later rounds are ruled in black.
    /// </summary>
    public static void Hatched(this Sheet sheet, Area box, Rgb colour, int hatching, Pen? outline = null)
    {
        const double Pitch = 2.6;
        int round = hatching == 0 ? 0 : (hatching - 1) / (Hatchings.Length - 1);
        sheet.Polygon(box.Corners, colour);
        List<string> lines = [];
        foreach (int angle in Hatchings[hatching - (round * (Hatchings.Length - 1))])
        {
            // Each line holds the places at one distance from the paper's corner, so that neighbouring boxes join up.
            var (sin, cos) = double.SinCosPi(angle / 180.0);
            double[] reach = [.. box.Corners.Select(corner => (corner.X * sin) + (corner.Y * cos))];
            for (double at = Math.Ceiling(reach.Min() / Pitch) * Pitch; at < reach.Max(); at += Pitch)
            {
                lines.Add(Sheet.Data(
                    from side in Enumerable.Range(0, 4)
                    let next = (side + 1) % 4
                    where (reach[side] <= at) != (reach[next] <= at)
                    let share = (at - reach[side]) / (reach[next] - reach[side])
                    let ends = (From: box.Corners[side], To: box.Corners[next])
                    select (double.Lerp(ends.From.X, ends.To.X, share), double.Lerp(ends.From.Y, ends.To.Y, share))));
            }
        }
        if (lines.Count > 0)
            sheet.Path(string.Concat(lines), null, new Pen(round % 2 == 0 ? Rgb.White : Rgb.Black, 0.55));
        if (outline is not null)
            sheet.Polygon(box.Corners, null, outline);
    }
}
