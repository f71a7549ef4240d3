using Plotly.NET;

namespace TrainNetLab.Interactive;

/// <summary>The charts of a study of failure states.</summary>
public static class StatePlots
{
    private const int MostRows = 40, MostColumns = 44, LongestLabel = 28;

    /// <summary>The values that stand for what is no share of a deadline. The colour scale runs from the first to the last.</summary>
    private const double Late = 1.15, Lost = 1.35, Top = 1.5;

    /// <summary>
    /// States against flows: how much of its deadline each flow's slowest message takes, and where messages are late or lost. States that
    /// are alike share a row, which shows the worst of them. The likeliest failures come first.
    /// </summary>
    public static GenericChart PlotStates(this FailureStudy study)
    {
        var map = new StateMap(study, MostRows, MostColumns);
        string[] rows = [.. map.Rows.Select(row => row.Label)], columns = [.. map.Columns.Select(column => column.Label)];
        string what = map.ByDeadline ? "its deadline" : "its largest in any state";
        string hidden = map.HiddenFlows > 0 ? $" ({map.Columns.Count} of {map.Columns.Count + map.HiddenFlows:N0} flows)" : "";
        bool hasBlanks = map.Rows.Any(row => row.Cells.Any(cell => cell is { Delay: null, IsLost: false }));
        (double At, string Colour)[] scale =
            [(0, "#a9d3f5"), (1.05, "#1d5fae"), (1.05, "#e08a1e"), (1.25, "#e08a1e"), (1.25, Palette.Bad), (Top, Palette.Bad)];
        return new Plot($"Each flow's largest delay, as a share of {what}{hidden}",
            new Axis(hasBlanks ? "Blank: not simulated, since another flow is cut off" : "") { More = Labels(columns, reversed: false) },
            new Axis("") { More = Labels(rows, reversed: true) })
        {
            Height = Math.Max(340, 190 + (20 * rows.Length)),
        }.Add("heatmap", new
        {
            z = map.Rows.Select(row => row.Cells.Select(ValueOf).ToArray()).ToArray(),
            text = map.Rows.Select(row =>
                row.Cells.Zip(columns, (cell, flow) => $"{Plot.Escape(row.Label)}<br>{Plot.Escape(flow)}: {cell}").ToArray())
                .ToArray(),
            hoverinfo = "text",
            zmin = 0,
            zmax = Top,
            xgap = 1,
            ygap = 1,
            colorscale = scale.Select(stop => new object[] { stop.At / Top, stop.Colour }).ToArray(),
            colorbar = new
            {
                tickvals = new[] { 0, 0.5, 1, Late, Lost },
                ticktext = (string[])["0%", "50%", "100%", "late", "lost"],
                thickness = 14,
                lenmode = "pixels",
                len = 200,
                y = 1,
                yanchor = "top",
                outlinewidth = 0,
            },
        }).ToChart();

        static double? ValueOf(StateMap.Cell cell) => cell.IsLost ? Lost : cell.IsLate ? Late : Plot.Round(cell.Share);

        static object Labels(string[] names, bool reversed) => new
        {
            tickvals = Enumerable.Range(0, names.Length).ToArray(),
            ticktext = names.Select(name =>
                Plot.Escape(name.Length > 2 * LongestLabel ? $"{name[..LongestLabel]}…{name[^LongestLabel..]}" : name)).ToArray(),
            autorange = reversed ? "reversed" : null,
            showgrid = false,
            zeroline = false,
        };
    }

    /// <summary>The share of a flow's messages that take longer than each delay or are lost, with states weighted by probability.</summary>
    public static GenericChart PlotDelays(this FailureStudy study, string flow)
    {
        var delays = study.Delays(flow);
        var ranges = delays.Histogram;
        if (ranges.Count == 0)
            throw new InputException($"Nothing of {flow} arrived in any state, so there is nothing to draw. Name another flow.");
        double[] beyond = new double[ranges.Count + 1];
        for (int range = ranges.Count - 1; range >= 0; range--)
            beyond[range] = beyond[range + 1] + ranges[range].Share;
        double most = ranges[^1].To.TotalMicroseconds, deadline = delays.Deadline?.TotalMicroseconds ?? double.NaN;
        double[] along = [0, .. ranges.Select(range => range.To.TotalMicroseconds),
            1.1 * (deadline < 3 * most ? Math.Max(deadline, most) : most)];
        var plot = new Plot($"{flow} over all failure states, weighted by probability",
            new Axis("Delay", "µs") { Range = (0, along[^1]) }, new Axis("Share of messages") { Log = true });
        plot.Line("Later than this, or lost", along, Tail(delays.Lost), new Look { Steps = true });
        if (delays.LeftOut > 0.01 * Tail(delays.Lost).Last(share => share > 0))
        {
            plot.Line("With all that was not simulated", along, Tail(delays.Lost + delays.LeftOut),
                new Look { Steps = true, Dash = "dot", Colour = Palette.Muted });
        }
        return (deadline < along[^1] ? plot.LineAtX(deadline, "deadline") : plot).ToChart();

        IEnumerable<double> Tail(double floor) => beyond.Append(0).Select(share => share + floor);
    }
}
