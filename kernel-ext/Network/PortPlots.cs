using Plotly.NET;

namespace TrainNetLab.Interactive;

/// <summary>The picture of what one port does.</summary>
public static class PortPlots
{
    private const int RowHeight = 44, CreditHeight = 150, MostFlows = 12;

    /// <summary>
    /// A port's timeline: for each priority, when its gate is open and when its frames wait and are sent; below, the shapers' credit.
    /// </summary>
    /// <param name="scenario">What to run.</param>
    /// <param name="at">The port's node.</param>
    /// <param name="towards">The neighbour, or the name of the link, that it leads to.</param>
    /// <param name="from">When the picture starts.</param>
    /// <param name="to">When it ends; null for two cycles of the port's gates later, or else a millisecond.</param>
    /// <param name="replication">Which replication to run, counted from 0.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static GenericChart PlotPort(this Scenario scenario, string at, string towards, Time from = default, Time? to = null,
        int replication = 0, CancellationToken cancellation = default)
    {
        var timeline = new PortTimeline(scenario, at, towards, from, to, replication, cancellation);
        var rows = timeline.Priorities.ToList();
        var shaped = rows.FindAll(priority => timeline.Config.IdleSlopes?.ContainsKey(priority) ?? false);
        var plot = Canvas($"Port {timeline.Label} in {scenario.Name}", timeline, hasCredit: shaped.Count > 0);
        if (timeline.Config.Gates is not null)
        {
            var windows = rows.SelectMany(timeline.OpenTimes, (priority, span) => (rows.IndexOf(priority), span, "")).ToList();
            Spans(plot, "gate open", windows, 0.9, Palette.Good, opacity: 0.18);
        }
        var waits = timeline.Frames.Where(frame => frame.Pieces[^1].From > frame.Ready)
            .Select(frame => (rows.IndexOf(frame.Priority), (frame.Ready, frame.Pieces[^1].From), ""));
        Spans(plot, "frames wait", [.. waits], 0.08, Palette.Muted);
        bool isCrowded = timeline.Frames.DistinctBy(frame => frame.Flow).Count() > MostFlows;
        foreach (var alike in timeline.Frames.GroupBy(frame => isCrowded ? $"priority {frame.Priority}" : frame.Flow))
        {
            var pieces = alike.SelectMany(frame => frame.Pieces, (frame, piece) => (rows.IndexOf(frame.Priority), piece, Hover(frame)));
            Spans(plot, alike.Key, [.. pieces], 0.55, colour: null);
        }
        foreach (int priority in shaped)
        {
            var corners = timeline.Credit(priority).ToList();
            plot.Line($"credit of {priority}", corners.Select(corner => Microseconds(corner.Time)), corners.Select(corner => corner.Bits),
                new() { More = new { yaxis = "y2" } });
        }
        return plot.ToChart();
    }

    private static Plot Canvas(string title, PortTimeline timeline, bool hasCredit)
    {
        int rows = Math.Max(1, timeline.Priorities.Count), height = (RowHeight * rows) + (hasCredit ? CreditHeight : 0);
        double split = hasCredit ? (double)CreditHeight / height : 0;
        var time = new Axis("Time", "µs")
        {
            Range = (Microseconds(timeline.From), Microseconds(timeline.Until)),
            More = new { anchor = hasCredit ? "y2" : "y", zeroline = false, exponentformat = "none" },
        };
        var priorities = new Axis("Priority")
        {
            Range = (rows - 0.5, -0.5),
            More = new
            {
                domain = new[] { Plot.Round(split), 1 },
                tickvals = Enumerable.Range(0, rows).ToArray(),
                ticktext = timeline.Priorities.Select(priority => $"{priority}{(timeline.Config.IsExpress(priority) ? " (express)" : "")}")
                    .ToArray(),
                zeroline = false,
                showgrid = false,
            },
        };
        var credit = new Axis("Credit", "bits") { More = new { domain = new[] { 0, Plot.Round(split * 0.88) }, exponentformat = "none" } };
        return new Plot(title, time, priorities)
        {
            Height = 170 + height,
            More = new { barmode = "overlay", showlegend = true, yaxis2 = hasCredit ? credit.ToPlotly(holdsNames: false) : null },
        };
    }

    private static void Spans(
        Plot plot, string name, List<(int Row, (long From, long Until) Span, string Hover)> spans, double width, string? colour,
        double opacity = 1) =>
        plot.Bars(name, spans.Select(bar => Microseconds(bar.Span.Until - bar.Span.From)), spans.Select(bar => bar.Row), new()
        {
            Horizontal = true,
            Colour = colour,
            Hover = colour is null ? spans.Select(bar => bar.Hover) : null,
            More = new
            {
                @base = spans.Select(bar => Plot.Round(Microseconds(bar.Span.From))).ToArray(),
                width,
                opacity,
                hoverinfo = colour is null ? "text" : "skip",
            },
        });

    private static string Hover(TimelineFrame frame) =>
        $"{frame.Flow}, {new Size(frame.Bytes)}{(frame.Pieces.Count > 1 ? $" in {frame.Pieces.Count} pieces" : "")}\n"
        + $"came at {new Time(frame.Ready)}, waited {new Time(frame.Pieces[0].From - frame.Ready)}";

    private static double Microseconds(long time) => new Time(time).TotalMicroseconds;
}
