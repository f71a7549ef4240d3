using System.Xml.Linq;

namespace TrainNetLab.Interactive;

/// <summary>Gives a diagram a size in print, and the user's title.</summary>
internal static class DrawingPrinter
{
    /// <summary>Diagrams are lettered at 12 pixels, which this makes 8 points.</summary>
    private const double PointsPerPixel = 8.0 / 12;

    public static XElement Print(string drawing, string? title, Fonts fonts, PaperLength? width)
    {
        var svg = XElement.Parse(drawing);
        double[] box = Sheet.ViewBox(svg);
        var texts = svg.Descendants(Sheet.Svg + "text").ToList();
        var heading = texts.Take(1).FirstOrDefault(text => SvgPainter.FontOf(text).IsBold);
        if (title is not null)
        {
            title = Lettering.Read(Plot.Escape(title)).Replace('\n', ' ');
            heading?.Value = title;
        }
        foreach (var text in texts.Where(text => text.Attribute("textLength") is null))
        {
            var (size, isBold) = SvgPainter.FontOf(text);
            double length = fonts.Width(SvgPainter.TextOf(text), size, isBold);
            if (text == heading && box[2] - (2 * (double?)text.Attribute("x") ?? 0) - 1 is var room && length > room)
            {
                text.SetAttributeValue("font-size", Sheet.Number(size * room / length));
                length = room;
            }
            text.SetAttributeValue("textLength", Sheet.Number(length));
            text.SetAttributeValue("lengthAdjust", "spacingAndGlyphs");
        }
        // A figure that was saved before has a size in print already.
        string stated = svg.Attribute("width")!.Value;
        width ??= stated.EndsWith("mm", StringComparison.Ordinal) ? stated : PaperLength.OfPoints(box[2] * PointsPerPixel);
        double points = width.Value.Points;
        return Sheet.Page(svg, title ?? heading?.Value ?? Sheet.TitleOf(svg), points, points * box[3] / box[2], fonts);
    }
}
