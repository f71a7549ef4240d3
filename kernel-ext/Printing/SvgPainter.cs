using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SkiaSharp;

namespace TrainNetLab.Interactive;

/// <summary>Paints the plain SVG that the lab writes, for charts and diagrams alike, on a canvas of Skia's.</summary>
internal sealed partial class SvgPainter(SKCanvas canvas, Fonts fonts)
{
    public void Paint(XElement element)
    {
        using var restore = new SKAutoCanvasRestore(canvas);
        Transform((string?)element.Attribute("transform") ?? "");
        if (element.Attribute("clip-path")?.Value is { } address)
        {
            var source = element.Parent!.Elements().First(other => $"url(#{other.Attribute("id")?.Value})" == address);
            using var clip = Outline(source.Elements().First());
            canvas.ClipPath(clip, antialias: true);
        }
        switch (element.Name.LocalName)
        {
            case "title" or "desc" or "clipPath":
                break;
            case "svg" or "g":
                foreach (var child in element.Elements())
                    Paint(child);
                break;
            case "text":
                PaintText(element);
                break;
            default:
                PaintShape(element);
                break;
        }
    }

    /// <summary>An attribute of the element, or of the nearest around it that has one.</summary>
    public static string? Inherited(XElement element, string name) => element.AncestorsAndSelf()
        .Select(owner => owner.Attribute("style")?.Value.Split(';')
            .Select(rule => rule.Split(':', 2, StringSplitOptions.TrimEntries))
            .FirstOrDefault(rule => rule[0] == name)?[1] ?? owner.Attribute(name)?.Value)
        .FirstOrDefault(value => value is not null);

    public static string TextOf(XElement text) => string.Concat(text.Nodes().OfType<XText>().Select(part => part.Value));

    public static (double Size, bool IsBold) FontOf(XElement text) =>
        (Numbers(Inherited(text, "font-size") ?? "16")[0], Inherited(text, "font-weight") is "600" or "700" or "bold");

    private static float[] Numbers(string text) =>
        [.. Number().Matches(text).Select(number => float.Parse(number.Value, CultureInfo.InvariantCulture))];

    private static float Own(XElement element, string name, float otherwise = 0) =>
        element.Attribute(name) is { } attribute ? Numbers(attribute.Value)[0] : otherwise;

    private static SKPath Outline(XElement shape)
    {
        using var path = new SKPathBuilder();
        switch (shape.Name.LocalName)
        {
            case "path":
                return SKPath.ParseSvgPathData(shape.Attribute("d")!.Value) ?? new SKPath();
            case "polygon" or "polyline":
                string end = shape.Name.LocalName == "polygon" ? "Z" : "";
                return SKPath.ParseSvgPathData($"M{shape.Attribute("points")!.Value}{end}");
            case "line":
                path.MoveTo(Own(shape, "x1"), Own(shape, "y1"));
                path.LineTo(Own(shape, "x2"), Own(shape, "y2"));
                break;
            case "circle":
                path.AddCircle(Own(shape, "cx"), Own(shape, "cy"), Own(shape, "r"));
                break;
            case "rect":
                var box = SKRect.Create(Own(shape, "x"), Own(shape, "y"), Own(shape, "width"), Own(shape, "height"));
                path.AddRoundRect(box, Own(shape, "rx"), Own(shape, "rx"));
                break;
            default:
                throw new InputException($"This diagram has a <{shape.Name.LocalName}>, which can be saved only as .svg.");
        }
        return path.Detach();
    }

    /// <summary>The paint for an element's "fill" or "stroke", if it has one.</summary>
    private static SKPaint? PaintOf(XElement element, string part)
    {
        string stated = Inherited(element, part) ?? (part == "fill" ? "black" : "none");
        if (stated == "none")
            return null;
        var colour = Rgb.Parse(stated).Faded(Numbers(Inherited(element, $"{part}-opacity") ?? "1")[0]);
        double alpha = element.AncestorsAndSelf().Aggregate(colour.Alpha, (product, owner) => product * Own(owner, "opacity", 1));
        float[] dash = part == "fill" ? [] : Numbers(Inherited(element, "stroke-dasharray") ?? "");
        using var dashes = dash.Sum() > 0 ? SKPathEffect.CreateDash(dash.Length % 2 == 0 ? dash : [.. dash, .. dash], 0) : null;
        return new SKPaint
        {
            Color = new SKColor(colour.R, colour.G, colour.B, (byte)Math.Round(255 * alpha)),
            IsAntialias = true,
            IsStroke = part == "stroke",
            StrokeWidth = Numbers(Inherited(element, "stroke-width") ?? "1")[0],
            StrokeJoin = Inherited(element, "stroke-linejoin") == "round" ? SKStrokeJoin.Round : SKStrokeJoin.Miter,
            PathEffect = dashes,
        };
    }

    private void PaintShape(XElement shape)
    {
        using var outline = Outline(shape);
        foreach (string part in (string[])["fill", "stroke"])
        {
            using var paint = PaintOf(shape, part);
            if (paint is not null)
                canvas.DrawPath(outline, paint);
        }
    }

    /// <summary>A stroke on a text is a halo, so it goes first.</summary>
    private void PaintText(XElement text)
    {
        var (size, isBold) = FontOf(text);
        using var font = fonts.For(TextOf(text), size, isBold);
        float width = font.MeasureText(TextOf(text));
        font.ScaleX = width > 0 ? Math.Min(1, MathF.Round(Own(text, "textLength", width) / width, 2)) : 1;
        var align = Inherited(text, "text-anchor") switch
        {
            "middle" => SKTextAlign.Center,
            "end" => SKTextAlign.Right,
            _ => SKTextAlign.Left,
        };
        foreach (string part in (string[])["stroke", "fill"])
        {
            using var paint = PaintOf(text, part);
            if (paint is { IsStroke: false })
            {
                canvas.DrawText(TextOf(text), Own(text, "x"), Own(text, "y"), align, font, paint);
            }
            else if (paint is not null)
            {
                // Stroked letters would make a PDF's font one of Type 3, which publishers refuse.
                float left = Own(text, "x") - (width * font.ScaleX * (int)align / 2);
                using var letters = font.GetTextPath(TextOf(text), new SKPoint(left, Own(text, "y")));
                canvas.DrawPath(letters, paint);
            }
        }
    }

    private void Transform(string steps)
    {
        foreach (Match step in Step().Matches(steps))
        {
            float[] by = Numbers(step.Groups[2].Value);
            canvas.Concat(step.Groups[1].Value switch
            {
                "translate" => SKMatrix.CreateTranslation(by[0], by.ElementAtOrDefault(1)),
                "scale" => SKMatrix.CreateScale(by[0], by[^1]),
                "rotate" => SKMatrix.CreateRotationDegrees(by[0], by.ElementAtOrDefault(1), by.ElementAtOrDefault(2)),
                var other =>
                    throw new InputException($"This diagram has a transform \"{other}\", which can be saved only as .svg."),
            });
        }
    }

    [GeneratedRegex(@"-?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"(\w+)\(([^)]*)\)")]
    private static partial Regex Step();
}
