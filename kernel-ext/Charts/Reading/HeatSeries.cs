namespace TrainNetLab.Interactive;

/// <summary>A heat map.</summary>
internal sealed class HeatSeries : Series
{
    public HeatSeries(Spec trace, int index, Scale x, Scale y) : base(trace, index, x, y)
    {
        if (trace["transpose"].Flag == true || trace["coloraxis"].Exists || trace["z"].Items.Any(row => !row.IsList))
            throw Spec.Unsupported("a heat map that is not plain rows with a colour scale of its own");
        Rows = [.. trace["z"].Items.Select(row => row.Items.Select(cell => cell.Number).ToArray())];
        var values = Rows.SelectMany(row => row).OfType<double>().DefaultIfEmpty().ToList();
        (Least, Most) = (trace["zmin"].Number ?? values.Min(), trace["zmax"].Number ?? values.Max());
        Most = Most > Least ? Most : Least + 1;
        EdgesX = Edges("x", x, Rows.Select(row => row.Length).DefaultIfEmpty().Max());
        EdgesY = Edges("y", y, Rows.Length);
    }

    public double?[][] Rows { get; }

    public double Least { get; }

    public double Most { get; }

    public double[] EdgesX { get; }

    public double[] EdgesY { get; }

    public override bool InLegend => false;

    /// <summary>A trace states its cells' middles, or with one value more, their edges.</summary>
    private double[] Edges(string along, Scale scale, int cells)
    {
        double[] stated = Values(along, cells);
        if (stated.Length < cells || cells == 0)
            throw Spec.Unsupported($"a heat map with no cells, or with fewer values of {along} than cells");
        double[] edges = stated.Length > cells ? stated : cells == 1 ? [stated[0] - 0.5, stated[0] + 0.5] :
        [
            (1.5 * stated[0]) - (0.5 * stated[1]),
            .. stated.Zip(stated.Skip(1), (a, b) => (a + b) / 2),
            (1.5 * stated[^1]) - (0.5 * stated[^2]),
        ];
        foreach (double edge in edges)
            scale.Include(edge, padded: false);
        return edges;
    }
}
