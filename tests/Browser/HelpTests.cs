using System.Text.RegularExpressions;

namespace TrainNetLab.Browser.Tests;

public sealed class HelpTests(Stage stage) : BrowserTest(stage)
{
    private const string Start = """
        #!scenario net
        nodes:
          - { name: sw, kind: switch, latency: 2 us }
          - name: camera
        links: [{ from: camera, to: sw, rate: 1 Gbps }]

        """;

    /// <summary>What is added to <see cref="Start"/>, with the caret at the bar, and what is then offered.</summary>
    private static readonly (string Typed, string[] Offered)[] Completions =
    [
        ("dura|", ["duration"]),
        ("duration: 20 m|", ["20 ms", "20 min"]),
        ("duration: 20u|", ["20 us"]),
        ("flows:\n  - { name: f, peri| }", ["period"]),
        ("flows:\n  - name: f\n    arrivals: |\n    period: 1 ms", ["periodic", "poisson"]),
        ("flows:\n  - { name: f, to: [sw, | ] }", ["sw", "camera"]),
        ("flows:\n  - name: f\n    to:\n      - c|", ["camera"]),
        ("flows: [{ name: ask }, { name: answer, reply-to: as|", ["ask"]),
        ("ports:\n  - at: sw\n    gates:\n      - open: [7]\n        |", ["for", "hold"]),
        ("ports: [{ at: sw, idle-slopes: { 5: 20 M| } }]", ["20 Mbps"]),
        ("train: {}\nfaults: [{ node: MS| }]", ["MS1", "MS2"]),
        ("failures:\n  rate: 1e-5|", ["1e-5 /h", "1e-5 FIT"]),
    ];

    [Fact]
    public async Task A_scenario_is_completed_and_explained_in_a_cell_and_in_a_file()
    {
        var tab = await Open([Code("")]);
        await tab.GoWithoutHelp();
        var offered = tab[".cm-completionLabel"];
        await tab.Source(1).ClickAsync();
        await tab.Type("#!s");
        await Expect(offered).ToHaveTextAsync(["#!scenario"]);
        foreach (var (typed, expected) in Completions)
        {
            await tab.Write(1, Start + typed.Replace("|", ""));
            foreach (char _ in typed.Split('|')[1])
                await tab.Press("ArrowLeft");
            await tab.Press("Control+Space");
            await Expect(offered).ToHaveTextAsync(expected);
            await tab.Press("Escape");
        }

        await tab.Write(1, Start + "recovery: [{ protocol: rstp }]");
        await Explains(tab, "#!scenario", "the variable NAME holds it");
        await Explains(tab, "latency", "The fixed time from the forwarding engine");
        await Explains(tab, "1 Gbps", "Units: bps, kbps, Mbps, Gbps.");
        await Explains(tab, "rstp", "Spanning Tree");

        File.WriteAllText(Lab["helped.yaml"], Snippets.Network + "\n");
        await tab.Page.GotoAsync("/edit/helped.yaml");
        await Explains(tab, "a", "Linked to b.");
        await tab[".cm-content"].ClickAsync();
        await tab.Press("Control+End");
        await tab.Type("warm");
        await Expect(offered).ToHaveTextAsync(["warmup"]);
        await Expect(tab[".cm-completionInfo"]).ToContainTextAsync("not counted");
    }

    [Fact]
    public async Task The_insert_menu_asks_about_the_scenario_above_or_brings_one()
    {
        var tab = await Open([Text("# Mine"), Code("var mine = Scenario.Load(\"mine.yaml\");")]);
        await tab.GoWithoutHelp();

        await tab.Choose("Insert", "Guaranteed delays");
        await tab.Source(4).ClickAsync();
        await tab.Choose("Insert", "Guaranteed delays");

        await Expect(tab.Sources).ToHaveTextAsync(
            new Regex[] { new("^#!scenario net"), new(@"^net\.Bounds\(\)$"), new("^var mine"), new(@"^mine\.Bounds\(\)$") });
    }

    [Fact]
    public async Task The_gallery_shows_every_example_and_a_search_of_the_manual_leads_to_a_section_and_on_to_its_example()
    {
        var tab = await OpenHome();
        await tab.Click("What if something fails?");
        await Expect(tab[".gallery"]).ToContainTextAsync("A ring that heals");
        int examples = Directory.GetFiles(Repository.File("notebooks"), "*.ipynb").Length;
        await tab.Click($"Show all {examples}");
        await Expect(tab[".card"]).ToHaveCountAsync(examples);

        await tab.Link("Manual").ClickAsync();
        await tab.Fill("Search the manual", "igmp snoopng");
        await tab.Link("Networks that heal › Assumptions").ClickAsync();
        await Expect(tab["#assumptions"]).ToBeInViewportAsync();
        await tab.Audit();
        await tab.Page.GoBackAsync();
        await Expect(tab["mark"].First).ToHaveTextAsync("IGMP");
        await tab.Page.GoForwardAsync();
        await tab.Link("A ring that heals").First.ClickAsync();
        await Expect(tab[".replay"]).ToBeVisibleAsync();
    }

    /// <summary>Points at a word until its documentation shows. A key or a value that has no colour has no element of its own.</summary>
    private static async Task Explains(Tab tab, string word, string explanation)
    {
        float[] point = await tab[".cm-content"].EvaluateAsync<float[]>("""
            (content, word) => {
              const texts = document.createTreeWalker(content, NodeFilter.SHOW_TEXT), range = new Range();
              const whole = new RegExp(`(?<!\\w)${word}(?!\\w)`);
              while (texts.nextNode().data.search(whole) < 0);
              const at = texts.currentNode.data.search(whole);
              range.setStart(texts.currentNode, at);
              range.setEnd(texts.currentNode, at + 1);
              const box = range.getBoundingClientRect();
              return [box.x + box.width / 2, box.y + box.height / 2];
            }
            """, word);
        await tab.Page.Mouse.MoveAsync(0, 0);
        await Expect(tab[".cm-tooltip-hover"]).ToHaveCountAsync(0);
        await tab.Page.Mouse.MoveAsync(point[0], point[1]);
        await Expect(tab[".cm-tooltip-hover"]).ToContainTextAsync(explanation);
    }
}
