using System.Text.Json.Nodes;
using Plotly.NET.CSharp;

namespace TrainNetLab.Interactive.Tests;

public class ChartModelTests
{
    private static readonly double[] Xs = [0, 1, 2, 3];

    [Fact]
    public void A_chart_names_the_curves_that_hide_each_other_and_no_others()
    {
        var plot = new Plot("", new Axis("x"), new Axis("y"))
            .Line("a", Xs, [0, 10, 20, 30]).Line("short", [0, 1], [100, 90]).Line("b", Xs, [0, 10, 20, 30])
            .Line("c", Xs, [100, 90, 80, 70]).Line("apart", Xs, [5, 15, 25, 35])
            .Line("<d>", Xs, [50, 50, 50, 50]).Line("e", Xs, [50.1, 50, 50.2, 50]).Line("parts", Xs, [50, 50, 50, 60]);

        var note = JsonNode.Parse(ChartJson.Of(plot.ToChart()))!["layout"]!["annotations"]![0]!;

        Assert.Equal("a and b coincide.<br>short lies under c.<br>&lt;d&gt; and e nearly coincide.", (string?)note["text"]);
    }

    [Fact]
    public void Curves_that_part_once_the_axis_is_narrowed_get_no_note()
    {
        var plot = new Plot("", new Axis("x"), new Axis("y") { Range = (49, 51) }).Line("a", [0, 1], [50, 50])
            .Line("b", [0, 1], [50.1, 50.1]);

        Assert.DoesNotContain("coincide", ChartJson.Of(plot.ToChart()));
    }

    [Theory]
    [InlineData("stack", 0, 3, 7)]
    [InlineData("overlay", 0, 0, 4)]
    [InlineData("group", 0.2, 0, 4)]
    public void Bars_stand_as_their_mode_says(string mode, double place, double from, double to)
    {
        var chart = Read($$"""
            { "data": [{ "type": "bar", "x": ["a"], "y": [3] }, { "type": "bar", "x": ["a"], "y": [4] }],
              "layout": { "barmode": "{{mode}}" } }
            """);

        var bar = Assert.Single(((BarSeries)chart.Series[1]).Bars);

        Assert.Equal((place, from, to), (bar.Place, bar.From, bar.To));
    }

    [Fact]
    public void A_histogram_counts_and_a_box_has_Hazens_quartiles()
    {
        var histogram = Read("""
            { "data": [{ "type": "histogram", "x": [0.1, 0.4, 0.5, 1.7],
                         "xbins": { "start": 0, "size": 0.5 }, "histnorm": "percent" }] }
            """);
        var box = Read("""{ "data": [{ "type": "box", "y": [1, 2, 3, 4, 5, 6, 7, 8, 9] }] }""");

        Assert.Equal([(0.25, 50), (0.75, 25), (1.75, 25)],
            ((BarSeries)histogram.Series[0]).Bars.Select(bar => (bar.Place, bar.To)));
        Assert.Equal([(2.75, 7.25)], ((BarSeries)box.Series[0]).Bars.Select(bar => (bar.From, bar.To)));
    }

    [Theory]
    [InlineData("""{ "type": "violin" }""", "\"violin\"")]
    [InlineData("""{ "x": ["2026-01-05"], "y": [1] }""", "dates")]
    [InlineData("""{ "y": [1], "stackgroup": "one" }""", "stacked areas")]
    [InlineData("""{ "y": [1], "line": { "shape": "spline" } }""", "\"spline\"")]
    [InlineData("""{ "y": [1] }, { "y": [1], "xaxis": "x2" }""", "second x axis")]
    public void What_would_be_drawn_wrongly_is_refused_by_name(string traces, string name) =>
        Assert.Contains(name, Assert.Throws<InputException>(() => Read($$"""{ "data": [{{traces}}] }""")).Message);

    [Fact]
    public void Under_Jupyter_a_chart_that_cannot_be_drawn_says_why() =>
        Assert.Contains("\"pie\" trace", JupyterCharts.Picture(Chart.Pie<double, string, string>(Xs)));

    private static ChartModel Read(string figure) => new(new Spec(JsonNode.Parse(figure)));
}
