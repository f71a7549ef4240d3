using TrainNetLab.Wayside;
using GenericChart = Plotly.NET.GenericChart;

namespace TrainNetLab.Interactive;

/// <summary>The chart of a sweep of time-outs.</summary>
public static class TimeoutPlots
{
    /// <summary>
    /// False trips an hour against the time to fall safe, with 95% intervals. Give further sweeps to compare them.
    /// </summary>
    public static GenericChart PlotTradeOff(this TimeoutSweep sweep, params TimeoutSweep[] others)
    {
        TimeoutSweep[] sweeps = [Require.NotNull(sweep), .. Require.NotNull(others).Select(other => Require.NotNull(other))];
        if (!sweeps.Any(one => one.Points.Any(CanDraw)))
            throw new InputException($"The output of {sweep.Name} was never live and then safe. See its table for why.");
        var plot = new Plot(
            $"{Figures.List([.. sweeps.Select(one => one.Name)], most: 4)}: false trips against the time to fall safe",
            new Axis("Time to fall safe", "ms") { FromZero = true },
            new Axis("False trips", "/h") { Log = true })
        {
            More = new { showlegend = true },
        };
        foreach (var one in sweeps)
        {
            var points = one.Points.Where(CanDraw).ToLookup(point => point.Result.FalseTrips > 0);
            if (points[true].Any())
                Measured(plot, one.Name, [.. points[true]]);
            if (points[false].Any())
                UpperLimits(plot, one.Name, [.. points[false]]);
        }
        return plot.ToChart();
    }

    internal static bool CanDraw(TimeoutPoint point) => point is { TimeToFallSafe: not null, FalseTripRate.High: > 0 };

    private static void Measured(Plot plot, string name, TimeoutPoint[] points) => plot.Line(
        name, points.Select(FallTime), points.Select(point => point.FalseTripRate.PerHour), new Look
        {
            Markers = true,
            Hover = points.Select(Describe),
            More = new
            {
                hoverinfo = "text",
                error_y = new
                {
                    type = "data",
                    symmetric = false,
                    array = points.Select(point => Plot.Round(point.FalseTripRate.High - point.FalseTripRate.PerHour)).ToArray(),
                    arrayminus = points.Select(point => Plot.Round(point.FalseTripRate.PerHour - point.FalseTripRate.Low))
                        .ToArray(),
                    thickness = 1.5,
                    width = 4,
                },
            },
        });

    /// <summary>Zero has no place on a logarithmic axis, and is not what was shown.</summary>
    private static void UpperLimits(Plot plot, string name, TimeoutPoint[] points) => plot.Points(
        $"{name}: none seen, upper limit", points.Select(FallTime), points.Select(point => point.FalseTripRate.High), new Look
        {
            Hover = points.Select(Describe),
            Colour = Palette.Of(name),
            More = new
            {
                hoverinfo = "text",
                marker = new { color = Palette.Of(name), size = 11, symbol = "triangle-down-open" },
            },
        });

    private static double FallTime(TimeoutPoint point) => point.TimeToFallSafe!.Value.TotalMilliseconds;

    private static string Describe(TimeoutPoint point) =>
        $"Time-out {point.Timeout}\n{point.Result.FalseTrips:N0} false trips: {point.FalseTripRate}";
}
