using Plotly.NET;

namespace TrainNetLab.Interactive;

/// <summary>The chart of a schedule.</summary>
public static class SchedulePlots
{
    private const int MostPorts = 40, MostBars = 4_000, MostInLegend = 24;

    /// <summary>
    /// A Gantt chart: a row for each port, and a bar for each window of each flow, margins included. A pale bar is a wait behind the gate.
    /// </summary>
    /// <param name="schedule">The schedule.</param>
    /// <param name="flow">Shows only the ports on this flow's way; null for all, or the 40 busiest.</param>
    /// <param name="until">Where the chart ends; null for the longest period.</param>
    public static GenericChart PlotGantt(this GateSchedule schedule, string? flow = null, Time? until = null)
    {
        var draft = schedule.Found;
        var names = draft.Flows.Select(one => one.Flow.Name).ToList();
        if (flow is not null && !names.Contains(flow))
            throw new InputException($"The schedule has no flow \"{flow}\". {Spelling.Suggest(flow, names)}");
        if (until <= Time.Zero)
            throw new InputException($"The chart would end at {until}. Give a positive time.");
        var claims = draft.Flows.SelectMany(one => one.Flow.Claims.Where(claim => claim.Resource >= 0), (one, claim) =>
            (one.Flow, one.Offset, Claim: claim))
            .ToLookup(one => one.Claim.Resource);
        var all = draft.Flows.Where(one => flow is null || one.Flow.Name == flow).SelectMany(one => one.Flow.Route!.Hops.Index())
            .GroupBy(hop => hop.Item.Port).OrderBy(port => port.Average(hop => hop.Index)).Select(port => port.Key).ToList();
        var ports = all.Intersect(all.OrderBy(port => draft.Lists[port].Room).Take(MostPorts)).ToList();
        var shown = ports.SelectMany(port => claims[port]).ToList();
        long wanted = until?.Picoseconds ?? shown.Max(one => one.Flow.Period);
        long end = (long)Math.Min(wanted, MostBars / shown.Sum(one => 1.0 / one.Flow.Period));
        var bars = (
            from one in shown
            let first = Cycles.Mod(one.Offset + one.Claim.From, one.Flow.Period) - one.Flow.Period
            from index in Enumerable.Range(0, (int)(end / one.Flow.Period) + 2)
            let start = first + (index * one.Flow.Period)
            where start < end && start + one.Claim.Length > 0
            select new Bar(one.Flow.Name, one.Claim.Resource, start, start + one.Claim.Opens - one.Claim.From, start + one.Claim.Length))
                .ToList();

        var topology = draft.Original.Plan.Topology;
        var rows = new Axis("")
        {
            Range = (ports.Count - 0.5, -0.5),
            More = new
            {
                tickvals = Enumerable.Range(0, ports.Count).ToArray(),
                ticktext = ports.Select(port => Plot.Escape(topology.Label(port))).ToArray(),
                zeroline = false,
            },
        };
        string title = $"Windows of priority {schedule.Goal.Priority} in {draft.Original.Name}"
            + (flow is null ? "" : $", on the way of {flow}")
            + (ports.Count < all.Count ? $": the {ports.Count} busiest of {all.Count} ports" : "")
            + (end < wanted ? $", cut at {MostBars:N0} windows" : "");
        var byFlow = bars.GroupBy(bar => flow is null || bar.Flow == flow ? bar.Flow : "other flows").OrderBy(group =>
            names.IndexOf(group.Key)).ToList();
        var plot = new Plot(title, new Axis("Time", "µs") { Range = (0, Microseconds(end)), More = new { zeroline = false } }, rows)
        {
            Height = Math.Max(300, 180 + (24 * ports.Count)),
            More = new { barmode = "overlay", showlegend = byFlow.Count <= MostInLegend },
        };
        foreach (var group in byFlow)
        {
            Add(group.Key, [.. group], isWait: false);
            if (group.Where(bar => bar.Opens > bar.From).ToList() is [_, ..] waits)
                Add(group.Key, [.. waits.Select(bar => bar with { Opens = bar.From, Until = bar.Opens })], isWait: true);
        }
        return plot.ToChart();

        void Add(string name, List<Bar> some, bool isWait) =>
            plot.Bars(name, some.Select(bar => Microseconds(bar.Until - bar.Opens)), some.Select(bar => ports.IndexOf(bar.Port)), new()
            {
                Horizontal = true,
                InLegend = !isWait,
                Colour = flow is null || name == flow ? null : Palette.Muted,
                Hover = some.Select(bar =>
                    $"{bar.Flow} {(isWait ? "may wait " : "")}at {topology.Label(bar.Port)}\n{new Time(bar.Opens)} to "
                        + $"{new Time(bar.Until)}"),
                More = new
                {
                    @base = some.Select(bar => Plot.Round(Microseconds(bar.Opens))).ToArray(),
                    width = 0.6,
                    opacity = isWait ? 0.3 : 1,
                    hoverinfo = "text",
                },
            });
    }

    private static double Microseconds(long picoseconds) => new Time(picoseconds).TotalMicroseconds;

    private sealed record Bar(string Flow, int Port, long From, long Opens, long Until);
}
