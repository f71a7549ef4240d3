using System.Runtime.CompilerServices;
using GenericChart = Plotly.NET.GenericChart;

namespace TrainNetLab.Interactive;

/// <summary>Charts of sweeps, searches and comparisons.</summary>
public static class StudyDesignPlots
{
    /// <summary>A measure against one setting, with 95% intervals, and a line for each combination of the other settings.</summary>
    /// <param name="sweep">The sweep.</param>
    /// <param name="measure">Reads the measure from a result.</param>
    /// <param name="against">The setting on the x axis. By default, the first.</param>
    /// <param name="limit">A value to draw across the chart, such as a deadline. A bare number is in the measure's unit.</param>
    /// <param name="name">What to call the measure. By default, its code.</param>
    public static GenericChart PlotMeasure<TResult>(
        this Sweep<TResult> sweep, Func<TResult, Measurement> measure, string? against = null, Measurement limit = default,
        [CallerArgumentExpression(nameof(measure))] string? name = null) where TResult : IResult =>
        Draw(sweep, measure, against, limit, Measure.Name(name)).ToChart();

    /// <summary>A measure at the values that a search tried, with the largest that passes marked.</summary>
    /// <param name="search">The search.</param>
    /// <param name="measure">Reads the measure from a result.</param>
    /// <param name="limit">A value to draw across the chart, such as a deadline. A bare number is in the measure's unit.</param>
    /// <param name="name">What to call the measure. By default, its code.</param>
    public static GenericChart PlotMeasure<TValue, TResult>(
        this Search<TValue, TResult> search, Func<TResult, Measurement> measure, Measurement limit = default,
        [CallerArgumentExpression(nameof(measure))] string? name = null) where TResult : IResult
    {
        var plot = Draw(search.Tried, measure, against: null, limit, Measure.Name(name));
        if (search.Found && Setting.OnAxis([.. search.Tried.Points.Select(point => point[0])]) is var (numbers, _))
        {
            int best = search.Tried.ToList().IndexOf(search.Result);
            plot.LineAtX(numbers[best], $"largest that passes: {Setting.Text(search.Tried.Points[best][0].Value)}", Palette.Good);
        }
        return plot.ToChart();
    }

    /// <summary>The difference in each pair of replications, with their mean and its 95% interval.</summary>
    public static GenericChart PlotDifference<TResult>(this Comparison<TResult> comparison) where TResult : IResult
    {
        var difference = comparison.Difference;
        var plot = new Plot(
            $"{comparison.MeasureName}: {comparison.Names.Second}, less {comparison.Names.First}"
                + (comparison.IsComplete ? "" : $" ({comparison.Pairs} pairs have a value)"),
            new Axis("Replication"),
            new Axis("Difference", difference.Unit));
        double[] ends = [0, difference.Values.Count - 1];
        double mean = difference.Mean, halfWidth = difference.HalfWidth ?? 0;
        string label = $"mean, {difference}";
        return plot
            .Band(label, ends, [mean - halfWidth, mean - halfWidth], [mean + halfWidth, mean + halfWidth])
            .Line(label, ends, [mean, mean])
            .Points("one pair of runs", Enumerable.Range(0, difference.Values.Count), difference.Values, new() { Colour = Palette.Muted })
            .LineAtY(0, "no difference", Palette.Muted)
            .ToChart();
    }

    private static Plot Draw<TResult>(
        Sweep<TResult> sweep, Func<TResult, Measurement> measure, string? against, Measurement limit, string name) where TResult : IResult
    {
        int along = against is null ? 0 : sweep.Settings.ToList().IndexOf(against);
        if (along < 0)
            throw new InputException($"The sweep has no setting \"{against}\". {Spelling.Suggest(against!, sweep.Settings)}");
        var estimates = sweep.Study.Estimates(measure);
        Setting[] xs = [.. sweep.Points.Select(point => point[along])];
        var scale = Setting.OnAxis(xs);
        string unit = estimates.Select(estimate => estimate.Unit).Max()!;
        bool logY = NeedsLog([.. estimates.Select(estimate => estimate.Mean).Where(double.IsFinite)]);
        int gaps = estimates.Count(estimate => MeasureWarnings.Gap(estimate) is not null);
        var plot = new Plot(
            $"{name} against {xs[0].Name}" + (gaps > 0 ? $" (values are missing at {gaps} of {sweep.Count} points)" : ""),
            new Axis(xs[0].Name, scale?.Unit ?? "") { Log = scale is var (all, _) && NeedsLog(all) },
            new Axis(name, unit) { Log = logY, FromZero = !logY });
        var lines = Enumerable.Range(0, sweep.Count).GroupBy(i => string.Join(", ", sweep.Points[i].Where((_, s) => s != along)));
        foreach (var line in lines)
        {
            int[] points = [.. line.OrderBy(i => scale?.Numbers[i] ?? i)];
            var look = new Look
            {
                Markers = true,
                InLegend = line.Key.Length > 0,
                HalfWidths = points.Select(i => estimates[i].HalfWidth),
                Hover = points.Select(i => $"{xs[i]}\n{estimates[i]}\n{MeasureWarnings.Gap(estimates[i])}".TrimEnd()),
            };
            string label = line.Key.Length > 0 ? line.Key : name;
            if (scale is var (numbers, _))
                plot.Line(label, points.Select(i => numbers[i]), points.Select(i => estimates[i].Mean), look);
            else
                plot.Points(label, points.Select(i => Setting.Text(xs[i].Value)), points.Select(i => estimates[i].Mean), look);
        }
        return double.IsNaN(limit.Value) ? plot : plot.LineAtY(InUnit(limit, unit), "limit");
    }

    /// <summary>Whether the values span two decades, and most would huddle near zero on a linear axis.</summary>
    private static bool NeedsLog(double[] values) => values.Length > 2 && values.Min() > 0 && values.Max() is var most
        && most >= 100 * values.Min() && 2 * values.Count(value => value <= most / 10) > values.Length;

    private static double InUnit(Measurement limit, string unit) => (limit.Unit, unit) switch
    {
        ("µs", "ms") => limit.Value / 1e3,
        ("µs", "s") => limit.Value / 1e6,
        _ when limit.Unit.Length == 0 || limit.Unit == unit => limit.Value,
        _ => throw new InputException($"The limit is in {limit.Unit}, and the measure is not. Give it as a bare number."),
    };
}
