using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Plotly.NET;

namespace TrainNetLab.Interactive;

/// <summary>Writes a chart as notebooks store it, leaving the theme and the width to the page that draws it.</summary>
internal static class ChartJson
{
    public const string MimeType = "application/vnd.plotly.v1+json";

    /// <summary>Plotly.NET otherwise gives every chart 8 kB of light theme.</summary>
    public static void DropDefaultTemplate() => Defaults.DefaultTemplate = new Template();

    public static string Of(GenericChart chart)
    {
        var figure = JsonNode.Parse(GenericChart.toFigureJson(chart))!.AsObject();
        if (figure["frames"] is null or JsonArray { Count: 0 })
            figure.Remove("frames");
        if (figure["layout"] is JsonObject layout)
        {
            if (layout["template"] is JsonObject { Count: 0 })
                layout.Remove("template");
            // A size that the user chose is kept.
            if (Holds(layout["width"], Defaults.DefaultWidth) && layout.Remove("width") && Holds(layout["height"], Defaults.DefaultHeight))
                layout.Remove("height");
            NoteCoincidence(figure, layout);
        }
        return figure.ToJsonString();
    }

    /// <summary>What stands for the chart where only text can be shown.</summary>
    public static string Caption(GenericChart chart) =>
        GenericChart.getLayout(chart).TryGetPropertyValue("title")?.Value is Title title
        && title.TryGetPropertyValue("text")?.Value is string text
            ? $"Chart: {WebUtility.HtmlDecode(text)}"
            : "Chart";

    /// <summary>An annotation under the x axis, so that any renderer of the figure shows it.</summary>
    private static void NoteCoincidence(JsonObject figure, JsonObject layout)
    {
        const int UnderAxis = 50, LineHeight = 16;
        List<string> sentences;
        try
        {
            sentences = figure["data"] is JsonArray { Count: > 1 } ? Coincidence.Of(new ChartModel(new Spec(figure))) : [];
        }
        catch (InputException)
        {
            // The browser draws kinds of chart that the lab cannot read.
            return;
        }
        if (sentences.Count == 0)
            return;
        (layout["annotations"] ??= new JsonArray()).AsArray().Add(JsonSerializer.SerializeToNode(new
        {
            name = Coincidence.Annotation,
            text = string.Join("<br>", sentences),
            showarrow = false,
            align = "left",
            xref = "paper",
            x = 0,
            xanchor = "left",
            yref = "paper",
            y = 0,
            yanchor = "top",
            yshift = -UnderAxis,
        }));
        layout["margin"] ??= new JsonObject { ["b"] = UnderAxis + (LineHeight * (sentences.Count + 1)) };
    }

    private static bool Holds(JsonNode? node, int size) => node is JsonValue value && value.TryGetValue(out double n) && n == size;
}
