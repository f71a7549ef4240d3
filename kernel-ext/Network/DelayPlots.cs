using Plotly.NET;

namespace TrainNetLab.Interactive;

/// <summary>How a distribution of delays is drawn.</summary>
public enum DelayView
{
    /// <summary>The share of messages that arrive within each delay.</summary>
    Cdf,

    /// <summary>The share of messages in each range of delay.</summary>
    Histogram,

    /// <summary>The share of messages that take longer than each delay, on a logarithmic axis.</summary>
    Tail,
}

/// <summary>Charts of delays. Where no flow is named, they show a train's control loops, or else the slowest flows.</summary>
public static class DelayPlots
{
    private const int HistogramBins = 60;

    private static readonly object PlainDigits = new { exponentformat = "none", separatethousands = true };

    /// <summary>One distribution for each scenario of the study.</summary>
    public static GenericChart PlotDelays(this Study<ScenarioResult> study, string? flow = null, DelayView view = DelayView.Cdf)
    {
        flow ??= Chosen(study, []).First();
        Require(study, flow);
        return Distributions($"{Subject(study, flow)} in each {(study[0].Train is null ? "scenario" : "state")}", view,
            [.. study.Where(result => result.Find(flow) is not null).Select(result => new Curve(result.Name, result, result[flow]))]);
    }

    /// <summary>One distribution for each of the named flows.</summary>
    public static GenericChart PlotDelays(this ScenarioResult result, params string[] flows) => result.PlotDelays(DelayView.Cdf, flows);

    /// <summary>One distribution for each of the named flows, in a chosen view.</summary>
    public static GenericChart PlotDelays(this ScenarioResult result, DelayView view, params string[] flows)
    {
        var curves = Chosen([result], flows).Select(flow => new Curve(flow, result, result[flow])).ToList();
        return Distributions($"{(curves is [var only] ? Subject([result], only.Name) : "Delays")} in {result.Name}", view, curves);
    }

    /// <summary>One flow's distribution, in a chosen view.</summary>
    public static GenericChart PlotDelays(this ScenarioResult result, string flow, DelayView view) => result.PlotDelays(view, flow);

    /// <summary>One distribution for each destination of a multicast.</summary>
    public static GenericChart PlotDestinations(this ScenarioResult result, string flow, DelayView view = DelayView.Cdf)
    {
        var all = result[flow].Destinations is [_, ..] own ? own
            : throw new InputException($"{flow} is built-in traffic, which is not counted by destination. Call PlotDelays.");
        string missing = all.Where(one => one.Delay is null).Select(one => one.Node).ToList() is [_, ..] unreached
            ? $" (nothing reached {Figures.List(unreached, most: 3)})"
            : "";
        return Distributions($"Delay of {flow} at each destination{missing}", view,
            [.. all.Where(one => one.Delay is not null)
                .Select(one => new Curve(one.Node, result, result[flow]) { Delay = one.Delay! })]);
    }

    /// <summary>The scenarios side by side: the mean of each replication's largest delay, with its 95% interval.</summary>
    public static GenericChart PlotMaxDelays(this Study<ScenarioResult> study, params string[] flows)
    {
        var names = Chosen(study, flows);
        names.ForEach(flow => Require(study, flow));
        var plot = new Plot(
            "Largest delay of a replication: mean and 95% interval", new Axis(""),
            new Axis("Delay", "µs") { FromZero = true, More = PlainDigits });
        foreach (string flow in names)
        {
            var maxima = study.Select(result => result.Find(flow)?.MaxDelay).ToList();
            plot.Bars(flow, study.Select(result => result.Name), maxima.Select(max => max?.Mean ?? double.NaN),
                new Look { HalfWidths = maxima.Select(max => max?.HalfWidth) });
        }
        var all = study.SelectMany(result => names.Select(result.Find)).OfType<FlowResult>().ToList();
        double largest = all.Select(flow => flow.MaxDelay.Mean).Where(double.IsFinite).DefaultIfEmpty().Max();
        MarkNearDeadlines(plot, all, largest, withOwners: true);
        return plot.ToChart();
    }

    /// <summary>
    /// Delay against the time of birth: the largest as dots, the mean as a line. A train's group is drawn as its two halves, from
    /// sensor to server and from server to actuator.
    /// </summary>
    public static GenericChart PlotDelaysOverTime(this ScenarioResult result, params string[] flows)
    {
        var chosen = Chosen([result], flows).Select(name => result[name]).ToList();
        string title = $"{(chosen is [var one] ? $"{one.Name} delays" : "Delays")} over time, "
            + $"largest (dots) and mean (line): {result.Name}";
        var shown = chosen is [{ Kind: SeriesKind.Loop } loop]
            ? [("Sensor to server", result[loop.Series.Legs[0]]),
                ("Server to actuator", result[loop.Series.Legs[1]])]
            : chosen.Select(flow => (Name: flow.Name, Flow: flow)).ToList();
        var plot = new Plot(title,
            new Axis("Time", "ms") { Range = (0, result.Scenario.Duration.TotalMilliseconds) },
            new Axis("Delay", "µs") { FromZero = true, More = PlainDigits });
        foreach (var (name, flow) in shown)
        {
            double[] times = [.. flow.Timeline.Select(bin => (bin.From + (flow.BinWidth / 2)).TotalMilliseconds)];
            plot.Points(name, times, flow.Timeline.Select(bin => bin.Delays.Max / 1e6));
            plot.Line(name, times, flow.Timeline.Select(bin => bin.Delays.Mean / 1e6), new Look { InLegend = false });
        }
        double largest = chosen.Max(flow => flow.Delay?.Max.TotalMicroseconds ?? 0);
        foreach (var ((name, _), bound) in shown.Zip(BoundPlots.Of([.. shown.Select(line => (result, line.Item2.Name))])))
        {
            if (bound < 4 * largest)
            {
                double[] span = [0, result.Scenario.Duration.TotalMilliseconds];
                plot.Line($"{name}: bound", span, [bound, bound], new Look { Dash = "dot", Colour = Palette.Of(name) });
            }
        }
        MarkNearDeadlines(plot, chosen, largest);
        return plot.ToChart();
    }

    private static GenericChart Distributions(string title, DelayView view, List<Curve> curves)
    {
        curves.RemoveAll(curve => curve.Flow.Delay is null);
        if (curves.Count == 0)
            throw new InputException($"{title}: nothing arrived, so there is nothing to draw. Lengthen the run, or name another flow.");
        double least = curves.Min(curve => curve.Delay.Min.TotalMicroseconds),
            most = curves.Max(curve => curve.Delay.Max.TotalMicroseconds);
        var marks = Deadlines(curves.Select(curve => curve.Flow));
        double?[] bounds = BoundPlots.Of([.. curves.Select(curve => (curve.Result, curve.Flow.Name))]);
        // Only a tail has room for a limit far beyond the delays. Elsewhere it would squeeze them into a corner, so the title names it.
        double end = marks.Select(mark => mark.At).Concat(bounds.OfType<double>())
            .Where(at => view == DelayView.Tail || at <= 3 * most).Append(most).Max();
        var remarks = marks.Where(mark => mark.At > end).Select(mark => mark.Label).Take(3).Concat(BoundPlots.Remarks(bounds, end));
        if (remarks.ToList() is [_, ..] said)
            title += $" ({string.Join(", ", said)})";
        title += view == DelayView.Tail ? ": the tail" : "";
        bool log = view != DelayView.Histogram && end > 5 * least;
        double margin = Math.Max(end - least, least / 10) / 25;
        var x = log
            ? LogAxis(least / 1.15, end * 1.15)
            : new Axis("Delay", "µs") { Range = (least - margin, end + margin), More = PlainDigits };
        var plot = new Plot(title, x, view switch
        {
            DelayView.Cdf => new Axis("Arrived within the delay", "%") { Range = (0, 102) },
            DelayView.Tail => new Axis("Share that takes longer") { Log = true, More = new { dtick = 1 } },
            _ => new Axis("Share of messages", "%") { Log = true },
        });
        foreach (var (curve, bound) in curves.Zip(bounds))
        {
            var points = view == DelayView.Histogram
                ? Histogram(curve.Delay, least, most)
                : Cumulative(curve.Delay, view == DelayView.Tail);
            if (view == DelayView.Histogram)
                plot.Bars(curve.Name, points.Select(p => p.X), points.Select(p => p.Y), new Look { More = new { opacity = 0.85 } });
            else
                plot.Line(curve.Name, points.Select(p => p.X), points.Select(p => p.Y), new Look { Steps = true });
            if (bound <= end)
            {
                double[] span = [points.Min(p => p.Y) / 2, view == DelayView.Tail ? 1 : 100];
                plot.Line(curve.Name, [bound, bound], span, new Look { Dash = "dot", InLegend = false, Hover = ["bound", "bound"] });
            }
        }
        foreach (var (at, label) in marks.Where(mark => mark.At <= end))
            plot.LineAtX(at, label);
        return plot.ToChart();
    }

    /// <summary>Ticks at 1, 2 and 5 times the powers of ten, written out, or at the powers alone if there are many.</summary>
    internal static Axis LogAxis(double from, double to)
    {
        int[] steps = to > 3_000 * from ? [1] : [1, 2, 5];
        double[] ticks = [.. Enumerable.Range(-3, 16).SelectMany(power => steps, (power, step) => step * Math.Pow(10, power))
            .Where(tick => tick >= from && tick <= to)];
        string[] labels = [.. ticks.Select(tick => tick.ToString("#,0.###", System.Globalization.CultureInfo.InvariantCulture))];
        var more = new { tickvals = ticks.Select(Plot.Round).ToArray(), ticktext = labels };
        return new Axis("Delay", "µs") { Log = true, Range = (from, to), More = more };
    }

    /// <summary>The flows' deadlines, in µs. Where they differ, each can say whose it is, if the chart has room.</summary>
    private static List<(double At, string Label)> Deadlines(IEnumerable<FlowResult> flows, bool withOwners = false)
    {
        var owners = flows.Where(flow => flow.Deadline is not null)
            .GroupBy(flow => flow.Deadline!.Value, flow => flow.Name).ToList();
        bool differ = withOwners && owners.Count > 1 && owners.SelectMany(names => names).Distinct().Count() > 1;
        return owners.ConvertAll(names => (names.Key.TotalMicroseconds,
            $"deadline {names.Key}{(differ ? $" for {Figures.List([.. names.Distinct()], most: 2)}" : "")}"));
    }

    private static void MarkNearDeadlines(Plot plot, IEnumerable<FlowResult> flows, double largest, bool withOwners = false)
    {
        foreach (var (at, label) in Deadlines(flows, withOwners).Where(deadline => deadline.At < 4 * largest))
            plot.LineAtY(at, label);
    }

    /// <summary>Steps at the ends of the histogram's ranges, where the count so far is exact. A tail ends at its last message.</summary>
    private static List<(double X, double Y)> Cumulative(DelayDistribution delay, bool tail)
    {
        List<(double, double)> points = [(delay.Min.TotalMicroseconds, tail ? 1 : 0)];
        long seen = 0;
        foreach (var (_, to, count) in delay.Histogram)
        {
            seen += count;
            points.Add((to.TotalMicroseconds, tail ? Math.Max(delay.Count - seen, 0.5) / delay.Count : 100.0 * seen / delay.Count));
        }
        return points;
    }

    private static List<(double X, double Y)> Histogram(DelayDistribution delay, double least, double most)
    {
        // No bar is narrower than the ranges that were counted, or some would stay empty by accident.
        double width = Math.Max((most - least) / HistogramBins, most / DelayBuckets.PerOctave);
        return [.. delay.Histogram.GroupBy(range => Math.Floor((((range.From + range.To).TotalMicroseconds / 2) - least) / width))
            .Select(bar => (least + ((bar.Key + 0.5) * width), 100.0 * bar.Sum(range => range.Count) / delay.Count))];
    }

    private static List<string> Chosen(IEnumerable<ScenarioResult> results, string[] flows) => flows.Length > 0
        ? [.. flows]
        : ResultTables.Slowest(results, count: 6).ToList() is [_, ..] slowest
            ? slowest
            : throw new InputException($"Nothing arrived in {results.First().Name}, so there is nothing to draw. Lengthen the run.");

    /// <summary>A flow that no scenario has is a typo: the first result says so, with the names that it knows.</summary>
    private static void Require(Study<ScenarioResult> study, string flow) =>
        _ = study.Any(result => result.Find(flow) is not null) ? null : study[0][flow];

    private static string Subject(IEnumerable<ScenarioResult> results, string flow) =>
        results.Select(result => result.Find(flow)?.Kind).First(kind => kind is not null) switch
        {
            SeriesKind.Loop => $"Sensor-to-actuator delay of {flow}",
            SeriesKind.Transfers => $"Response time of {flow}",
            _ => $"Delay of {flow}",
        };

    private sealed record Curve(string Name, ScenarioResult Result, FlowResult Flow)
    {
        public DelayDistribution Delay { get; init; } = Flow.Delay!;
    }
}
