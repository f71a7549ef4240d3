using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace TrainNetLab;

/// <summary>
/// What the XML of an xlsx worksheet says, and ExcelDataReader does not pass on: it takes a formula without a result, or an error
/// of a newer Excel, for an empty cell, and does not see what LibreOffice hides. Rows and columns count from 0.
/// </summary>
internal sealed partial class SheetMarkup
{
    private const int MostRows = 1_048_576, MostColumns = 16_384;

    private readonly List<(int FromRow, int FromColumn, int ToRow, int ToColumn)> reformatted = [];

    public HashSet<int> HiddenRows { get; } = [];

    public HashSet<int> HiddenColumns { get; } = [];

    /// <summary>The cells that hold no usable value, whatever the library makes of them.</summary>
    public Dictionary<(int Row, int Column), Grid.Cell> Faulty { get; } = [];

    /// <summary>The markup of each worksheet, by its name. A binary workbook has none.</summary>
    public static Dictionary<string, SheetMarkup> Of(ZipArchive zip)
    {
        var parts = zip.Entries.ToLookup(entry => "/" + entry.FullName.Replace('\\', '/'), StringComparer.OrdinalIgnoreCase);
        string book = Related("/").FirstOrDefault(link => link.Type == "officeDocument").Path ?? "/xl/workbook.xml";
        var links = Related(book);
        var contents = Elements(book).ToList();
        // Libraries that write formulas cannot compute them. They ask the spreadsheet to, and store nothing or 0 meanwhile.
        bool uncomputed = contents.Any(element => IsTrue(element.Attribute("fullCalcOnLoad")?.Value));
        bool[] formatsNumbers =
        [
            .. Elements(links.Find(link => link.Type == "styles").Path).Where(element => element.Name.LocalName == "dxf")
                .Select(style => style.Elements().Any(element => element.Name.LocalName == "numFmt"
                    && NumberFormat.Of(element.Attribute("formatCode")?.Value, 1) is not { IsPlain: true })),
        ];
        Dictionary<string, SheetMarkup> sheets = [];
        foreach (var sheet in contents.Where(element => element.Name.LocalName == "sheet"))
        {
            string? id = sheet.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value;
            using var xml = Open(links.Find(link => link.Id == id).Path);
            if (xml is not null)
                (sheets[sheet.Attribute("name")?.Value ?? ""] = new SheetMarkup()).Read(xml, uncomputed, formatsNumbers);
        }
        return sheets;

        XmlReader? Open(string? path) => path is not null && !path.EndsWith(".bin", StringComparison.Ordinal) && parts[path].Any()
            ? XmlReader.Create(parts[path].First().Open(), new XmlReaderSettings { CloseInput = true })
            : null;

        IEnumerable<XElement> Elements(string? path)
        {
            using var xml = Open(path);
            return xml is null ? [] : XElement.Load(xml).Descendants();
        }

        List<(string? Id, string? Type, string? Path)> Related(string path)
        {
            string folder = path[..(path.LastIndexOf('/') + 1)];
            return
            [
                .. from link in Elements($"{folder}_rels/{path[folder.Length..]}.rels")
                   let target = link.Attribute("Target")?.Value ?? ""
                   select (link.Attribute("Id")?.Value, link.Attribute("Type")?.Value.Split('/')[^1],
                       target.StartsWith('/') ? target : folder + target),
            ];
        }
    }

    /// <summary>Whether a rule of conditional formatting may scale a cell's number or give it a unit.</summary>
    public bool IsReformatted(int row, int column) =>
        reformatted.Exists(
            area => row >= area.FromRow && row <= area.ToRow && column >= area.FromColumn && column <= area.ToColumn);

    private static bool IsTrue(string? attribute) => attribute is "1" or "true";

    private static int Index(string? number, int most) =>
        int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value >= 1 && value <= most
            ? value - 1
            : throw new InvalidDataException($"it has a row or a column \"{number}\"");

    private static (int Row, int Column) Address(string reference)
    {
        if (Reference().Match(reference) is not { Success: true, Groups: [_, var letters, var digits] })
            throw new InvalidDataException($"it has a cell \"{reference}\"");
        return (Index(digits.Value, MostRows), letters.Value.Aggregate(0, (sum, letter) => (sum * 26) + letter - 'A' + 1) - 1);
    }

    private static Grid.Cell? FaultOf(string? type, bool isFormula, string? value, bool uncomputed) => (type, value) switch
    {
        ("e", { Length: > 0 }) => new(value) { Fault = Grid.Cell.ErrorFault(value) },
        (_, null) or (not "str", "") when isFormula => Uncomputed(),
        (_, "" or "0") when isFormula && uncomputed => Uncomputed(),
        ("d", not null) => new(value) { Fault = Grid.Cell.DateFault },
        ("b", not (null or "0" or "1")) => new(value),
        // The library would drop a decimal comma.
        (null or "n", not null) when value.Contains(',', StringComparison.Ordinal) => new(value),
        _ => null,
    };

    private static Grid.Cell Uncomputed() => new("")
    {
        Fault = "holds a formula whose result was not saved. Recalculate the workbook in Excel or LibreOffice, and save it.",
    };

    private void Read(XmlReader xml, bool uncomputed, bool[] formatsNumbers)
    {
        var (row, column, areas) = (-1, -1, "");
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element ? (xml.Depth, xml.LocalName) : default)
            {
                case (2, "col") when IsTrue(xml.GetAttribute("hidden")):
                    int first = Index(xml.GetAttribute("min"), MostColumns), last = Index(xml.GetAttribute("max"), int.MaxValue);
                    HiddenColumns.UnionWith(Enumerable.Range(0, Math.Min(last + 1, Grid.MostColumns)).Skip(first));
                    break;
                case (2, "row"):
                    int next = xml.GetAttribute("r") is { } number ? Index(number, MostRows) : row + 1;
                    (row, column) = (next > row ? next : throw new InvalidDataException("its rows are out of order"), -1);
                    if (IsTrue(xml.GetAttribute("hidden")))
                        HiddenRows.Add(row);
                    break;
                case (3, "c"):
                    column = xml.GetAttribute("r") is { } reference ? Address(reference).Column : column + 1;
                    if (ReadCell(xml, uncomputed) is { } faulty)
                        Faulty[(row, column)] = faulty;
                    break;
                case (1, "conditionalFormatting"):
                    areas = xml.GetAttribute("sqref") ?? "";
                    break;
                case (2, "cfRule") when int.TryParse(xml.GetAttribute("dxfId"), out int id)
                    && formatsNumbers.ElementAtOrDefault(id):
                    reformatted.AddRange(areas.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(area => area.Split(':'))
                        .Select(ends => (From: Address(ends[0]), To: Address(ends[^1])))
                        .Select(area => (area.From.Row, area.From.Column, area.To.Row, area.To.Column)));
                    break;
            }
        }
    }

    /// <summary>Reads to the cell's end, and gives what should stand for it if it is faulty.</summary>
    private static Grid.Cell? ReadCell(XmlReader xml, bool uncomputed)
    {
        string? type = xml.GetAttribute("t"), value = null;
        bool isFormula = false, inValue = false;
        for (bool open = !xml.IsEmptyElement; open && xml.Read(); open = xml.Depth > 3)
        {
            if (xml is { NodeType: XmlNodeType.Element, Depth: 4 })
            {
                isFormula |= xml.LocalName == "f";
                inValue = xml.LocalName is "v" or "is";
                value = inValue ? "" : value;
            }
            else if (xml.NodeType == XmlNodeType.Text && inValue)
            {
                value = xml.Value;
            }
        }
        return FaultOf(type, isFormula, value, uncomputed);
    }

    [GeneratedRegex(@"^\$?([A-Z]{1,3})\$?([0-9]+)$")]
    private static partial Regex Reference();
}
