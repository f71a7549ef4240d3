using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SkiaSharp;
using GenericChart = Plotly.NET.GenericChart;

namespace TrainNetLab.Interactive.Tests;

/// <summary>Poppler reads the PDFs, so sizes, fonts, words and ink are not taken from the lab's own layout.</summary>
public sealed class SavedFigureTests : IDisposable
{
    private static readonly double[] Two = [1, 2];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Each_format_has_the_stated_size_and_the_users_titles()
    {
        const string Title = "Délai <b> & Задержка";
        foreach (string file in (string[])["f.svg", "f.pdf", "again.pdf", "f.PNG"])
            Lines(3).Save(folder[file], "88 mm", "2 in", Title, xTitle: "Load (%)", yTitle: "τ (µs)", dpi: 254);

        var svg = XElement.Load(folder["f.svg"]);
        Assert.Equal(("88mm", "50.8mm"), (svg.Attribute("width")?.Value, svg.Attribute("height")?.Value));
        Assert.Contains(Title, svg.Descendants(Sheet.Svg + "text").Select(text => text.Value));
        Assert.Matches(@"Page size: +249\.4\d x 144 pts", await Poppler("pdfinfo", "f.pdf"));
        string words = await Poppler("pdftotext", "f.pdf", "-");
        Assert.All([Title, "Load (%)", "τ (", "line 2"], part => Assert.Contains(part, words));
        Assert.DoesNotContain("old", words);
        var fonts = (await Poppler("pdffonts", "f.pdf")).Trim().Split('\n').Skip(2).ToList();
        Assert.NotEmpty(fonts);
        Assert.All(fonts, font => Assert.Matches(@"Inter\S+ +CID TrueType +\S+ +yes", font));
        Assert.Equal(File.ReadAllBytes(folder["f.pdf"]), File.ReadAllBytes(folder["again.pdf"]));
        using var png = SKBitmap.Decode(folder["f.PNG"]);
        Assert.Equal((880, 508), (png.Width, png.Height));
        // 254 dots an inch are 10,000, or 0x2710, a metre.
        Assert.Contains("70485973000027100000271001", Convert.ToHexString(File.ReadAllBytes(folder["f.PNG"])));
    }

    [Fact]
    public async Task A_point_is_printed_where_the_axes_own_labels_say()
    {
        var point = new Plot("", new Axis("") { Log = true, Range = (1, 1e4) }, new Axis("") { Range = (0, 8) })
            .Points("p", [100.0], [6.0], new Look { Colour = "#ff0000" }).ToChart();
        point.Save(folder["p.pdf"]);
        point.Save(folder["p.png"], dpi: 288);
        var words = await Words("p.pdf");
        await Poppler("pdftoppm", "p.pdf", "-r", "288", "-png", "-singlefile", folder["poppler"]);

        foreach (string file in (string[])["p.png", "poppler.png"])
        {
            using var picture = SKBitmap.Decode(folder[file]);
            var red = picture.Pixels.Index().Where(pixel => pixel.Item is { Red: > 200, Green: < 80 }).ToList();
            Assert.Equal(Label("100").MidX, red.Average(pixel => pixel.Index % picture.Width) / 4, 0.5);
            Assert.Equal(Label("6").MidY, red.Average(pixel => pixel.Index / picture.Width) / 4, 0.5);
        }

        SKRect Label(string text) => words.Single(word => word.Text == text).Box;
    }

    [Fact]
    public async Task A_crowded_legend_is_whole_within_the_page_and_no_words_overlap()
    {
        string[] names = [.. Enumerable.Range(0, 30).Select(n => $"state{n}"),
            string.Join(' ', Enumerable.Repeat("a long name", 12)) + " end"];
        names.Index().Aggregate(Empty(), (plot, name) => plot.Line(name.Item, Two, [name.Index, name.Index])).ToChart()
            .Save(folder["f.pdf"]);

        var words = await Words("f.pdf");
        float height = Number(Regex.Match(await Poppler("pdfinfo", "f.pdf"), @"x ([\d.]+) pts").Groups[1].Value);

        Assert.Superset(names.SelectMany(name => name.Split(' ')).ToHashSet(), words.Select(word => word.Text).ToHashSet());
        Assert.All(words, word => Assert.True(new SKRect(0, 0, 249.45f, height).Contains(word.Box), word.Text));
        Assert.All(words, word =>
            Assert.Single(words, other => SKRect.Inflate(other.Box, -0.5f, -0.5f).IntersectsWith(word.Box)));
    }

    [Fact]
    public void Without_colour_eighteen_lines_and_twelve_bars_still_differ()
    {
        var bars = Enumerable.Range(0, 12).Aggregate(Empty(), (plot, n) => plot.Bars($"bars {n}", Two, Two)).ToChart();

        foreach (var chart in new[] { Lines(18), bars })
        {
            var styles = SeriesStyle.Of(ChartModel.Of(chart)).Values;
            Assert.Distinct(styles.Select(style => (style.Dash, style.Symbol, style.Hatching)));
            chart.Save(folder["grey.png"], grey: true, dpi: 60);
            using var picture = SKBitmap.Decode(folder["grey.png"]);
            Assert.DoesNotContain(picture.Pixels, pixel => pixel.Red != pixel.Green || pixel.Green != pixel.Blue);
        }
    }

    [Fact]
    public void Every_chart_and_diagram_of_the_examples_can_be_saved()
    {
        using var fonts = new Fonts(null);
        var outputs = Directory.GetFiles(Repository.File("notebooks"), "*.ipynb")
            .SelectMany(file => new Spec(JsonNode.Parse(File.ReadAllText(file)))["cells"].Items)
            .SelectMany(cell => cell["outputs"].Items);
        var figures = outputs.Select(output =>
            output["data"][ChartJson.MimeType] is { Exists: true } figure && new ChartModel(figure) is var chart
                ? ChartPrinter.Print(chart, ChartTitles.Of(chart), new Lettering(fonts, 8), 88, null)
                : output["data"]["image/svg+xml"] is { Exists: true } svg
                    ? DrawingPrinter.Print(svg.Text ?? string.Concat(svg.Items.Select(line => line.Text)), null, fonts, 88)
                    : null).OfType<XElement>().ToList();

        Assert.InRange(figures.Count, 60, 1000);
        Assert.All(figures, figure =>
        {
            Assert.DoesNotMatch("NaN|Infinity|Not every name", figure.ToString());
            using var picture = SKBitmap.Decode(ImageFiles.Png(figure, fonts, dpi: 50));
            Assert.InRange(picture.Pixels.Average(pixel => pixel.Green), 100, 254);
        });
    }

    [Fact]
    public async Task A_diagram_takes_a_width_and_a_title()
    {
        Train.TwoWagon.PlotTopology().Save(folder["train.pdf"], "7 in", title: "Our train");

        Assert.Matches(@"Page size: +504 x", await Poppler("pdfinfo", "train.pdf"));
        Assert.Superset(new HashSet<string> { "Our", "MS1", "K2" },
            (await Words("train.pdf")).Select(word => word.Text).ToHashSet());
    }

    [Fact]
    public void What_cannot_be_saved_is_refused_with_its_cure_and_leaves_the_old_file()
    {
        string file = folder.Write("old.png", "kept");
        (Action Save, string Words)[] cases =
        [
            (() => Lines(1).Save(folder["f.jpg"]), ".svg, .pdf or .png"),
            (() => Lines(1).Save(file, "88 furlongs"), "mm, cm, in or pt"),
            (() => Lines(1).Save(file, double.NaN), "from 10 mm"),
            (() => Lines(1).Save(file, 12), "width of 12 mm"),
            (() => Lines(40).Save(file, 88, 30), "height of 30 mm"),
            (() => Lines(1).Save(file, 2000, dpi: 2400), "Lower dpi"),
            (() => Lines(1).Save(file, font: file), "no font file"),
            (() => Lines(1).Save(file, title: "\U0010FFF0"), "No font here"),
            (() => Empty().Add("pie", new { values = Two }).ToChart().Save(file), "\"pie\""),
        ];

        Assert.All(cases, one => Assert.Contains(one.Words, Assert.Throws<InputException>(one.Save).Message));
        Assert.Equal("kept", File.ReadAllText(file));
    }

    private static Plot Empty() => new("old title", new Axis("old x"), new Axis("old y"));

    private static GenericChart Lines(int count) =>
        Enumerable.Range(0, count).Aggregate(Empty(), (plot, n) => plot.Line($"line {n}", Two, [n, n + 1])).ToChart();

    private static float Number(string text) => float.Parse(text, CultureInfo.InvariantCulture);

    private async Task<string> Poppler(string tool, string file, params string[] arguments)
    {
        var run = await Command.Run(tool, [folder[file], .. arguments]);
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        return run.Output;
    }

    private async Task<List<(string Text, SKRect Box)>> Words(string file) =>
    [
        .. from word in Regex.Matches(await Poppler("pdftotext", file, "-bbox", "-"), "<word(?: \\w+=\"([^\"]+)\"){4}>([^<]*)")
           let sides = word.Groups[1].Captures.Select(side => Number(side.Value)).ToArray()
           select (word.Groups[2].Value, new SKRect(sides[0], sides[1], sides[2], sides[3])),
    ];
}
