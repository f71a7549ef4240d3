namespace TrainNetLab.Interactive;

/// <summary>A diagram, which a notebook shows as a picture.</summary>
public sealed class Drawing
{
    private readonly string title;

    internal Drawing(string title, string svg) => (this.title, Svg) = (title, svg);

    /// <summary>The picture, as the text of an SVG file.</summary>
    public string Svg { get; }

    /// <summary>Saves a diagram as <c>.svg</c>, <c>.pdf</c> or <c>.png</c>. Its text grows and shrinks with it.</summary>
    /// <param name="path">The file.</param>
    /// <param name="width">Such as <c>"181 mm"</c>. By default, the width at which its text has 8 points.</param>
    /// <param name="title">In place of the diagram's title; <c>""</c> for none.</param>
    /// <param name="grey">Uses no colour at all.</param>
    /// <param name="font">A TrueType file to use in place of Inter.</param>
    /// <param name="dpi">The resolution of a PNG.</param>
    /// <returns>The figure as it was saved, which a notebook shows.</returns>
    public Drawing Save(
        string path, PaperLength? width = null, string? title = null, bool grey = false, string? font = null, int dpi = 600)
    {
        FigureExport.Check(path, width, height: null, dpi);
        using var fonts = new Fonts(font);
        return FigureExport.Write(DrawingPrinter.Print(Svg, title, fonts, width), path, grey, fonts, dpi);
    }

    /// <summary>What the picture shows.</summary>
    public override string ToString() => $"Drawing: {title}";
}
