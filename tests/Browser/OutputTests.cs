using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Playwright;

namespace TrainNetLab.Browser.Tests;

public sealed class OutputTests(Stage stage) : BrowserTest(stage)
{
    [Fact]
    public async Task A_chart_follows_the_theme_and_the_width_and_saves_as_svg_and_png()
    {
        using var desktop = new TempFolder();
        var tab = await Open([Code("chart", Figure(Snippets.Lines))]);
        var canvas = tab.Charts.Locator(".main-svg").First;
        await Expect(canvas).ToHaveCSSAsync("background-color", "rgb(255, 255, 255)");

        await tab.Click("Dark theme");
        await Expect(canvas).Not.ToHaveCSSAsync("background-color", "rgb(255, 255, 255)");
        await Expect(tab["body"]).ToHaveCSSAsync("background-color", await canvas.EvaluateAsync<string>("e => e.style.backgroundColor"));
        await tab.Page.SetViewportSizeAsync(390, 800);
        await Expect(canvas).ToHaveAttributeAsync("width", new Regex(@"^3\d\d$"));
        Assert.Equal(390, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        string svg = await tab.Download(desktop, () => tab.Click("SVG"));
        Assert.Contains("Delay by load", XDocument.Load(svg).Root!.Value);
        string png = await tab.Download(desktop, () => tab.Click("PNG"));
        Assert.Equal("PNG"u8, File.ReadAllBytes(png).AsSpan(1, 3));
    }

    [Fact]
    public async Task A_log_axis_has_whole_labels_and_a_drawing_saves_as_a_chart_does()
    {
        using var desktop = new TempFolder();
        var chart = Figure("""
            { "data": [{ "x": [4, 120], "y": [1, 2] }], "layout": { "xaxis": { "type": "log", "dtick": "D2" } } }
            """);
        var drawing = Shown("image/svg+xml", """<svg viewBox="0 0 200 50" width="200" aria-label="A ring"><circle r="9"/></svg>""");
        var tab = await Open([Code("", chart), Code("", drawing)]);

        await Expect(tab[".xtick text"]).ToHaveTextAsync(["5", "10", "20", "50", "100"]);
        string png = await tab.Download(desktop, () => tab.Cell(2).GetByText("PNG").ClickAsync());

        Assert.Equal("a-ring.png", Path.GetFileName(png));
        // The header's width and height, at three times the drawing's.
        Assert.Equal("0000025800000096", Convert.ToHexString(File.ReadAllBytes(png), 16, 8));
    }

    [Fact]
    public async Task In_an_export_tables_save_as_csv_diagrams_as_images_and_no_legend_is_cut()
    {
        using var desktop = new TempFolder();
        var scenario = Shown("text/html", """
            <div><svg viewBox="0 0 200 50" width="200" aria-label="A ring"><circle r="9"/></svg></div>
            <table class="lab-table"><caption>Flows</caption><tr><th>Flow</th><th>Max (µs)</th><th>Sent</th></tr>
            <tr><td>=1+1</td><td>1,057.1 ± 1.2</td><td>-12,000</td></tr><tr><td>a, "b"</td><td>–</td><td>3</td></tr></table>
            """);
        string lines = string.Join(", ", Enumerable.Range(0, 30).Select(n => $$"""{ "y": [{{n}}], "name": "state {{n}}" }"""));
        var crowded = Figure($$"""
            { "data": [{{lines}}, { "y": [1], "name": "{{string.Concat(Enumerable.Repeat("a long name ", 20))}}" }],
              "layout": { "annotations": [{ "name": "coinciding curves", "text": "a and b coincide." }] } }
            """);
        var tab = await Open([Text("| In prose |\n|---|\n| 1 |"), Code("", scenario, crowded)]);
        string file = await tab.Download(desktop, () => tab.Choose("Notebook actions", "Export as HTML"));
        var reader = new Tab(await tab.Page.Context.NewPageAsync());
        await reader.Page.GotoAsync(new Uri(file).AbsoluteUri);

        await Expect(reader.Button("CSV")).ToHaveCountAsync(2);
        string csv = await reader.Download(desktop, () => reader.Button("CSV").Last.ClickAsync());
        string png = await reader.Download(desktop, () => reader.Button("PNG").First.ClickAsync());

        Assert.Equal(("flows.csv", "a-ring.png"), (Path.GetFileName(csv), Path.GetFileName(png)));
        Assert.Equal(
            ["Flow,Max (µs),Max (µs) half-width,Sent", "'=1+1,1057.1,1.2,-12000", "\"a, \"\"b\"\"\",,,3"], File.ReadAllLines(csv));
        await Expect(reader[".chart-note"]).ToHaveTextAsync("a and b coincide.");
        foreach (int width in (int[])[1200, 390])
        {
            await reader.Page.SetViewportSizeAsync(width, 800);
            await reader.Page.WaitForFunctionAsync("""
                () => {
                  const boxes = selector => [...document.querySelectorAll(selector)].map(node => node.getBoundingClientRect());
                  const [[chart], [plot], names] = [boxes(".chart .main-svg"), boxes(".nsewdrag"), boxes(".legendtext")];
                  return names.length === 31 && chart.right <= innerWidth && plot.height > 200
                    && names.every(name => name.top > plot.bottom && name.bottom <= chart.bottom && name.right <= chart.right);
                }
                """);
        }
    }

    [Fact]
    public async Task On_a_phone_a_diagram_stays_legible_a_row_keeps_its_name_and_a_log_axis_its_decades()
    {
        string figures = string.Concat(Enumerable.Repeat("<td>1,000.00</td>", 12));
        var markup = Shown("text/html", $"""
            <div><svg viewBox="0 0 560 50" width="560"></svg><table class="lab-table"><tr><td>KiS</td>{figures}</tr></table></div>
            """);
        var chart = Figure("""
            { "data": [{ "x": [9, 120] }], "layout": { "xaxis": { "type": "log", "tickvals": [10, 50, 100], "ticktext": [10, 50, 100] } } }
            """);
        var tab = await Open([Code("", markup, chart)]);
        await Expect(tab[".xtick text"]).ToHaveTextAsync(["10", "50", "100"]);

        await tab.Page.SetViewportSizeAsync(390, 800);
        await tab["td"].Last.ScrollIntoViewIfNeededAsync();

        await Expect(tab[".xtick text"]).ToHaveTextAsync(["10", "100"]);
        await Expect(tab["td"].First).ToBeInViewportAsync();
        await Expect(tab[".drawing-scroller > svg"]).ToHaveCSSAsync("width", "560px");
    }

    [Fact]
    public async Task A_users_own_plotly_chart_is_drawn_and_its_export_draws_it_offline()
    {
        using var desktop = new TempFolder();
        var tab = await Open([
            Text("# Own chart\n$x^2$ and `</script>`"),
            Code("Plotly.NET.CSharp.Chart.Point<int, int, string>(new[] { 1, 2, 3 }, new[] { 4, 1, 5 })")]);
        await tab.Click("Run all");
        await Expect(tab.Charts.Locator(".point")).ToHaveCountAsync(3);

        string file = await tab.Download(desktop, () => tab.Choose("Notebook actions", "Export as HTML"));
        var reader = new Tab(await tab.Page.Context.NewPageAsync());
        await reader.Page.Context.SetOfflineAsync(true);
        await reader.Page.GotoAsync(new Uri(file).AbsoluteUri);

        await Expect(reader.Charts.Locator(".point")).ToHaveCountAsync(3);
        await Expect(reader[".katex"]).ToBeVisibleAsync();
        await Expect(reader["h1"]).ToHaveTextAsync("Own chart");
    }

    [Fact]
    public async Task Markdown_html_svg_and_chart_text_run_no_script_and_cannot_cover_the_lab()
    {
        const string Markup = """
            <script>window.ran = 1</script><img src="data:," onerror="window.ran = 1"><a href="javascript:window.ran = 1">link</a>
            <iframe srcdoc="<script>parent.ran = 1</script>"></iframe><style>.bar { display: none }</style>
            <div style="position: fixed; inset: 0; z-index: 999; pointer-events: auto">cover</div>
            """;
        const string Drawing = """<svg onload="window.ran = 1"><script>window.ran = 1</script><text y="20">drawn</text></svg>""";
        const string Label = "<img src=x onerror='window.ran = 1'><a href='javascript:window.ran = 1'>name</a>";
        var chart = Figure($$"""
            { "data": [{ "y": [1], "name": "{{Label}}" }], "layout": { "showlegend": true, "title": { "text": "{{Label}}" } } }
            """);

        var tab = await Open([Text(Markup), Code("", Shown("text/html", Markup), Shown("image/svg+xml", Drawing), chart)]);

        await Expect(tab.Charts).ToBeVisibleAsync();
        await Expect(tab.Page.GetByText("drawn")).ToBeVisibleAsync();
        await Expect(tab["main :is(script, iframe, style, [onerror], [onload], [*|href^=javascript])"]).ToHaveCountAsync(0);
        await tab.Click("Dark theme");
        Assert.False(await tab.Page.EvaluateAsync<bool>("'ran' in window"));
    }

    [Fact]
    public async Task The_content_policy_stops_a_script_that_got_into_the_page()
    {
        var tab = await OpenHome();

        string stoppedBy = await tab.Page.EvaluateAsync<string>("""
            new Promise(resolve => {
              window.ran = () => resolve("nothing");
              document.addEventListener("securitypolicyviolation", event => resolve(event.effectiveDirective));
              document.body.append(Object.assign(document.createElement("script"), { text: "ran()" }));
            })
            """);

        Assert.Equal("script-src-elem", stoppedBy);
    }

    [Fact]
    public async Task An_output_that_cannot_be_drawn_says_so_and_spoils_no_other()
    {
        var tab = await Open([
            Code("", Figure("""{ "data": [{ "type": "surface" }] }"""), Figure("""{ "data": [null] }"""), Figure(Snippets.Lines)),
            Text("![A map](http://elsewhere.invalid/map.png)")]);

        await Expect(tab.Output(1).GetByRole(AriaRole.Status)).ToHaveCountAsync(2);
        await Expect(tab.Charts).ToHaveCountAsync(1);
        await Expect(tab.Link("A map")).ToBeVisibleAsync();
    }
}
