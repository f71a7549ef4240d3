using System.IO.Compression;
using System.Text;

namespace TrainNetLab.Tests;

/// <summary>
/// Cells that store something else than they show. The files in workbooks/ are named for the tool that wrote each.
/// </summary>
public sealed class WorkbookCellTests : IDisposable
{
    private const string Nodes = "nodes: [{ name: a }, { name: b }]\n", FirstSheet = "xl/worksheets/sheet0.xml";

    private const string OneFlow = "flows: [{ name: f, from: a, to: b, frame: 64 B, period: 1 s }]";

    private static readonly Scenario Pair =
        Scenario.Parse($"{Nodes}links: [{{ from: a, to: b, rate: 1 Gbps }}]\n{OneFlow}") with { Flows = [] };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("libreoffice.xlsx")]
    [InlineData("libreoffice.xls")]
    public void A_workbook_reads_as_the_CSV_in_which_LibreOffice_saved_what_it_shows(string name)
    {
        var scenario = Pair.WithFlowsFrom(Fixture(name));

        Assert.Equal(Pair.WithFlowsFrom(Fixture("libreoffice.csv")).ToYaml(), scenario.ToYaml());
        Assert.Equal(("door-007", 250.Microseconds()), (scenario.Flows[0].Name, scenario.Flows[0].Period));
        Assert.Collection(
            scenario.ImportWarnings,
            warning => Assert.Contains("\"Deadline\" is hidden", warning.Message),
            warning => Assert.Contains(":4: this row and 1 more are hidden", warning.ToString()));
    }

    [Theory]
    [InlineData("openpyxl.xlsx", ":6:4:")]
    [InlineData("xlsxwriter.xlsx", ":2:6:")]
    public void A_formula_that_a_library_wrote_and_nothing_computed_is_refused(string name, string place)
    {
        var problem = Assert.Single(Assert.Throws<InputException>(() => Pair.WithFlowsFrom(Fixture(name))).Problems);

        Assert.Contains(place, problem.ToString());
        Assert.Contains("formula whose result was not saved", problem.Message);
    }

    [Theory]
    [InlineData("Loss rate (%)", 0.1, "0%")]
    [InlineData("Loss rate", 0.1, "0.00%")]
    [InlineData("Loss rate (%)", 10, "General")]
    [InlineData("Loss rate %", 10, "0.0")]
    [InlineData("Loss rate in %", 10, "0.0")]
    [InlineData("loss_rate_percent", 10, "0.0")]
    [InlineData("Loss rate [per cent]", 0.1, "0 %")]
    [InlineData("Loss rate", 10, "0\"%\"")]
    [InlineData("Loss rate (0-1)", 10, "0\\ \\%")]
    public void Ten_per_cent_is_a_tenth_however_it_is_stored(string header, double stored, string format) =>
        Assert.Equal(0.1, Link([header], [(stored, format)]).LossRate);

    [Fact]
    public void A_row_of_units_gives_a_share_its_per_cent_too()
    {
        folder.Write("links.csv", "from,to,rate,loss rate\n,,Mbps,%\na,b,100,0.5");

        Assert.Equal(0.005, Load("links.csv").Links[0].LossRate);
    }

    [Theory]
    [InlineData("Length (m)", 1234.5, "0", "1234.5 m")]
    [InlineData("Length (m)", 2500, "0.0,\"k\"", "2500 m")]
    [InlineData("Length (km)", 2500, "#,##0.0,", "2500 m")]
    [InlineData("Length (m)", 30, "\"≤ \"0\" cm\"", "30 cm")]
    [InlineData("Length (m)", 2.25, "# ?/4", "2.25 m")]
    [InlineData("Length (m)", 0, "0.0;-0.0;\"-\"", "0 m")]
    public void A_quantity_takes_its_formats_scale_and_unit_but_not_its_rounding(
        string header, double stored, string format, string meant) =>
        Assert.Equal(Length.Parse(meant), Link([header], [(stored, format)]).Length);

    [Theory]
    [InlineData("Delay (s)", "mm:ss.000", "a date or a time")]
    [InlineData("Delay (s)", "[h]:mm:ss", "a date or a time")]
    [InlineData("Delay (s)", "d-mmm", "a date or a time")]
    [InlineData("Delay (s)", "0%", "unit is unknown")]
    [InlineData("Delay (s)", "0\" ticks\"", "unit is unknown")]
    [InlineData("Delay (s)", ";;;", "does not show")]
    [InlineData("Delay (s)", "0\".\"000", "does not show")]
    [InlineData("Delay (s)", "0\"000\"", "does not show")]
    [InlineData("Loss rate", "0.0\" ppm\"", "without a unit")]
    [InlineData("Loss rate (ppm)", "General", "\"ppm\" is not known")]
    [InlineData("Loss rate ‰", "General", "\"‰\" is not known")]
    public void A_number_whose_format_cannot_be_followed_is_refused(string header, string format, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Link([header], [(0.5, format)])).Message);

    [Theory]
    [InlineData("#SPILL!", "the error #SPILL!")]
    [InlineData("#N/A", "the error #N/A")]
    [InlineData("<c t='str'><v>#REF!</v></c>", "the error #REF!")]
    [InlineData("<c t='str'><f>A1</f></c>", "result was not saved")]
    [InlineData("<c t='b'><v>1</v></c>", "not a number")]
    [InlineData("<c t='d'><v>2024-01-02T03:04:05</v></c>", "a date or a time")]
    public void A_cell_without_a_number_is_not_taken_for_the_default(string cell, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Link(["Delay (us)"], [cell])).Message);

    [Fact]
    public void A_formula_may_give_nothing_and_a_column_that_is_not_used_may_hold_anything()
    {
        var link = Link(
            ["Delay (us)", "Length (m)", "Checked", "Sum"],
            ["<c t='str'><f>A1</f><v/></c>", "<c><f>1-1</f><v>0</v></c>", (45_000.0, "d-mmm"), "<c><f>A1</f></c>"]);

        Assert.Equal((null, 0.Metres()), (link.Delay, link.Length));
    }

    [Fact]
    public void A_cell_merged_downwards_fills_its_rows_and_one_merged_sideways_is_refused()
    {
        string path = Workbook.Write(folder["x.xlsx"], ("Flows", [
            ["name", "from", "to", "frame (B)", "period", "deadline"], ["", "", "", "", "ms", "ms"],
            ["f", "a", "b", 100, 5, 2], ["g", "b", "b", 100, 7, 3]]));
        Insert(path, FirstSheet, "</worksheet>", "<mergeCells><mergeCell ref='D1:D2'/><mergeCell ref='B3:B4'/></mergeCells>");
        Assert.Equal([("a", 5.Milliseconds()), ("a", 7.Milliseconds())], Pair.WithFlowsFrom(path)
            .Flows.Select(f => (f.From, f.Period!.Value)));

        Insert(path, FirstSheet, "</mergeCells>", "<mergeCell ref='E4:F4'/>");
        Assert.Contains(
            ":4:6: the cell for \"deadline\" is merged", Assert.Throws<InputException>(() => Pair.WithFlowsFrom(path)).Message);
    }

    [Fact]
    public void A_conditional_format_that_adds_a_unit_is_refused()
    {
        string path = Workbook.Write(folder["x.xlsx"], ("Links", [["from", "to", "rate (Mbps)"], ["a", "b", 1]]));
        Insert(path, "xl/styles.xml", "</styleSheet>",
            "<dxfs><dxf><numFmt numFmtId='200' formatCode='0\" Gbps\"'/></dxf></dxfs>");
        Insert(path, FirstSheet, "</worksheet>",
            "<conditionalFormatting sqref='C2:C9'><cfRule dxfId='0'/></conditionalFormatting>");

        Assert.Contains("conditional format", Assert.Throws<InputException>(() => Load("x.xlsx")).Message);
    }

    [Fact]
    public void A_hidden_worksheet_gives_way_to_a_shown_one_and_is_reported_if_named()
    {
        object[] header = ["from", "to", "rate (Mbps)"];
        string path = Workbook.Write(folder["x.xlsx"], ("Old", [header, ["a", "b", 10]]), ("New", [header, ["a", "b", 100]]));
        Insert(path, "xl/workbook.xml", "name=\"Old\"", "state='hidden' ");

        Assert.Equal(100.Mbps(), Load("x.xlsx").Links[0].Rate);
        Assert.Contains("\"Old\" is hidden", Assert.Single(Load("x.xlsx#Old").ImportWarnings).Message);
    }

    [Fact]
    public void A_digit_that_was_damaged_in_the_archive_is_not_read()
    {
        string path = Workbook.Write(folder["x.xlsx"], ("Links", [["from", "to", "rate (Mbps)"], ["a", "b", 1234]]));
        ZipFile.ExtractToDirectory(path, folder["parts"]);
        File.Delete(path);
        ZipFile.CreateFromDirectory(folder["parts"], path, CompressionLevel.NoCompression, false);
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.AsSpan().IndexOf("1234"u8)] ^= 2;
        File.WriteAllBytes(path, bytes);

        Assert.Contains("is damaged", Assert.Throws<InputException>(() => Load("x.xlsx")).Message);
    }

    private static string Fixture(string name) => Repository.File($"tests/Network/Import/workbooks/{name}");

    private static void Insert(string path, string part, string before, string xml) =>
        Workbook.Change(path, part, text => Encoding.UTF8.GetBytes(text.Replace(before, xml + before)));

    private Scenario Load(string links) => Scenario.Parse($"{Nodes}links: '{links}'\n{OneFlow}", folder["x.yaml"]);

    private Link Link(object[] headers, object[] cells)
    {
        Workbook.Write(folder["x.xlsx"], ("Links", [["from", "to", "rate", .. headers], ["a", "b", "1 Gbps", .. cells]]));
        return Load("x.xlsx").Links[0];
    }
}
