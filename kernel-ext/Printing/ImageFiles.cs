using System.Buffers.Binary;
using System.IO.Hashing;
using System.Xml.Linq;
using SkiaSharp;

namespace TrainNetLab.Interactive;

/// <summary>Turns a figure's SVG into the bytes of a PDF or a PNG of the same size in print.</summary>
internal static class ImageFiles
{
    private const long MostPixels = 100_000_000;

    /// <summary>One page, with its fonts embedded. It holds no date, so the same figure gives the same bytes.</summary>
    public static byte[] Pdf(XElement svg, Fonts fonts)
    {
        var (width, height) = PointsOf(svg);
        using var file = new MemoryStream();
        // Skia rounds a page's sides to its raster, which is a whole point by default.
        var about = new SKDocumentPdfMetadata(rasterDpi: 1440) { Title = Sheet.TitleOf(svg), Creator = nameof(TrainNetLab) };
        using (var document = SKDocument.CreatePdf(file, about))
        {
            Paint(svg, document.BeginPage((float)width, (float)height), width, fonts);
            document.EndPage();
            document.Close();
        }
        return file.ToArray();
    }

    public static byte[] Png(XElement svg, Fonts fonts, int dpi)
    {
        var (width, height) = PointsOf(svg);
        var (across, down) = ((int)Math.Round(width * dpi / 72), (int)Math.Round(height * dpi / 72));
        var size = new SKImageInfo(across, down, SKColorType.Rgba8888, SKAlphaType.Opaque);
        if ((long)size.Width * size.Height > MostPixels)
            throw new InputException($"The picture would have {across:N0} by {down:N0} pixels. Lower dpi, or save it as .pdf.");
        using var bitmap = new SKBitmap(size);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.White);
        Paint(svg, canvas, size.Width, fonts);
        using var pixels = bitmap.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 4))!;
        // Skia writes no resolution, without which a word processor would not know the size. Its chunk follows the header.
        const int Header = 33;
        byte[] perMetre = BigEndian((uint)Math.Round(dpi / 0.0254));
        byte[] chunk = [.. "pHYs"u8, .. perMetre, .. perMetre, 1], checksum = BigEndian(Crc32.HashToUInt32(chunk));
        return [.. png.AsSpan()[..Header], .. BigEndian(9), .. chunk, .. checksum, .. png.AsSpan()[Header..]];
    }

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }

    private static (double Width, double Height) PointsOf(XElement svg) =>
        (((PaperLength)svg.Attribute("width")!.Value).Points, ((PaperLength)svg.Attribute("height")!.Value).Points);

    private static void Paint(XElement svg, SKCanvas canvas, double width, Fonts fonts)
    {
        canvas.Scale((float)(width / Sheet.ViewBox(svg)[2]));
        new SvgPainter(canvas, fonts).Paint(svg);
    }
}
