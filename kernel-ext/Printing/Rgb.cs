using System.Drawing;
using System.Globalization;
using System.Text.RegularExpressions;

namespace TrainNetLab.Interactive;

/// <summary>A colour, with its opacity from 0 to 1.</summary>
internal readonly partial record struct Rgb(byte R, byte G, byte B, double Alpha = 1)
{
    public static Rgb Black { get; } = new(0, 0, 0);

    public static Rgb White { get; } = new(255, 255, 255);

    /// <summary>The grey that a printer makes of it, by ITU-R BT.601.</summary>
    public Rgb Grey => Black.Towards(White, ((0.299 * R) + (0.587 * G) + (0.114 * B) + 0.5) / 255) with { Alpha = Alpha };

    /// <summary>Reads a colour as CSS writes it. A page's own colours become ink on paper.</summary>
    public static Rgb Parse(string text)
    {
        if (Variable().Match(text) is { Success: true } variable)
            return Parse(variable.Groups[1].Value);
        if (Channels().Match(text) is { Success: true } match)
        {
            double[] parts = [.. match.Groups[1].Captures.Select(part => double.Parse(part.Value, CultureInfo.InvariantCulture))];
            return new((byte)parts[0], (byte)parts[1], (byte)parts[2], parts is [_, _, _, var alpha] ? Math.Min(alpha, 1) : 1);
        }
        var colour = Hex().IsMatch(text)
            ? ColorTranslator.FromHtml(text)
            : Color.FromName(text.ToLowerInvariant().Replace("grey", "gray"));
        return text == "currentColor" ? Black
            : colour.ToArgb() != 0 || colour.IsKnownColor ? new(colour.R, colour.G, colour.B, colour.A / 255.0)
            : throw Spec.Unsupported($"the colour \"{text}\"");
    }

    public static Rgb? Of(Spec colour) => colour.Number is not null
        ? throw Spec.Unsupported("points or bars that are coloured by a scale")
        : colour.Text is { } text ? Parse(text) : null;

    public Rgb Faded(double opacity) => this with { Alpha = Alpha * opacity };

    public Rgb Towards(Rgb other, double share) => new(
        (byte)double.Lerp(R, other.R, share), (byte)double.Lerp(G, other.G, share), (byte)double.Lerp(B, other.B, share), Alpha);

    public override string ToString() => $"#{R:x2}{G:x2}{B:x2}";

    [GeneratedRegex(@"^var\([^,]*,\s*(.*)\)$")]
    private static partial Regex Variable();

    [GeneratedRegex(@"^rgba?\((?:\s*([0-9]*\.?[0-9]+)\s*(?:,|(?=\)))){3,4}\)$")]
    private static partial Regex Channels();

    [GeneratedRegex("^#([0-9a-fA-F]{3}){1,2}$")]
    private static partial Regex Hex();
}
