using System.Text;
using System.Xml.Linq;
using Plotly.NET;

namespace TrainNetLab.Interactive;

/// <summary>Saves charts for a paper, with no browser. The file's extension chooses the format.</summary>
public static class FigureExport
{
    private static readonly string[] Extensions = [".svg", ".pdf", ".png"];

    /// <summary>
    /// Saves a chart as <c>.svg</c>, <c>.pdf</c> or <c>.png</c>, at its size in print. Dashes, symbols and hatching keep its
    /// series
    /// apart in grey.
    /// </summary>
    /// <param name="chart">A chart of the lab, or your own.</param>
    /// <param name="path">The file.</param>
    /// <param name="width">Such as <c>"88 mm"</c>. By default that, or 181 mm if the names on the x axis need it.</param>
    /// <param name="height">By default, what the plot, its titles and its legend need.</param>
    /// <param name="title">In place of the chart's title; <c>""</c> for none.</param>
    /// <param name="xTitle">In place of the x axis's title.</param>
    /// <param name="yTitle">In place of the y axis's title.</param>
    /// <param name="note">In place of the note on curves that coincide; <c>""</c> for none.</param>
    /// <param name="grey">Uses no colour at all.</param>
    /// <param name="fontSize">In points.</param>
    /// <param name="font">A TrueType file to use in place of Inter.</param>
    /// <param name="dpi">The resolution of a PNG.</param>
    /// <returns>The figure as it was saved, which a notebook shows.</returns>
    public static Drawing Save(
        this GenericChart chart, string path, PaperLength? width = null, PaperLength? height = null, string? title = null,
        string? xTitle = null, string? yTitle = null, string? note = null, bool grey = false, double fontSize = 8,
        string? font = null, int dpi = 600)
    {
        ArgumentNullException.ThrowIfNull(chart);
        Check(path, width, height, dpi);
        if (fontSize is not (>= 4 and <= 72))
            throw new InputException($"A font of {fontSize} points cannot be used. Give a size from 4 to 72.");
        var model = ChartModel.Of(chart);
        var titles = ChartTitles.Of(model, title, xTitle, yTitle, note);
        using var fonts = new Fonts(font);
        return Write(ChartPrinter.Print(model, titles, new Lettering(fonts, fontSize), width, height), path, grey, fonts, dpi);
    }

    internal static void Check(string path, PaperLength? width, PaperLength? height, int dpi)
    {
        if (!Extensions.Contains(Extension(path)))
        {
            throw new InputException(
                [new Problem("a figure is saved as .svg, .pdf or .png. End the name with one of them.", path)]);
        }
        if (Array.Find([width, height], side => side is { Millimetres: not (>= 10 and <= 2000) }) is { } side)
            throw new InputException($"A figure cannot measure {side}. Give a length from 10 mm to 2,000 mm.");
        if (dpi is < 30 or > 2400)
            throw new InputException($"A figure cannot have {dpi} dots an inch. Give 30 to 2,400.");
    }

    private static string Extension(string path) => Path.GetExtension(path ?? "").ToLowerInvariant();

    internal static Drawing Write(XElement svg, string path, bool grey, Fonts fonts, int dpi)
    {
        if (grey)
            TurnGrey(svg);
        if (Sheet.TitleOf(svg).Length == 0)
            svg.SetAttributeValue("aria-label", Lettering.Read(Plot.Escape(Path.GetFileNameWithoutExtension(path))));
        string text = svg.ToString();
        Export.Write(path, Extension(path) switch
        {
            ".pdf" => ImageFiles.Pdf(svg, fonts),
            ".png" => ImageFiles.Png(svg, fonts, dpi),
            _ => Encoding.UTF8.GetBytes(text + '\n'),
        });
        return new Drawing(Sheet.TitleOf(svg), text);
    }

    /// <summary>Coloured lines get darker too, since a thin grey one prints faintly.</summary>
    private static void TurnGrey(XElement svg)
    {
        var paints = svg.Descendants().Attributes().Where(paint => paint.Name.LocalName is "fill" or "stroke");
        foreach (var paint in paints.Where(paint => paint.Value != "none"))
        {
            var colour = Rgb.Parse(paint.Value);
            paint.Value = colour.Grey.Towards(Rgb.Black, paint.Name == "stroke" && colour != colour.Grey ? 0.6 : 0).ToString();
        }
    }
}
