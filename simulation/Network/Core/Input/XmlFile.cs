using System.Xml;
using System.Xml.Linq;

namespace TrainNetLab;

/// <summary>Reads a user's XML, with each element's line. It follows no reference to another file.</summary>
internal static class XmlFile
{
    private const int MostDepth = 32;

    public static XElement Load(string path, long largestBytes = InputFile.LargestBytes)
    {
        string text = InputFile.ReadText(path, largestBytes);
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        try
        {
            // Building a tree takes time with the square of its depth.
            using (var scan = XmlReader.Create(new StringReader(text), settings))
            {
                while (scan.Read())
                {
                    if (scan.Depth > MostDepth)
                        throw new XmlException($"It is nested more than {MostDepth} deep.");
                }
            }
            using var reader = XmlReader.Create(new StringReader(text), settings);
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException e)
        {
            throw new InputException([new Problem($"this is not XML that can be read. {e.Message}", path, Math.Max(1, e.LineNumber))]);
        }
    }
}
