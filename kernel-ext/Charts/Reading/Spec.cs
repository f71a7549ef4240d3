using System.Globalization;
using System.Text.Json.Nodes;

namespace TrainNetLab.Interactive;

/// <summary>A part of a plotly.js figure. What is missing, or is of another kind than was asked for, reads as nothing.</summary>
internal readonly record struct Spec(JsonNode? Node)
{
    public Spec this[string key] => new((Node as JsonObject)?[key]);

    public bool Exists => Node is not null;

    public bool IsList => Node is JsonArray;

    public IEnumerable<Spec> Items => (Node as JsonArray ?? []).Select(item => new Spec(item));

    /// <summary>A string, or any other single value as JSON writes it.</summary>
    public string? Text => (Node as JsonValue)?.ToString();

    public bool? Flag => Node is JsonValue value && value.TryGetValue(out bool flag) ? flag : null;

    /// <summary>A finite number, also where it is written as a string.</summary>
    public double? Number =>
        double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>The text of the title, which plotly.js takes in two forms.</summary>
    public string Title => this["title"]["text"].Text ?? this["title"].Text ?? "";

    /// <summary>The value for one point: a list's item, or the one value that holds for all.</summary>
    public Spec At(int index) => Node is JsonArray list ? new(index < list.Count ? list[index] : null) : this;

    public static InputException Unsupported(string what) => new(
        $"This chart has {what}, which only a browser can draw. Change the chart, or use its SVG button in the lab. "
        + "Save draws lines, points, bars, histograms, boxes and heat maps on one x axis.");
}
