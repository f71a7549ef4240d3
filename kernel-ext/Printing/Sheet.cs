using System.Globalization;
using System.Xml.Linq;

namespace TrainNetLab.Interactive;

/// <summary>A rectangle on the paper, in points from its top left corner.</summary>
internal readonly record struct Area(double Left, double Top, double Right, double Bottom)
{
    public double Width => Right - Left;

    public double Height => Bottom - Top;

    public (double X, double Y)[] Corners => [(Left, Top), (Right, Top), (Right, Bottom), (Left, Bottom)];

    public static Area Between(double x1, double y1, double x2, double y2) =>
        new(Math.Min(x1, x2), Math.Min(y1, y2), Math.Max(x1, x2), Math.Max(y1, y2));

    /// <summary>The part that is also in another. It has a negative side if there is none.</summary>
    public Area Within(Area other) => new(
        Math.Max(Left, other.Left), Math.Max(Top, other.Top), Math.Min(Right, other.Right), Math.Min(Bottom, other.Bottom));
}

/// <summary>How a line is drawn. A dash lists lengths of ink and of space, in points.</summary>
internal sealed record Pen(Rgb Colour, double Width = 0.5, string? Dash = null);

/// <summary>Writes shapes and text into an SVG element, in points.</summary>
internal sealed class Sheet(XElement into)
{
    public static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static string Number(double value) => Math.Round(value, 2).ToString(CultureInfo.InvariantCulture);

    /// <summary>Makes an SVG element a file of a size, on white, in whatever units its view box has.</summary>
    public static XElement Page(XElement svg, string title, double width, double height, TextMetrics fonts)
    {
        title = title.Replace('\n', ' ');
        svg.SetAttributeValue("width", PaperLength.OfPoints(width).ToString().Replace(" ", ""));
        svg.SetAttributeValue("height", PaperLength.OfPoints(height).ToString().Replace(" ", ""));
        svg.SetAttributeValue("font-family", fonts.Families);
        svg.SetAttributeValue("color", "#000000");
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label",
            string.Concat(title.Where(letter => letter is < Lettering.Raised or > Lettering.Level)));
        svg.Elements(Svg + "title").Remove();
        double[] box = ViewBox(svg);
        svg.AddFirst(new XElement(Svg + "title", TitleOf(svg)),
            Element("rect", ("width", box[2]), ("height", box[3]), ("fill", Rgb.White)));
        return svg;
    }

    public static string TitleOf(XElement svg) => (string?)svg.Attribute("aria-label") ?? "";

    public static double[] ViewBox(XElement svg) =>
        [.. svg.Attribute("viewBox")!.Value.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];

    public static XElement Element(string name, params (string Name, object? Value)[] attributes) => new(Svg + name,
        from attribute in attributes
        where attribute.Value is not null
        select new XAttribute(attribute.Name, attribute.Value is double number ? Number(number) : $"{attribute.Value}"));

    /// <summary>A sheet on which only what lies in an area shows.</summary>
    public Sheet Clipped(Area area)
    {
        // Named by its place, so that two figures in one page do not take each other's.
        string id = $"clip-{string.Join('-', new[] { area.Left, area.Top, area.Right, area.Bottom }.Select(Number))}";
        var (clip, group) = (Element("clipPath", ("id", id)), Element("g", ("clip-path", $"url(#{id})")));
        clip.Add(Element("rect", ("x", area.Left), ("y", area.Top), ("width", area.Width), ("height", area.Height)));
        into.Add(into.Elements(clip.Name).Any(other => (string?)other.Attribute("id") == id) ? null : clip, group);
        return new Sheet(group);
    }

    public void Line(Pen pen, params IEnumerable<(double X, double Y)> corners) => Path(Data(corners), null, pen);

    public void Polygon(IEnumerable<(double X, double Y)> corners, Rgb? fill, Pen? pen = null) =>
        Path(Data(corners) + "Z", fill, pen);

    public void Path(string data, Rgb? fill, Pen? pen) => into.Add(Element("path",
        ("d", data), ("fill", fill?.ToString() ?? "none"), ("fill-opacity", fill?.Alpha < 1 ? fill?.Alpha : null),
        ("stroke", pen?.Colour), ("stroke-opacity", pen?.Colour.Alpha < 1 ? pen.Colour.Alpha : null),
        ("stroke-width", pen?.Width), ("stroke-dasharray", pen?.Dash)));

    /// <summary>A line's corners as SVG writes them, without those that no printer could tell from the one before.</summary>
    public static string Data(IEnumerable<(double X, double Y)> corners)
    {
        List<(double X, double Y)> kept = [];
        foreach (var corner in corners)
        {
            if (kept is not [.., var last] || double.Hypot(corner.X - last.X, corner.Y - last.Y) > 0.05)
                kept.Add(corner);
        }
        return "M" + string.Join('L', kept.Select(corner => $"{Number(corner.X)} {Number(corner.Y)}"));
    }

    /// <summary>Writes a block of lines. A text that is turned reads upwards.</summary>
    /// <param name="text">The lines.</param>
    /// <param name="letters">Their font.</param>
    /// <param name="at">Where the block is pinned.</param>
    /// <param name="pin">Which point of it is pinned there: from (0, 0), its top left corner, to (1, 1).</param>
    /// <param name="colour">Black by default.</param>
    /// <param name="turned">Whether the block is turned about the pin.</param>
    public void Text(
        string text, Lettering letters, (double X, double Y) at, (double X, double Y) pin, Rgb? colour = null,
        bool turned = false)
    {
        foreach (var (row, line) in text.Split('\n').Index())
        {
            double x = at.X - (pin.X * letters.Width(line));
            double y = at.Y - (pin.Y * letters.Height(text)) + (row * letters.LineHeight) + (0.98 * letters.Size);
            foreach (var run in letters.Runs(line))
            {
                // A reader that lacks the font fits its own to the length, so the layout holds.
                var element = Element("text",
                    ("x", x + (pin.X * run.Width)), ("y", y + run.Drop), ("font-size", run.Size),
                    ("text-anchor", pin.X switch { 0 => null, 1 => "end", _ => "middle" }),
                    ("textLength", letters.Fonts is Fonts ? run.Width : null), ("lengthAdjust", "spacingAndGlyphs"),
                    ("font-weight", letters.IsBold ? 600 : null), ("fill", colour),
                    ("transform", turned ? $"rotate(-90 {Number(at.X)} {Number(at.Y)})" : null));
                element.Value = run.Text;
                into.Add(element);
                x += run.Width;
            }
        }
    }
}
