using TrainNetLab.Wayside;
using GenericChart = Plotly.NET.GenericChart;

namespace TrainNetLab.Interactive;

/// <summary>Charts that compare redundancy protocols.</summary>
public static class RedundancyPlots
{
    private static readonly double[] Ticks = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 2e4, 5e4];

    /// <summary>When messages were lost in the first replication.</summary>
    public static GenericChart PlotLostMessages(this RedundancyResult result) => PlotLostMessages([result]);

    /// <summary>When messages were lost in the first replication: a row for each trial, with the cuts marked.</summary>
    public static GenericChart PlotLostMessages(this IEnumerable<RedundancyResult> results)
    {
        var rows = Rows(results);
        double end = rows.Max(row => row.Result.Trial.Duration.TotalSeconds);
        bool isPart = rows.Any(row => row.Result.LostSpans.Count == TrialRun.MostSpans);
        string title = "When messages were lost" + (isPart ? $": the {TrialRun.MostSpans} longest gaps of each trial" : "");
        var plot = new Plot(title, new Axis("Time of sending", "s") { Range = (0, end) }, RowAxis(rows.Count))
        {
            Height = Height(rows.Count),
            More = new { barmode = "overlay" },
        };
        plot.Bars("delivered", rows.Select(row => row.Result.Trial.Duration.TotalSeconds), rows.Select(row => row.Name), new Look
        {
            Horizontal = true,
            Colour = Palette.Good,
            More = new { opacity = 0.35, width = 0.6, hoverinfo = "skip" },
        });
        var lost = rows
            .SelectMany(row => row.Result.LostSpans, (row, span) => (row.Name, span.From, Length: span.Until - span.From)).ToList();
        plot.Bars("lost", lost.Select(span => span.Length.TotalSeconds), lost.Select(span => span.Name), new Look
        {
            Horizontal = true,
            Colour = Palette.Bad,
            Hover = lost.Select(span => $"{span.Name}: {span.Length} from {Figures.Text(span.From.TotalSeconds)} s"),
            // The outline keeps a single lost message visible.
            More = new
            {
                @base = lost.Select(span => Plot.Round(span.From.TotalSeconds)).ToArray(),
                width = 0.6,
                hoverinfo = "text",
                marker = new { color = Palette.Bad, line = new { color = Palette.Bad, width = 1 } },
            },
        });
        foreach (var (at, label) in rows.SelectMany(row => Events(row.Result.Trial)).Distinct().Where(e => e.At.TotalSeconds < end))
            plot.LineAtX(at.TotalSeconds, label, Palette.Muted);
        return plot.ToChart();
    }

    /// <summary>Each replication's outage, a row for each trial, beside the recovery time that MRP promises.</summary>
    public static GenericChart PlotOutages(this IEnumerable<RedundancyResult> results)
    {
        var rows = Rows(results);
        var outages = rows.SelectMany(row => row.Result.Outage.Values.Select(outage => (row.Name, Outage: outage))).ToList();
        var promises = rows.Where(row => row.Result.Trial.Protocol == RedundancyProtocol.Mrp).ToList();
        bool log = outages.All(point => point.Outage is >= 0.1 and <= 5e4)
            && outages.Max(point => point.Outage) > 10 * outages.Min(point => point.Outage);
        var axis = new Axis("Outage", "ms") { Log = log, FromZero = !log, More = log ? new { tickvals = Ticks, tickformat = "~g" } : null };
        var plot = new Plot("Outage in each replication", axis, RowAxis(rows.Count))
        {
            Height = Height(rows.Count),
        };
        plot.Points("simulated", outages.Select(point => point.Outage), outages.Select(point => point.Name), new Look
        {
            More = new { opacity = 0.6 },
        });
        if (promises.Count > 0)
        {
            var tick = new { symbol = "line-ns-open", size = 22, color = Palette.Bad, line = new { width = 2 } };
            plot.Points(
                "promised recovery",
                promises.Select(row => row.Result.Trial.Mrp.PromisedRecovery.TotalMilliseconds),
                promises.Select(row => row.Name),
                new Look { More = new { marker = tick } });
        }
        return plot.ToChart();
    }

    /// <summary>The share of messages lost, against how far network B lags behind A: a line for each name, with 95% intervals.</summary>
    public static GenericChart PlotLossAgainstLag(this IEnumerable<RedundancyResult> results)
    {
        var all = Rows(results).Select(row => row.Result).ToList();
        var plot = new Plot(
            "Messages lost as network B falls behind", new Axis("Lag of B behind A", "ms"), new Axis("Lost", "%") { FromZero = true });
        foreach (var line in all.OrderBy(Lag).GroupBy(result => result.Trial.Caption))
        {
            plot.Line(line.Key, line.Select(Lag), line.Select(result => result.Loss.Mean), new Look
            {
                Markers = true,
                HalfWidths = line.Select(result => result.Loss.HalfWidth),
                More = new { cliponaxis = false },
            });
        }
        if (all.Select(result => result.Trial.Period).Distinct().ToList() is [var period])
            plot.LineAtX(period.TotalMilliseconds, "one period", Palette.Muted);
        return plot.ToChart();

        static double Lag(RedundancyResult result) => (result.Trial.B.Lag - result.Trial.A.Lag).TotalMilliseconds;
    }

    /// <summary>The results, each with a name that no other has.</summary>
    private static List<(string Name, RedundancyResult Result)> Rows(IEnumerable<RedundancyResult> results)
    {
        var all = Require.NotNull(results).Select(result => Require.NotNull(result)).ToList();
        if (all.Count == 0)
            throw new InputException("There are no results to plot. Run some trials first.");
        var shared = all.CountBy(result => result.Trial.Caption).Where(name => name.Value > 1).Select(name => name.Key).ToHashSet();
        return [.. all.Select((r, i) => (shared.Contains(r.Trial.Caption) ? $"{i + 1}. {r.Trial.Caption}" : r.Trial.Caption, r))];
    }

    // The first row is on top, under a strip that is left for the labels of the marks.
    private static Axis RowAxis(int rows) => new("") { Range = (rows - 0.5, -1.1) };

    private static int Height(int rows) => 170 + (32 * rows);

    private static IEnumerable<(Time At, string Label)> Events(RedundancyTrial trial) =>
        from cable in new[] { (Name: "A", trial.A.Cuts), (Name: "B", trial.B.Cuts) }
        from cut in cable.Cuts
        from mark in new[] { (At: (Time?)cut.From, Label: $"{cable.Name} cut"), (At: cut.Until, Label: $"{cable.Name} repaired") }
        where mark.At is not null
        select (mark.At!.Value, mark.Label);
}
