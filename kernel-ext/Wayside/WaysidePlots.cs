using TrainNetLab.Wayside;
using GenericChart = Plotly.NET.GenericChart;

namespace TrainNetLab.Interactive;

/// <summary>Charts of the wayside protocols' runs and campaigns.</summary>
public static class WaysidePlots
{
    private const int RowHeight = 34, Margins = 170;

    /// <summary>
    /// A message sequence chart of the first replication, with the faults in red. A <paramref name="channel"/>, such as
    /// <c>"A"</c>, keeps only the messages on channels that have those words in their names.
    /// </summary>
    public static Drawing PlotSequence(this ITracedResult result, Time from = default, Time? to = null, string? channel = null) =>
        SequenceChart.Draw(Require.NotNull(result).Trace, from, EndOf(result.Trace, from, to), channel);

    /// <summary>A timeline of the first replication: a row for each device, path or output, and one for the faults.</summary>
    public static GenericChart PlotStates(this ITracedResult result, Time from = default, Time? to = null) =>
        StateTimeline.Draw(Require.NotNull(result).Trace, from, EndOf(result.Trace, from, to));

    /// <summary>The share of each threat's faults that was detected, harmless and undetected.</summary>
    public static GenericChart PlotOutcomes(this CampaignResult result)
    {
        var counts = Require.NotNull(result).Threats.Where(count => count.Injected > 0).Reverse().ToList();
        var plot = new Plot(
            $"{result.Name}: {result.Undetected:N0} of {result.Injected:N0} faults undetected"
                + (result.Unexplained > 0 ? $", and misled {result.Unexplained:N0} times with no fault" : ""),
            new Axis("Share of the injected faults", "%") { Range = (0, 100) },
            new Axis(""))
        {
            Height = HeightOf(counts.Count),
            More = new { barmode = "stack" },
        };
        Add("detected", Palette.Good, count => count.Detected);
        Add("harmless", Palette.Muted, count => count.Harmless);
        Add("undetected", Palette.Bad, count => count.Undetected);
        return plot.ToChart();

        void Add(string outcome, string colour, Func<ThreatCount, long> part) => plot.Bars(
            outcome,
            counts.Select(count => 100.0 * part(count) / count.Injected),
            counts.Select(count => count.Threat.Word()),
            new Look { Horizontal = true, Colour = colour, Hover = counts.Select(c => $"{part(c):N0} of {c.Injected:N0}") });
    }

    internal static int HeightOf(int rows) => Margins + (RowHeight * Math.Max(2, rows));

    private static Time EndOf(ProtocolTrace trace, Time from, Time? to)
    {
        var end = to < trace.End ? to.Value : trace.End;
        return from < end ? end : throw new InputException(
            $"There is nothing to draw from {from} to {to ?? end}. The trace runs from 0 s to {trace.End}: choose a time within it.");
    }
}
