using System.Text.Json.Nodes;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host.Tests;

/// <summary>Which changes to a table or a chart are of layout alone. A table is written "title; headers; row; row".</summary>
public sealed class LayoutTests
{
    private const string Flows = "Flows; Flow,Mean (µs),Deadline; a,114.4,met; b,1200,missed";

    [Theory]
    [InlineData("Delays; Name,Average (µs),Deadline; a,114.4,met; b,1200,missed", true, true)]
    [InlineData("Flows; Flow,Deadline,Lost,Mean (µs); b,missed,3,1200; a,met,0,114.4; all,missed,3,657", false, true)]
    [InlineData("Flows; Flow,Mean (µs),Deadline; a,114.36 ± 0.2,met; b,1200.4,missed", false, true)]
    [InlineData("Flows; Flow,Mean (ms),Deadline; a,0.1144,met; b,1.2,missed", false, true)]
    [InlineData("Flows; Flow,Mean (µs),Deadline; a,114.5,met; b,1200,missed", false, false)]
    [InlineData("Flows; Flow,Lost,Mean (µs),Deadline; a,0,114.4,met; b,3,1200,met", false, false)]
    [InlineData("Links; From,Load; s1,0.5", false, false)]
    public void A_table_may_change_its_form_but_no_value(string rerun, bool inTheSameLab, bool inAnother)
    {
        Assert.NotNull(OutputComparison.First(Shown(Flows), Shown(rerun)));
        Assert.Equal(inTheSameLab, OutputComparison.First(Shown(Flows), Shown(rerun), Leeway.SameValues) is null);
        Assert.Equal(inAnother, OutputComparison.First(Shown(Flows), Shown(rerun), Leeway.AnotherLab) is null);
    }

    [Theory]
    [InlineData("Flows; Flow,Deadline,Lost,Average (µs); b,missed,3,1200; a,met,0,114.4", true)]
    [InlineData("Flows; Flow,Mean in use (µs),Deadline; a,200,met; b,1200,missed", false)]
    [InlineData("Flows; Flow,Mean (µs),Deadline; a,114.4,–; b,1200,missed", false)]
    public void After_a_correction_no_value_may_go(string rerun, bool isLayout) =>
        Assert.Equal(isLayout, OutputComparison.First(Shown(Flows), Shown(rerun), Leeway.Additions) is null);

    [Fact]
    public void A_changed_value_among_new_columns_is_named_by_its_header_and_row() => Assert.Equal(
        new Difference("an output changed at “Mean (µs)” of “b”", "1200", "1300"),
        OutputComparison.First(Shown(Flows), Shown("Flows; Flow,Lost,Mean (µs); a,0,114.4; b,3,1300"), Leeway.AnotherLab));

    [Fact]
    public void A_list_of_a_cells_own_values_may_not_gain_a_row() =>
        Assert.NotNull(OutputComparison.First(Shown("; N,Square; 1,1"), Shown("; N,Square; 1,1; 2,4"), Leeway.AnotherLab));

    [Theory]
    [InlineData("Flows; Name,Lost,Mean (µs),Deadline; a,0,114.38,met; b,3,1200,missed", true)]
    [InlineData("Flows; Flow,Mean (µs),Deadline; a,114.4,met; b,1200,met", false)]
    public void A_printed_table_may_gain_columns(string rerun, bool isLayout) =>
        Assert.Equal(isLayout, OutputComparison.First(Printed(Flows), Printed(rerun), Leeway.AnotherLab) is null);

    [Theory]
    [InlineData("Delay (µs)", "[1, 2]", "[5, 6]", false, true)]
    [InlineData("Delay (µs)", "[1, 2]", "[5, 7]", true, false)]
    [InlineData("Delay (ms)", "[1, 2]", "[0.005, 0.006]", true, true)]
    [InlineData("Delay (µs)", "[1, 1.5, 2]", "[5, 5.5, 6]", true, true)]
    [InlineData("Delay (µs)", "[1, 1.5, 2]", "[5, 5.5, 6]", false, false)]
    public void The_labs_own_chart_may_change_its_units_and_points_but_move_none(
        string axis, string xs, string ys, bool labs, bool isLayout)
    {
        var recorded = Chart("Delay", "Delay (µs)", "[1, 2]", "[5, 6]", "");
        var rerun = Chart("Delays of f", axis, xs, ys, labs ? Plot.Maker : "");

        Assert.Equal(isLayout, OutputComparison.First(recorded, rerun, Leeway.AnotherLab) is null);
    }

    private static Table TableOf(string text)
    {
        string[] parts = text.Split("; ");
        return new Table(parts[0], parts[1].Split(','), parts[2..].Select(row => row.Split(',')));
    }

    private static JsonArray Printed(string table) => [CellOutput.Stream("stdout", TableOf(table).ToString()).Output];

    private static JsonArray Shown(string table) =>
        Display(new() { ["text/html"] = TableView.Html([TableOf(table)]), ["text/plain"] = TableView.Text([TableOf(table)]) });

    private static JsonArray Chart(string title, string axis, string xs, string ys, string maker) => Display(new()
    {
        [ChartJson.MimeType] = JsonNode.Parse($$"""
            {
              "data": [{ "name": "f", "x": {{xs}}, "y": {{ys}} }],
              "layout": { "title": { "text": "{{title}}" }, "yaxis": { "title": { "text": "{{axis}}" } }, "meta": "{{maker}}" }
            }
            """),
    });

    private static JsonArray Display(JsonObject data) => [new JsonObject { ["output_type"] = "display_data", ["data"] = data }];
}
