using System.Globalization;
using Plotly.NET;
using Plotly.NET.LayoutObjects;
using Plotly.NET.TraceObjects;
using PlotlyShape = Plotly.NET.LayoutObjects.Shape;

namespace TrainNetLab.Interactive;

/// <summary>Builds a Plotly.NET chart in the lab's style. Coordinates are numbers or names; all text is escaped.</summary>
internal sealed class Plot(string title, Axis x, Axis y)
{
    /// <summary>Marks the lab's own charts, whose points another version of it may choose differently.</summary>
    public const string Maker = "trainnetlab";

    private static readonly string[] Dashes = ["solid", "dash", "dot", "dashdot"];
    private static readonly string[] Symbols = ["circle", "diamond", "square", "triangle-up"];

    private readonly List<Trace> traces = [];
    private readonly List<PlotlyShape> shapes = [];
    private readonly List<(string Name, string Colour)> series = [];
    private bool namesOnX;
    private bool namesOnY;

    /// <summary>The height in pixels; the page chooses if it is null.</summary>
    public int? Height { get; init; }

    /// <summary>More of plotly.js's layout attributes, as an anonymous object.</summary>
    public object? More { get; init; }

    /// <summary>plotly.js reads a few HTML tags in any text, links among them.</summary>
    public static string Escape(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    /// <summary>Ten digits keep files short and hide the platform's last bits. A value that is not finite is a gap.</summary>
    public static double? Round(double value) => double.IsFinite(value)
        ? double.Parse(value.ToString("G10", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        : null;

    public Plot Line<TX, TY>(string name, IEnumerable<TX> xs, IEnumerable<TY> ys, Look? look = null) =>
        Series("scatter", look?.Markers == true ? "lines+markers" : "lines", name, xs, ys, look ?? new());

    public Plot Points<TX, TY>(string name, IEnumerable<TX> xs, IEnumerable<TY> ys, Look? look = null) =>
        Series("scatter", "markers", name, xs, ys, look ?? new());

    public Plot Bars<TX, TY>(string name, IEnumerable<TX> xs, IEnumerable<TY> ys, Look? look = null) =>
        Series("bar", null, name, xs, ys, look ?? new());

    /// <summary>Shades between two curves in the name's colour. It hides and shows with the line of that name.</summary>
    public Plot Band(string name, IEnumerable<double> xs, IEnumerable<double> lows, IEnumerable<double> highs)
    {
        double[] along = [.. xs];
        return Add("scatter", new
        {
            x = Values(along.Concat(along.Reverse())),
            y = Values(highs.Concat(lows.Reverse())),
            mode = "none",
            fill = "toself",
            fillcolor = Palette.Of(name, series.Select(s => s.Colour)),
            opacity = 0.2,
            legendgroup = Escape(name),
            showlegend = false,
            hoverinfo = "skip",
        });
    }

    /// <summary>A labelled vertical line, for a deadline, a bound or an instant.</summary>
    public Plot LineAtX(double value, string label, string colour = Palette.Bad) => Mark(
        new { xref = "x", x0 = Round(value), x1 = Round(value), yref = "paper", y0 = 0, y1 = 1 }, label, colour, "right", "top");

    /// <summary>A labelled horizontal line, for a deadline or a bound.</summary>
    public Plot LineAtY(double value, string label, string colour = Palette.Bad) => Mark(
        new { xref = "paper", x0 = 0, x1 = 1, yref = "y", y0 = Round(value), y1 = Round(value) }, label, colour, "right", "bottom");

    /// <summary>Any other trace, from plotly.js's attributes. Its text needs <see cref="Escape"/>.</summary>
    public Plot Add(string type, object attributes)
    {
        traces.Add(new Trace2D(type).Set(attributes));
        return this;
    }

    public GenericChart ToChart()
    {
        var layout = new Layout().Set(new
        {
            title = new Title().Set(new { text = Escape(title) }),
            xaxis = x.ToPlotly(namesOnX),
            yaxis = y.ToPlotly(namesOnY),
            shapes = shapes.Count > 0 ? shapes : null,
            height = Height,
            meta = Maker,
            legend = new Legend().Set(new { tracegroupgap = 0 }),
        });
        var chart = GenericChart.ofTraceObjects(false, Microsoft.FSharp.Collections.ListModule.OfSeq(traces));
        return GenericChart.setLayout(layout.Set(More), chart);
    }

    private Plot Series<TX, TY>(string type, string? mode, string name, IEnumerable<TX> xs, IEnumerable<TY> ys, Look look)
    {
        namesOnX |= typeof(TX) == typeof(string);
        namesOnY |= typeof(TY) == typeof(string);
        string colour = look.Colour ?? Palette.Of(name, series.Select(s => s.Colour));
        if (look.Colour is null && !series.Contains((name, colour)))
            series.Add((name, colour));
        // With more names than colours, those that share one differ in dash and symbol.
        int twin = Math.Max(0, series.FindAll(s => s.Colour == colour).IndexOf((name, colour))) % Dashes.Length;
        var errors = look.HalfWidths is null ? null
            : new Error().Set(new { type = "data", array = Values(look.HalfWidths), thickness = 1.5, width = 4 })
                .Set(new { color = mode is null ? null : colour });
        traces.Add(new Trace2D(type).Set(new
        {
            name = Escape(name),
            legendgroup = Escape(name),
            showlegend = look.InLegend ? null : (bool?)false,
            x = Values(xs),
            y = Values(ys),
            mode,
            orientation = look.Horizontal ? "h" : null,
            line = mode is null ? null : new Line().Set(
                new { color = colour, width = 2, dash = look.Dash ?? Dashes[twin], shape = look.Steps ? "hv" : null }),
            marker = new Marker().Set(new { color = colour, symbol = mode is null ? null : Symbols[twin] }),
            error_x = look.Horizontal ? errors : null,
            error_y = look.Horizontal ? null : errors,
            hovertext = look.Hover?.Select(text => Escape(text).Replace("\n", "<br>")).ToArray(),
        }).Set(look.More));
        return this;
    }

    private Plot Mark(object place, string label, string colour, string xanchor, string yanchor)
    {
        shapes.Add(new PlotlyShape().Set(place).Set(new
        {
            type = "line",
            line = new { color = colour, width = 1.5, dash = "dash" },
            label = new { text = Escape(label), textposition = "end", textangle = 0, xanchor, yanchor, font = new { color = colour } },
        }));
        return this;
    }

    private static object?[] Values<T>(IEnumerable<T> values) => [.. values.Select(object? (value) => value switch
    {
        null => null,
        string name => Escape(name),
        _ => Round(Convert.ToDouble(value, CultureInfo.InvariantCulture)),
    })];
}
