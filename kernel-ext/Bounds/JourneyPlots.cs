using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET;

namespace TrainNetLab.Interactive;

/// <summary>The chart of why a frame was late.</summary>
public static class JourneyPlots
{
    private const int MostInLabel = 3, MostInHover = 12;

    /// <summary>A waterfall with a row for each port and switch, and beside each wait, what it was behind.</summary>
    public static GenericChart PlotWaterfall(this Journey journey)
    {
        var steps = journey.Steps;
        List<string> places = [];
        int[] rows = new int[steps.Count];
        foreach (var (i, step) in steps.Index())
        {
            if (places.LastOrDefault() != step.Place)
                places.Add(step.Place);
            rows[i] = places.Count - 1;
        }
        var names = new Axis("")
        {
            Range = (places.Count - 0.5, -0.9),
            More = new
            {
                tickvals = Enumerable.Range(0, places.Count).ToArray(),
                ticktext = places.Select(Plot.Escape).ToArray(),
                zeroline = false,
                showgrid = false,
            },
        };
        var plot = new Plot(journey.Title, new Axis("Time since birth", "µs") { FromZero = true }, names)
        {
            Height = 150 + (36 * places.Count),
            More = new
            {
                barmode = "overlay",
                showlegend = true,
                annotations = steps.Index().Where(x => x.Item.Behind.Count > 0).Select(x => Label(journey, x.Item, rows[x.Index]))
                    .ToArray(),
            },
        };
        foreach (var alike in steps.Index().GroupBy(x => x.Item.Kind).OrderBy(kind => kind.Key))
        {
            plot.Bars(
                Keys.Of(alike.Key.ToString()), alike.Select(x => x.Item.Duration.TotalMicroseconds), alike.Select(x => rows[x.Index]), new()
                {
                    Horizontal = true,
                    Colour = ColourOf(alike.Key),
                    Hover = alike.Select(x => Hover(x.Item)),
                    More = new
                    {
                        @base = alike.Select(x => Plot.Round(x.Item.Start.TotalMicroseconds))
                    .ToArray(),
                        width = 0.42,
                        hoverinfo = "text"
                    },
                });
        }
        if (journey.Deadline is { } deadline && deadline < journey.Delay * 1.5)
            plot.LineAtX(deadline.TotalMicroseconds, "deadline");
        return plot.ToChart();
    }

    /// <summary>A journey draws itself; its tables are in <see cref="Journey.Tables"/>.</summary>
    internal static void Register()
    {
        Formatter.Register<Journey>(journey => ChartJson.Of(journey.PlotWaterfall()), ChartJson.MimeType);
        Formatter.Register<Journey>(journey => journey.ToString(), PlainTextFormatter.MimeType);
        Formatter.SetPreferredMimeTypesFor(typeof(Journey), ChartJson.MimeType, PlainTextFormatter.MimeType);
    }

    /// <summary>A label stands above its wait, and runs towards the side that has more room.</summary>
    private static object Label(Journey journey, JourneyStep wait, int row)
    {
        bool early = wait.Start < journey.Delay - wait.Start - wait.Duration;
        return new
        {
            x = Plot.Round((early ? wait.Start : wait.Start + wait.Duration).TotalMicroseconds),
            y = Plot.Round(row - 0.2),
            xanchor = early ? "left" : "right",
            yanchor = "bottom",
            showarrow = false,
            borderpad = 0,
            font = new { size = 11 },
            text = Plot.Escape($"{Figures.Text(wait.Duration.TotalMicroseconds)} µs behind {Journey.Summary(wait.Behind, MostInLabel)}"),
        };
    }

    private static string Hover(JourneyStep step) => string.Join('\n',
    [
        $"{step.Place}: {Keys.Of(step.Kind.ToString())} for {step.Duration}",
        .. step.Behind.Take(MostInHover).Select(blocker => $"{Journey.Summary([blocker], 1)}: {blocker.Wait}"),
    ]);

    private static string ColourOf(StepKind kind) => kind switch
    {
        StepKind.Queueing => "#e08a1e",
        StepKind.Forwarding => "#b05cc6",
        StepKind.Transmission => "#3b82d9",
        StepKind.Processing => "#1fa187",
        StepKind.Gate => "#8c9a1f",
        StepKind.Credit => "#e0679a",
        StepKind.Regulation => "#a9744a",
        _ => Palette.Muted,
    };
}
