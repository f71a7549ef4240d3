using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace TrainNetLab.Browser.Tests;

/// <summary>Pictures, links, formulas and notes, wherever a notebook is read.</summary>
public sealed class ProseTests(Stage stage) : BrowserTest(stage)
{
    [Fact]
    public async Task The_author_chooses_the_files_and_pictures_and_links_work_in_the_share_and_in_one_fork()
    {
        using var desktop = new TempFolder();
        File.Copy(Fixture("plan.png"), Lab["plan.png"], overwrite: true);
        foreach (string name in (string[])["results.csv", "diary.txt", "appendix.txt"])
            File.WriteAllText(Lab[name], name);
        var tab = await Open(
            [FirstCellOf("export-image.ipynb"), Text("[The results](results.csv), and [my diary](diary.txt)")], "paper");
        await ExpectPictures(tab, 2);

        await tab.Click("Share");
        await Expect(tab.Dialog.GetByLabel("plan.png")).ToBeCheckedAsync();
        await Expect(tab.Dialog.GetByLabel("diary.txt")).Not.ToBeCheckedAsync();
        await tab.Dialog.GetByLabel("results.csv").CheckAsync();
        await tab.Click("Add a file");
        await tab.Audit();
        await tab.Click("appendix.txt");
        await tab.Click("Create a link");
        string link = await tab.Page.GetByLabel("Link to the snapshot").InputValueAsync();

        var visitor = await Visit(link);
        await ExpectPictures(visitor, 2);
        await Expect(visitor["main"]).ToContainTextAsync("with plan.png, results.csv, appendix.txt.");
        await Expect(visitor.Link("my diary")).ToHaveCountAsync(0);
        Assert.Equal(
            "results.csv", File.ReadAllText(await visitor.Download(desktop, () => visitor.Link("The results").ClickAsync())));

        await tab.Page.GotoAsync(link);
        await tab.Button("Fork").DblClickAsync();
        await Expect(tab.Button("Verify")).ToBeVisibleAsync();
        await ExpectPictures(tab, 2);
        Assert.Equal([Lab["paper"]], Directory.GetDirectories(Lab[""], "paper*"));
    }

    [Fact]
    public async Task An_export_shows_its_pictures_far_from_the_notebooks_folder()
    {
        using var desktop = new TempFolder();
        var export = await Command.Lab("notebook", "export", Fixture("export-image.ipynb"), "--output", desktop["page.html"]);
        Assert.Equal((0, ""), (export.ExitCode, export.Error));

        await ExpectPictures(await Visit(new Uri(desktop["page.html"]).AbsoluteUri), 2);
    }

    [Fact]
    public async Task Formulas_are_drawn_within_a_line_as_environments_and_with_bars_in_a_table()
    {
        var tab = await Open(
        [
            FirstCellOf("math-in-table.ipynb"),
            Text("So $$a_1$$ holds.\n\n$$b$$ begins a line.\n\n"
                + "\\begin{align}\nc &= d \\label{one} \\\\\n- e &= f\n\\end{align}\n\n`$$code$$`"),
            Text("|Item|Price ($)|Tax ($)|\n|-|-|-|\n|cable|5$|1$|"),
        ]);

        await Expect(tab.Cell(1).Locator("td math")).ToContainTextAsync("P(A|B)");
        await Expect(tab.Cell(1).Locator("td").Last).ToHaveTextAsync("0.25");
        await Expect(tab.Cell(2).Locator(".katex-display math")).ToContainTextAsync(["a_1", "b", "c=d−e=f"]);
        await Expect(tab.Cell(2).Locator(".katex")).ToHaveCountAsync(3);
        await Expect(tab.Cell(2).Locator(".katex-html")).Not.ToContainTextAsync(["one"]);
        await Expect(tab.Cell(3).Locator("td")).ToHaveTextAsync(["cable", "5$", "1$"]);
    }

    [Fact]
    public async Task Notes_and_labels_stay_within_a_chart_on_a_phone()
    {
        var tab = await Open([Code("", Figure("""
            {
              "data": [{ "x": [0, 10], "y": [0, 10] }],
              "layout": {
                "annotations": [
                  { "x": 7, "y": 2, "xanchor": "left", "showarrow": false, "text": "19.55 µs behind 100 × G2 samples" },
                  { "x": 3, "y": 5, "xanchor": "right", "showarrow": false,
                    "text": "1,422 µs behind 7 × Camera 2 picture, 5 × Camera 1 picture, 29 × G3 samples" }
                ],
                "shapes": [{ "type": "line", "x0": 1, "x1": 1, "y0": 0, "y1": 10,
                  "label": { "text": "largest that passes: 1", "textposition": "end", "textangle": 0,
                    "xanchor": "right", "yanchor": "top" } }]
              }
            }
            """))]);

        await tab.Page.SetViewportSizeAsync(390, 800);

        await tab.Page.WaitForFunctionAsync("""
            () => {
              const boxes = (selector) => [...document.querySelectorAll(selector)].map((node) => node.getBoundingClientRect());
              const within = (texts, [frame]) =>
                texts.filter((text) => text.left >= frame.left - 1 && text.right <= frame.right + 1).length;
              return boxes(".main-svg")[0]?.width < 390 && within(boxes(".annotation-text"), boxes(".main-svg")) === 2
                && within(boxes(".shape-label-text"), boxes(".nsewdrag")) === 1;
            }
            """);
        await Expect(tab[".annotation-text"].Last).ToContainTextAsync("samples");
    }

    private static string Fixture(string name) => Repository.File($"tests/Browser/Fixtures/{name}");

    private static JsonObject FirstCellOf(string fixture) =>
        JsonNode.Parse(File.ReadAllText(Fixture(fixture)))!["cells"]![0]!.DeepClone().AsObject();

    private static Task<IJSHandle> ExpectPictures(Tab tab, int count) => tab.Page.WaitForFunctionAsync(
        "count => [...document.querySelectorAll('.prose img')].filter((picture) => picture.naturalWidth > 0).length === count",
        count);
}
