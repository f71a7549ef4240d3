using Plotly.NET;

namespace TrainNetLab.Interactive;

/// <summary>Charts of measures over time, and of what processes record.</summary>
public static class MeasurePlots
{
    private static readonly object PlainDigits = new { exponentformat = "none", separatethousands = true };

    /// <summary>Each step's mean over the replications, in a band of its 95% interval, and any maximum as a dotted line.</summary>
    public static GenericChart PlotOverTime(this TimeSeries series)
    {
        var (result, label, first) = (series.Result, series.Label, series.Steps[0]);
        bool hasMax = series.Steps.Any(step => step.Max is not null);
        string remark = (hasMax ? ", mean and largest (dotted)" : "") + $" in steps of {first.Until - first.From}";
        var plot = new Plot($"{label.Measure}{remark}: {result.Name}",
            RecoveryPlots.TimeAxis("Time", first.From, series.Steps[^1].Until),
            new Axis(label.Measure, label.Unit) { FromZero = true, More = PlainDigits })
        { More = new { showlegend = true } };
        bool isNeverNegative = series.Steps.All(step => !step.Value.Values.Any(value => value < 0));
        foreach (var steps in series.Steps.GroupBy(step => step.Name))
        {
            double[] times = [.. steps.Select(step => (step.From + step.Until).TotalMilliseconds / 2)];
            // A value that only some steps have would otherwise be points with no line between them.
            plot.Line(steps.Key, times, steps.Select(step => step.Value.Mean),
                new Look { Markers = steps.Any(step => double.IsNaN(step.Value.Mean)) });
            if (steps.All(step => step.Value.HalfWidth is not null))
            {
                plot.Band(steps.Key, times,
                    steps.Select(step => Math.Max(step.Value.Mean - step.Value.HalfWidth!.Value, isNeverNegative ? 0 : double.MinValue)),
                    steps.Select(step => step.Value.Mean + step.Value.HalfWidth!.Value));
            }
            if (hasMax)
                plot.Line(steps.Key, times, steps.Select(step => step.Max), new Look { Dash = "dot", InLegend = false });
        }
        RecoveryPlots.MarkCommonFaults(plot, result, first.From, series.Steps[^1].Until);
        return plot.ToChart();
    }

    /// <summary>
    /// The throughput of some flows over time; if none is named, of those that carry most. It runs the replications again.
    /// </summary>
    public static GenericChart PlotThroughputOverTime(this ScenarioResult result, params string[] flows) =>
        result.ThroughputOverTime(flows.Length == 0 ? null : flows, cancellation: Lab.Cancellation).PlotOverTime();

    /// <summary>The queues of some ports, such as <c>sw->b</c>; if none is named, the longest. It runs the replications again.</summary>
    public static GenericChart PlotQueueOverTime(this ScenarioResult result, params string[] ports) =>
        result.QueueOverTime(ports.Length == 0 ? null : ports, cancellation: Lab.Cancellation).PlotOverTime();

    /// <summary>A process's value or counter over time. It runs the replications again.</summary>
    public static GenericChart PlotValueOverTime(this ScenarioResult result, string name) =>
        result.ValueOverTime(name, cancellation: Lab.Cancellation).PlotOverTime();

    /// <summary>The distribution of what processes recorded under a name.</summary>
    public static GenericChart PlotValues(this ScenarioResult result, string name) =>
        Distributions($"{name} in {result.Name}", [(name, result.Value(name))]);

    /// <summary>That distribution in each scenario of a study.</summary>
    public static GenericChart PlotValues(this Study<ScenarioResult> study, string name) =>
        Distributions($"{name} in each scenario", [.. Having(study, name).Select(result => (result.Name, result.Value(name)))]);

    /// <summary>The scenarios side by side: a value's mean or a counter's total in a replication, with its 95% interval.</summary>
    public static GenericChart PlotMeans(this Study<ScenarioResult> study, string name)
    {
        var results = Having(study, name);
        var means = results.ConvertAll(result => result.Counters.GetValueOrDefault(name) ?? result.Value(name).Mean);
        return new Plot($"{name}: mean and 95% interval", new Axis(""),
            new Axis(name, means[0].Unit) { FromZero = true, More = PlainDigits })
            .Bars(name, results.Select(result => result.Name), means.Select(mean => mean.Mean),
                new Look { HalfWidths = means.Select(mean => mean.HalfWidth) })
            .ToChart();
    }

    /// <summary>A name that no scenario has is a typo: the first result then says so, with the names that it knows.</summary>
    private static List<ScenarioResult> Having(Study<ScenarioResult> study, string name) =>
        study.Where(result => result.Counters.ContainsKey(name) || result.Values.Any(value => value.Name == name))
            .ToList() is [_, ..] some
            ? some
            : [study[0]];

    private static GenericChart Distributions(string title, List<(string Name, RecordedValue Value)> curves)
    {
        var known = curves[0].Value;
        if (curves.TrueForAll(curve => curve.Value.Count == 0))
            throw new InputException($"{title}: nothing was recorded after the warm-up, so there is nothing to draw. Lengthen the run.");
        var plot = new Plot(title, new Axis(known.Name, known.Unit) { More = PlainDigits },
            new Axis("Values up to this", "%") { Range = (0, 102) });
        foreach (var (name, value) in curves.Where(curve => curve.Value.Count > 0))
        {
            long seen = 0;
            List<(double X, double Y)> points = [(value.Histogram[0].From, 0)];
            foreach (var (_, to, count) in value.Histogram)
                points.Add((to, 100.0 * (seen += count) / value.Count));
            plot.Line(name, points.Select(point => point.X), points.Select(point => point.Y), new Look { Steps = true });
        }
        return plot.ToChart();
    }
}
