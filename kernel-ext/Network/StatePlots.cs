using Plotly.NET;

namespace TrainNetLab.Interactive;

/// <summary>The charts of a study of failure states.</summary>
public static class StatePlots
{
    private const int MostRows = 40, MostColumns = 60, MostParts = 25, LongestLabel = 28;

    /// <summary>The values that stand for what is no share of a deadline. The colour scale runs from the first to the last.</summary>
    private const double Late = 1.15, Lost = 1.35, Top = 1.5;

    /// <summary>
    /// States against flows: how much of its deadline each flow's slowest message takes, and where messages are late or lost. States in
    /// which the same flows miss share a row, which shows the worst of them. The likeliest failures come first.
    /// </summary>
    public static GenericChart PlotStates(this FailureStudy study)
    {
        var map = new StateMap(study, MostRows, MostColumns);
        string[] rows = [.. map.Rows.Select(row => row.Label)], columns = [.. map.Columns.Select(column => column.Label)];
        string what = map.ByDeadline ? "its deadline" : "its largest in any state";
        string hidden = map.HiddenFlows > 0 ? $" ({map.Columns.Count} of {map.Columns.Count + map.HiddenFlows:N0} flows)" : "";
        (double At, string Colour)[] scale =
            [(0, "#a9d3f5"), (1.05, "#1d5fae"), (1.05, "#e08a1e"), (1.25, "#e08a1e"), (1.25, Palette.Bad), (Top, Palette.Bad)];
        return new Plot($"Each flow's largest delay, as a share of {what}{hidden}",
            new Axis("") { More = Labels(columns, reversed: false) }, new Axis("") { More = Labels(rows, reversed: true) })
        {
            Height = Math.Max(340, 190 + (20 * rows.Length)),
        }.Add("heatmap", new
        {
            z = map.Rows.Select(row => row.Cells.Select(cell => cell.IsLost ? Lost : cell.IsLate ? Late : Plot.Round(cell.Share)).ToArray())
                .ToArray(),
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

    /// <summary>The parts that matter most: by criticality or, without rates, by structural importance.</summary>
    public static GenericChart PlotImportanceBars(this FailureStudy study)
    {
        var (measure, shareOf) = ImportanceOf(study);
        var parts = study.Importance.Take(MostParts).ToList();
        return new Plot($"The parts that matter most: {study.Name}", new Axis(measure, "%") { FromZero = true },
            new Axis("") { More = new { autorange = "reversed" } })
        {
            Height = 140 + (22 * parts.Count),
        }.Bars(measure, parts.Select(part => 100 * shareOf(part)), parts.Select(part => part.Part),
            new Look { Horizontal = true, InLegend = false })
            .ToChart();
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
        if (delays.LeftOut > 0)
        {
            plot.Line("With all that was not simulated", along, Tail(delays.Lost + delays.LeftOut),
                new Look { Steps = true, Dash = "dot", Colour = Palette.Muted });
        }
        return (deadline < along[^1] ? plot.LineAtX(deadline, "deadline") : plot).ToChart();

        IEnumerable<double> Tail(double floor) => beyond.Append(0).Select(share => share + floor);
    }

    internal static (string Measure, Func<PartImportance, double> ShareOf) ImportanceOf(FailureStudy study) =>
        study.Unavailability is { Low: > 0 }
        ? ("Share of the unavailability", part => part.Criticality!.Value)
        : ("Share of states in which it is critical", part => part.Structural);
}
