using System.Reflection.PortableExecutable;
using SkiaSharp;

namespace TrainNetLab.Interactive;

/// <summary>The typefaces of one figure: the user's, then Inter, which the lab carries, then any that the system has.</summary>
internal sealed class Fonts : TextMetrics, IDisposable
{
    private const float MeasuringSize = 100;

    private readonly List<SKTypeface> regular;
    private readonly SKTypeface bold;

    public Fonts(string? file)
    {
        try
        {
            regular = [Inter("Regular")];
        }
        catch (Exception e) when (e is DllNotFoundException || e.GetBaseException() is DllNotFoundException)
        {
            throw new InputException(
                "Saving a figure needs Skia, and this copy of the lab has none for this platform. Build the lab here.");
        }
        if (file is not null)
            regular.Insert(0, Load(file));
        bold = file is null ? Inter("SemiBold") : regular[0];
    }

    public override string Families => $"'{regular[0].FamilyName.Replace("'", "")}', {base.Families}";

    /// <summary>The first font that has all of a text's letters.</summary>
    public SKFont For(string text, double size, bool isBold)
    {
        var face = isBold && Lacking(bold, text) is null
            ? bold
            : regular.Find(face => Lacking(face, text) is null) ?? FromSystem(text);
        return new SKFont(face, (float)size) { Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.None };
    }

    public override double Width(string text, double size, bool isBold)
    {
        using var font = For(text, MeasuringSize, isBold);
        return font.MeasureText(text) * size / MeasuringSize;
    }

    public void Dispose()
    {
        regular.ForEach(face => face.Dispose());
        bold.Dispose();
    }

    private static string? Lacking(SKTypeface face, string text)
    {
        using var font = new SKFont(face);
        return text.EnumerateRunes().Where(letter => !font.ContainsGlyph(letter.Value)).Select(letter => letter.ToString())
            .FirstOrDefault();
    }

    private SKTypeface FromSystem(string text)
    {
        regular.Add(SKFontManager.Default.FontFamilies.Order(StringComparer.Ordinal).Select(SKFontManager.Default.MatchFamily)
            .FirstOrDefault(face => face is not null && Lacking(face, text) is null) ?? throw new InputException(
                $"No font here has the \"{Lacking(regular[0], text)}\" of \"{text}\". Name one that has, as in font: "
                    + "\"NotoSansSC.ttf\"."));
        return regular[^1];
    }

    private static SKTypeface Load(string file) => (File.Exists(file) ? FromBytes(File.ReadAllBytes(file)) : null)
        ?? throw new InputException([new Problem("this is no font file. Give the path of a .ttf or .otf file.", file)]);

    private static SKTypeface? FromBytes(ReadOnlySpan<byte> bytes)
    {
        using var data = SKData.CreateCopy(bytes);
        return SKTypeface.FromData(data);
    }

    /// <summary>
    /// NuGet serves Inter in an assembly whose one resource is an index of names, offsets and sizes, and then the files.
    /// </summary>
    private static SKTypeface Inter(string weight)
    {
        using var assembly = new PEReader(typeof(Fonts).Assembly.GetManifestResourceStream("Inter")!);
        byte[] resource =
            [.. assembly.GetSectionData(assembly.PEHeaders.CorHeader!.ResourcesDirectory.RelativeVirtualAddress).GetContent()];
        using var index = new BinaryReader(new MemoryStream(resource));
        var (_, indexLength, _, _) = (index.ReadInt32(), index.ReadInt32(), index.ReadInt32(), index.ReadInt32());
        while (true)
        {
            var (name, offset, size) = (index.ReadString(), index.ReadInt32(), index.ReadInt32());
            if (name == $"/Assets/Inter-{weight}.ttf")
                return FromBytes(resource.AsSpan((2 * sizeof(int)) + indexLength + offset, size))!;
        }
    }
}
