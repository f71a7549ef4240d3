using Plotly.NET;

namespace TrainNetLab.Interactive;

/// <summary>Charts of outages, and of what recovery protocols do about them.</summary>
public static class RecoveryPlots
{
    private const int MostFlows = 12, MostPorts = 60, MostMarks = 6;

    private static readonly object PlainDigits = new { exponentformat = "none", separatethousands = true };

    /// <summary>
    /// How many messages were dropped or not sent, by their time of birth, in all replications. Where no flow is named, it shows those
    /// that lost most.
    /// </summary>
    public static GenericChart PlotLossOverTime(this ScenarioResult result, params string[] flows)
    {
        var lossy = result.Flows.Where(flow => flow.Kind != SeriesKind.Loop && flow.LossOverTime.Count > 0)
            .OrderByDescending(flow => flow.Dropped + flow.NotSent).ToList();
        List<FlowResult> shown = flows.Length == 0 ? [.. lossy.Take(MostFlows)] : [.. flows.Select(name => result[name])
            .SelectMany(flow => flow.Kind == SeriesKind.Loop ? flow.Series.Legs.Select(leg => result[leg]) : [flow]).Distinct()];
        bool isClean = shown.TrueForAll(flow => flow.LossOverTime.Count == 0);
        string remark = isClean ? " (none)"
            : flows.Length == 0 && lossy.Count > MostFlows ? $" (the {MostFlows} flows that lost most)" : "";
        string each = isClean ? "" : $" each {Figures.Text(shown[0].BinWidth.TotalMilliseconds)} ms";
        var plot = new Plot($"Messages lost over time: {result.Name}{remark}",
            TimeAxis("Time of birth", Time.Zero, result.Scenario.Duration),
            new Axis($"Lost{each}{(result.Replications > 1 ? $", in {result.Replications} replications" : "")}")
            {
                FromZero = true,
                Range = isClean ? (0, 1) : null,
                More = PlainDigits,
            })
        {
            More = new { barmode = "stack", showlegend = !isClean },
        };
        foreach (var flow in isClean ? [] : shown)
        {
            plot.Bars(flow.Name, flow.LossOverTime.Select(bin => (bin.From + (flow.BinWidth / 2)).TotalMilliseconds),
                flow.LossOverTime.Select(bin => bin.Count),
                new Look { More = new { width = Plot.Round(flow.BinWidth.TotalMilliseconds) } });
        }
        if (isClean)
            plot.Line("lost", [0, result.Scenario.Duration.TotalMilliseconds], [0, 0], new Look { Colour = Palette.Good });
        MarkCommonFaults(plot, result, Time.Zero, result.Scenario.Duration);
        return plot.ToChart();
    }

    /// <summary>
    /// The status of each port that did not forward all the time, in the first replication. Give times to look closer.
    /// </summary>
    public static GenericChart PlotPortStates(this ScenarioResult result, Time from = default, Time? to = null)
    {
        var recovery = result.Recovery ?? throw new InputException(
            $"{result.Name} has no recovery protocol, so its ports keep their states. PlotTopology(at) shows its cut links.");
        var end = to ?? result.Scenario.Duration;
        if (from >= end)
            throw new InputException($"The chart would run from {from} to {end}. Give an earlier start.");
        var known = recovery.TimelineEnd ?? result.Scenario.Duration;
        var ports = recovery.Timeline.GroupBy(change => change.Port).OrderBy(port => port.Key)
            .Select(port => Spans([.. port], known).Where(span => span.From < end && span.Until >= from).ToList())
            .Where(spans => spans.Exists(span => span.Status != PortStatus.Forwarding)).ToList();
        var shown = ports.Take(MostPorts).ToList();
        string[] rows = [.. shown.Select(spans => Plot.Escape(spans[0].Port))];
        string remark = (ports.Count == 0 ? "; all forward" : ports.Count > MostPorts ? $"; {MostPorts} of {ports.Count:N0} ports" : "")
            + (recovery.TimelineEnd < end ? $"; the timeline is full at {known}" : "");
        // The empty row at the top holds the names of the faults.
        var order = new { range = new[] { rows.Length - 0.5, -1.3 }, categoryorder = "array", categoryarray = rows };
        var plot = new Plot($"States of the ports: {result.Name}{WhichRun(result)}{remark}",
            TimeAxis("Time", from, end), new Axis("Port") { More = order })
        {
            Height = 200 + (26 * rows.Length),
            More = new { barmode = "overlay", showlegend = true },
        };
        foreach (var same in shown.SelectMany(spans => spans).GroupBy(span => span.Status).OrderBy(same => same.Key))
        {
            string colour = ColourOf(same.Key);
            plot.Bars(Word(same.Key), same.Select(span => (span.Until - span.From).TotalMilliseconds), same.Select(span => span.Port), new()
            {
                Horizontal = true,
                Colour = colour,
                Hover = same.Select(span => $"{span.Port}: {Word(span.Status)}{(span.Role == PortRole.None ? "" : $", {Word(span.Role)}")}"
                    + $"\nfrom {span.From}, for {span.Until - span.From}"),
                More = new
                {
                    @base = same.Select(span => Plot.Round(span.From.TotalMilliseconds)).ToArray(),
                    hoverinfo = "text",
                    width = 0.6,
                    // An outline keeps a span of microseconds visible.
                    marker = new { color = colour, line = new { color = colour, width = 1.5 } },
                },
            });
        }
        MarkFaults(plot, result.Scenario, from, end);
        return plot.ToChart();
    }

    internal static string ColourOf(PortStatus status) => status switch
    {
        PortStatus.Forwarding => Palette.Good,
        PortStatus.Learning => "#3b82d9",
        PortStatus.Blocked => "#e08a1e",
        _ => Palette.Bad,
    };

    internal static string WhichRun(ScenarioResult result) => result.Replications > 1 ? ", first replication" : "";

    /// <summary>A port that no protocol runs on is in the timeline only from its first change, and forwards until then.</summary>
    private static IEnumerable<(string Port, PortStatus Status, PortRole Role, Time From, Time Until)> Spans(
        List<PortChange> changes, Time end)
    {
        if (changes[0].At > Time.Zero)
            yield return (changes[0].Label, PortStatus.Forwarding, PortRole.None, Time.Zero, changes[0].At);
        foreach (var (change, until) in changes.Zip(changes.Skip(1).Select(next => next.At).Append(end)))
        {
            if (until > change.At)
                yield return (change.Label, change.Status, change.Role, change.At, until);
        }
    }

    /// <summary>Faults that come at random differ between replications, so no one line stands for them.</summary>
    internal static void MarkCommonFaults(Plot plot, ScenarioResult result, Time from, Time to)
    {
        if (result.Replications == 1 || result.Scenario.Faults.All(fault =>
            fault is { MeanUptime: null, MeanDowntime: null } && fault.Within == Time.Zero))
        {
            MarkFaults(plot, result.Scenario, from, to);
        }
    }

    /// <summary>Marks when parts fail and are repaired in the first replication, unless that would crowd the chart.</summary>
    private static void MarkFaults(Plot plot, Scenario scenario, Time from, Time to)
    {
        var (topology, faults) = (scenario.Plan.Topology, new RunContext(scenario.Plan, 0).Faults);
        var instants = scenario.Plan.Faults
            .SelectMany(fault => (fault.Node is { } node ? faults.OfNode(topology[node]) : faults.OfPort(topology.LinksOf(fault).First()))
                .Spans.SelectMany(span => new[] { (At: span.From, Fails: true, fault.Label), (At: span.Until, Fails: false, fault.Label) }))
            .Where(change => change.At > from.Picoseconds && change.At < to.Picoseconds).Distinct()
            .GroupBy(change => (change.At, change.Fails), change => change.Label).ToList();
        foreach (var parts in instants.Count <= MostMarks ? instants : [])
        {
            string label = $"{Figures.List([.. parts], most: 2)} {(parts.Key.Fails ? "down" : "up")} ";
            plot.LineAtX(new Time(parts.Key.At).TotalMilliseconds, label, parts.Key.Fails ? Palette.Bad : Palette.Muted);
        }
    }

    internal static Axis TimeAxis(string title, Time from, Time to) =>
        new(title, "ms") { Range = (from.TotalMilliseconds, to.TotalMilliseconds), More = PlainDigits };

    private static string Word(Enum value) => Keys.Of(value.ToString());
}
