namespace TrainNetLab.Tests;

public sealed class SheetTests : IDisposable
{
    private static readonly SheetColumn[] Columns =
    [
        new("name", "id") { Required = true },
        new("period", "cycle time") { Required = true, Units = UnitsOf<Time>() },
        new("deadline") { Units = UnitsOf<Time>() },
    ];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("name,period\na,1.5 ms\nb,2000ms")]
    [InlineData("NAME, Period (ms) \r\na, 1.5\r\n\r\n,\r\nb, 2 s\r\n")]
    [InlineData("Streams, version 3\n\nID;Cycle time [ms];Owner\na;1,5;x\nb;2.000;y\n;;")]
    [InlineData("sep=;\nname;period_ms\na;1,500\nb;2\u00A0000,0")]
    [InlineData("id\tname\tperiod in µs\n1\ta\t1500\n2\tb\t2,000,000")]
    [InlineData("period,name\nms,\n1.5,a\n\"2,000\",b\n,Total")]
    public void Tables_as_people_save_them_read_the_same(string text)
    {
        Assert.Equal([("a", 1.5.Milliseconds()), ("b", 2.Seconds())], Periods(folder.Write("x.csv", text)));
    }

    [Theory]
    [InlineData("name,period (ms)\na,\"1,000\"", "comma could mark thousands or decimals")]
    [InlineData("name;period (ms)\na;1.000", "x.csv:2:2: the point in \"1.000\" could mark thousands or decimals")]
    [InlineData("name,period\na,5", "has no unit")]
    [InlineData("name,period (ms)\na,1,5", "x.csv:2:3: the row has more cells than the header")]
    [InlineData("name,period,dedline\na,1 ms,1 ms", "Did you mean \"deadline\"?")]
    [InlineData("name,period,Period\na,1 ms,2 ms", "stands twice")]
    [InlineData("name,deadline\na,1 ms", "no column \"period\"")]
    [InlineData("name,period\n", "no flows under the header")]
    [InlineData("name,period\na,1s\nb,1s\nc,1s", "limit of 2")]
    [InlineData("", "the file is empty")]
    public void What_is_ambiguous_or_wrong_gets_a_message_that_names_the_cause(string text, string cause)
    {
        Assert.Contains(cause, Assert.Throws<InputException>(() => Periods(folder.Write("x.csv", text))).Message);
    }

    [Fact]
    public void A_column_that_is_passed_over_is_reported()
    {
        var sheet = Sheet.Read(folder.Write("x.csv", "name,period,Max latency\na,1 ms,1 ms"), "flows", Columns, 2);

        Assert.Contains("\"Max latency\" is not used", Assert.Single(sheet.Warnings).Message);
    }

    [Fact]
    public void Of_several_worksheets_that_fit_the_user_names_one()
    {
        string path = Workbook.Write(
            folder["x.xlsx"],
            ("Cover", [["Streams"]]),
            ("Old", [["name", "period (ms)"], ["a", 1]]),
            ("New", [["Title"], [], ["name", "period (ms)"], [7, 0.1 + 0.2], ["b", 1.234]]));

        Assert.Contains("\"x.xlsx#Old\"", Assert.Throws<InputException>(() => Periods(path)).Message);
        Assert.Equal([("7", 300.Microseconds()), ("b", 1234.Microseconds())], Periods($"{path}#new"));
    }

    [Fact]
    public void A_formula_error_is_not_taken_for_an_empty_cell()
    {
        string path = Workbook.Write(folder["x.xlsx"], ("Flows", [["name", "period (ms)"], ["a", "#DIV/0!"]]));

        Assert.Contains("#DIV/0!", Assert.Throws<InputException>(() => Periods(path)).Message);
    }

    [Fact]
    public void A_workbook_that_was_cut_short_is_refused_with_a_cure()
    {
        string path = Workbook.Write(folder["x.xlsx"], ("Flows", [["name", "period (ms)"], ["a", 1]]));
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..200]);

        Assert.Contains("Save it again", Assert.Throws<InputException>(() => Periods(path)).Message);
    }

    private static UnitSystem UnitsOf<T>() where T : struct, IQuantity<T> => T.Units;

    private static (string, Time)[] Periods(string path) =>
        [.. Sheet.Read(path, "flows", Columns, 2).Rows.Select(row => (row.Values["name"].Text, Time.Parse(row.Values["period"].Text)))];
}
