using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace TrainNetLab.Browser.Tests;

public sealed class TopologyEditorTests(Stage stage) : BrowserTest(stage)
{
    private const string ByHand = """
        #!scenario plant
        # Written by hand.
        Duration: 10 ms   # short
        x-fast: &fast { rate: 1 Gbps }

        links:
        - { from: a, to: sw, <<: *fast }
        - from: b   # the far one
          to: sw
          rate: 100 Mbps
        nodes:
          # The core.
          - name: sw
            kind: switch
          - {name: a}  # first
          - {name: b}
        flows: [
          { name: f, from: a, to: b, frame: 64 B, period: 1,5 ms, path: [a, sw, b] },  # the only one
        ]
        positions: { sw: [0, 0], a: [-200, 0], b: [200, 100] }
        """;

    [Fact]
    public async Task A_newcomer_gets_from_an_empty_page_to_the_delays_and_failure_states_of_their_own_ring()
    {
        var tab = await OpenHome();
        var canvas = new Canvas(tab);
        Assert.DoesNotContain("TopologyEditor", await tab.Page.EvaluateAsync<string>("performance.getEntries().map(e => e.name).join()"));
        await tab.Click("New network");
        await tab.Fill("Ring: switches", "4");
        await tab.Click("Ring");
        await tab.Click("Flow");
        await canvas.Click("n4", "n1");
        await Set(tab, "Name", "brake");
        await Set(tab, "Payload", "59 B");

        await tab.Click("Run");

        await Expect(tab.Charts).ToContainTextAsync("brake");
        // 59 B of data take 125 B on the wire, which is 1% of 100 Mbps if sent each millisecond.
        await canvas.Shows("n4-s4", "1%");
        await canvas.Shows("s3-s4", "blocked");
        await tab.Saved();
        var result = await Scenario.Load(Lab[tab.Path]).RunAsync(3, TestContext.Current.CancellationToken);
        await Expect(tab[".panel"]).ToContainTextAsync(result.Fingerprint);
        await Choose(tab, "On the drawing", "Queue peaks");
        await canvas.Shows("n4-s4", "0 B");

        // The ring outlives any one cut, but not the loss of a switch at which a flow with a deadline ends.
        await tab.Click("Failure states");
        await Expect(tab[".panel"]).ToContainTextAsync("Single points of failure: s1, s3, s4.");
        await Choose(tab, "Failure state", "s4-s1: works");
        await canvas.Shows("s4-s1", "down");
        await Choose(tab, "On the drawing", "Path of brake");
        await canvas.Shows("s1-s2", "", "back");
        await Expect(tab[".waits"]).ToContainTextAsync("The slowest message of brake");
        await tab.Audit();
        await Choose(tab, "Failure state", "s4: fails (brake)");
        await canvas.Shows("s4", "s4\ndown");
        await Expect(tab[".panel"]).ToContainTextAsync("With s4 down, not every deadline is met.");

        // A move keeps the results, and a new setting takes them away.
        var checkedAgain = tab.Page.WaitForResponseAsync(answer => answer.Request.PostData?.Contains("positions") == true);
        await canvas.Click("s2");
        await tab.Press("ArrowUp");
        await checkedAgain;
        await canvas.Shows("s4", "s4\ndown");
        await Set(tab, "Latency", "3 us");
        await canvas.Shows("s4", "s4");
        await tab.Page.GetByRole(AriaRole.Tab, new() { Name = "Results" }).ClickAsync();
        await Expect(tab[".panel"]).ToContainTextAsync("changed since its last run");
        string file = tab.Path;
        await tab.Click("Continue in C#");
        await Expect(tab.Source(1)).ToContainTextAsync($"Scenario.Load(\"{file}\")");

        // A thousand nodes from tables beside the file, which are drawn although there is no flow yet.
        Directory.CreateDirectory(Lab["site"]);
        var devices = Enumerable.Range(0, 990).ToList();
        File.WriteAllLines(Lab["site/nodes.csv"],
            ["name,kind", .. devices[..10].Select(n => $"s{n},switch"), .. devices.Select(n => $"d{n},station")]);
        File.WriteAllLines(Lab["site/links.csv"],
            ["from,to,rate", .. devices[1..10].Select(n => $"s{n},s0,1 Gbps"), .. devices.Select(n => $"d{n},s{n % 10},1 Gbps")]);
        File.WriteAllText(Lab["site/big.yaml"], "nodes: nodes.csv\nlinks: links.csv\n");
        await tab.Page.GotoAsync("/edit/site/big.yaml#drawing");
        await canvas.Shows("d9", "99 × d*", "group");
        Assert.Equal(20, await canvas.Boxes());
        await canvas.Click("d9");
        await tab.Click("Unfold");
        await canvas.Shows("d989", "d989");
        Assert.Equal(19 + 99, await canvas.Boxes());
    }

    [Fact]
    public async Task The_drawing_and_a_cells_text_edit_each_other_and_all_else_in_the_text_stays()
    {
        var tab = await Open([Code(ByHand)]);
        var canvas = new Canvas(tab);
        await tab.Click("Draw");

        await canvas.Click("sw");
        await Set(tab, "Name", "core");
        await Set(tab, "Latency", "2 us");
        string text = Regex.Replace(ByHand, @"\bsw\b", "core").Replace("kind: switch\n", "kind: switch\n    latency: 2 us\n");
        await Holds(text);

        // Two cables are set at once. A mistake is marked on its cable, and under its field.
        await canvas.Click("a-core");
        await tab.Page.Keyboard.DownAsync("Shift");
        await canvas.Click("b-core");
        await tab.Page.Keyboard.UpAsync("Shift");
        await Expect(tab[".panel h2"]).ToHaveTextAsync("2 parts");
        await Set(tab, "Rate", "1 GBps");
        await Holds(text.Replace("*fast }", "*fast, rate: 1 GBps }").Replace("100 Mbps", "1 GBps"));
        await canvas.Shows("b-core", "1 GBps", "wrong");
        await Expect(tab[".setting .bad"]).ToContainTextAsync("Did you mean \"1 Gbps\"?");
        await tab.Audit();
        await tab.Click("Undo");
        await Holds(text);

        await canvas.Click("b");
        await tab.Press("Control+c Control+v");
        await Holds(text.Replace("{name: b}\n", "{name: b}\n  - { name: b1 }\n").Replace("100] }", "100], b1: [240, 140] }"));
        await tab.Press("c");
        await canvas.Drag(await canvas.PlaceOf("b1"), await canvas.PlaceOf("core"));
        await canvas.Shows("b1-core", "100 Mbps");
        await tab.Press("Escape");
        await canvas.Click("b");
        await tab.Press("Delete");
        await Expect(tab[".canvas"]).ToHaveAccessibleNameAsync("Drawing of 3 nodes, 2 links and 0 flows");
        await tab.Press("Control+z Control+z Control+z");
        await Holds(text);

        await canvas.Click("a-core");
        await tab.Click("Add to faults");
        await Set(tab, "Lasts", "1 ms");
        await Set(tab, "At", "2 ms");
        await Holds(text = text.Replace("\npositions", "\nfaults:\n  - { link: a-core, at: 2 ms, lasts: 1 ms }\npositions"));
        var (a, core) = (await canvas.PlaceOf("a"), await canvas.PlaceOf("core"));
        await canvas.Drag(a, (a.X, a.Y + ((core.X - a.X) / 2)));
        await Holds(text = text.Replace("[-200, 0]", "[-200, 100]"));

        await tab.Click("Text");
        await tab[".text-pane .cm-content"].FillAsync(text.Replace("- {name: b}", "- {name: <c>}"));
        await canvas.Shows("<c>", "<c>");
        await canvas.Shows("b", "b\nmissing", "missing");
        await canvas.Shows("b-core", "100 Mbps", "wrong");
        await tab.Click("Undo");

        await tab.Click("Run");
        await Expect(tab[".figures"]).ToBeVisibleAsync();
        await tab.Click("Continue in C#");
        await Expect(tab.Charts).ToContainTextAsync("Delay of f in plant");
        float[] heights = await tab.Output(1).Locator("svg g text").EvaluateAllAsync<float[]>("all => all.map(t => +t.getAttribute('y'))");
        Assert.Equal([0, 100, 100], heights.Select(y => y - heights.Min()).Order());

        async Task Holds(string expected)
        {
            await tab.Saved();
            Assert.Equal(expected, tab.SourcesOnDisk(Lab)[0]);
        }
    }

    private static async Task Set(Tab tab, string setting, string value)
    {
        await tab.Fill(setting, value);
        await tab.Press("Enter");
    }

    private static Task<IReadOnlyList<string>> Choose(Tab tab, string list, string option) =>
        tab[".panel"].Locator("select").And(tab.Page.GetByLabel(list)).SelectOptionAsync(new SelectOptionValue { Label = option });
}
