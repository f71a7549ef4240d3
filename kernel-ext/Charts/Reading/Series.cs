namespace TrainNetLab.Interactive;

/// <summary>One trace of a plotly.js figure, with its values read as numbers on its axes.</summary>
internal abstract class Series(Spec trace, int index, Scale x, Scale y)
{
    public Spec Trace => trace;

    public int Index => index;

    public Scale X => x;

    public Scale Y => y;

    public string Name { get; } = trace["name"].Text ?? $"trace {index}";

    /// <summary>Series of one group stand for one thing, as a curve and its bound do.</summary>
    public string Group { get; } = trace["legendgroup"].Text is { Length: > 0 } group
        && (trace["showlegend"].Flag == false || group == trace["name"].Text) ? group : $"\n{index}";

    public virtual bool InLegend => trace["showlegend"].Flag != false;

    public double Opacity => trace["opacity"].Number ?? 1;

    protected bool IsHorizontal => trace["orientation"].Text == "h";

    /// <summary>The ends of a point's error bar along "x" or "y", if it has one.</summary>
    public (double Low, double High)? Error(string along, int point, double value)
    {
        var error = trace[$"error_{along}"];
        var (plus, minus) = error["array"].Exists
            ? (error["array"].At(point).Number, error["arrayminus"].At(point).Number)
            : (error["value"].Number, error["valueminus"].Number);
        if (error["type"].Text == "sqrt")
            throw Spec.Unsupported("error bars of the type \"sqrt\"");
        double unit = error["array"].Exists || error["type"].Text == "constant" ? 1 : Math.Abs(value) / 100;
        return plus is null || error["visible"].Flag == false ? null
            : (value - (unit * ((error["symmetric"].Flag == true ? null : minus) ?? plus.Value)), value + (unit * plus.Value));
    }

    /// <summary>The values along "x" or "y". Where a trace states none, they count up.</summary>
    protected double[] Values(string along, int count)
    {
        var scale = along == "x" ? x : y;
        return trace[along].IsList
            ? [.. trace[along].Items.Select(scale.Read)]
            : [.. Enumerable.Range(0, count).Select(i =>
                (trace[$"{along}0"].Number ?? 0) + (i * (trace[$"d{along}"].Number ?? 1)))];
    }

    protected List<(double X, double Y)> ReadPoints() =>
        [.. Values("x", trace["y"].Items.Count()).Zip(Values("y", trace["x"].Items.Count()))];

    protected void IncludeErrors(int point, double atX, double atY)
    {
        foreach (var (scale, error) in new[] { (x, Error("x", point, atX)), (y, Error("y", point, atY)) })
        {
            scale.Include(error?.Low ?? double.NaN);
            scale.Include(error?.High ?? double.NaN);
        }
    }
}
