using System.IO.Compression;
using System.Xml.Linq;

namespace TrainNetLab.Tests;

/// <summary>Writes the smallest xlsx file that holds some worksheets.</summary>
internal static class Workbook
{
    private const string Schemas = "http://schemas.openxmlformats.org";
    private const int FirstCustomFormat = 164;
    private static readonly XNamespace Main = $"{Schemas}/spreadsheetml/2006/main";
    private static readonly XNamespace Package = $"{Schemas}/package/2006/relationships";
    private static readonly XNamespace Office = $"{Schemas}/officeDocument/2006/relationships";

    /// <summary>
    /// A cell is text, a number, an error such as <c>#DIV/0!</c>, a number and its format, or the XML of a cell.
    /// </summary>
    public static string Write(string path, params (string Name, object[][] Rows)[] sheets)
    {
        List<string> formats = ["General"];
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        Add("xl/workbook.xml", new XElement(Main + "workbook", new XElement(Main + "sheets", sheets.Select((sheet, i) => new XElement(
            Main + "sheet", new XAttribute("name", sheet.Name), new XAttribute("sheetId", i + 1),
                new XAttribute(Office + "id", $"r{i}"))))));
        Add("xl/_rels/workbook.xml.rels", new XElement(
            Package + "Relationships",
            sheets.Select((_, i) => Link($"r{i}", "worksheet", $"worksheets/sheet{i}.xml")),
            Link("styles", "styles", "styles.xml")));
        foreach (var (i, sheet) in sheets.Index())
        {
            var rows = sheet.Rows.Select(row => new XElement(Main + "row", row.Select(cell => Cell(cell, formats))));
            Add($"xl/worksheets/sheet{i}.xml", new XElement(Main + "worksheet", new XElement(Main + "sheetData", rows)));
        }
        var ids = formats.Select((_, i) => new XAttribute("numFmtId", FirstCustomFormat + i));
        Add("xl/styles.xml", new XElement(
            Main + "styleSheet",
            new XElement(Main + "numFmts", ids.Zip(
                formats, (id, code) => new XElement(Main + "numFmt", id, new XAttribute("formatCode", code)))),
            new XElement(Main + "cellXfs", ids.Select(id => new XElement(Main + "xf", id)))));
        return path;

        void Add(string name, XElement content)
        {
            using var stream = zip.CreateEntry(name).Open();
            content.Save(stream, SaveOptions.DisableFormatting);
        }
    }

    /// <summary>Rewrites one part of a workbook, such as <c>xl/styles.xml</c>.</summary>
    public static void Change(string path, string part, Func<string, byte[]> change)
    {
        using var zip = ZipFile.Open(path, ZipArchiveMode.Update);
        using var stream = zip.GetEntry(part)!.Open();
        byte[] changed = change(new StreamReader(stream).ReadToEnd());
        stream.SetLength(0);
        stream.Write(changed);
    }

    private static XElement Link(string id, string type, string target) => new(
        Package + "Relationship",
        new XAttribute("Id", id),
        new XAttribute("Type", $"{Office}/{type}"),
        new XAttribute("Target", target));

    private static XElement Cell(object value, List<string> formats)
    {
        if (value is string and ['<', ..])
            return XElement.Parse($"<row xmlns='{Main}'>{value}</row>").Elements().Single();
        if (value is (double number, string format))
        {
            formats.Add(format);
            return new(Main + "c", new XAttribute("s", formats.Count - 1), new XElement(Main + "v", number));
        }
        return new(
            Main + "c",
            new XAttribute("t", value switch { string text => text.StartsWith('#') ? "e" : "str", _ => "n" }),
            new XElement(Main + "v", value));
    }
}
