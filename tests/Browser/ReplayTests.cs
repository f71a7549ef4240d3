using Microsoft.Playwright;

namespace TrainNetLab.Browser.Tests;

public sealed class ReplayTests(Stage stage) : BrowserTest(stage)
{
    [Fact]
    public async Task A_saved_replay_plays_in_an_export_and_in_a_share()
    {
        using var desktop = new TempFolder();
        var example = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(Repository.File("notebooks/15-a-ring-that-heals.ipynb")))!;
        var tab = await Open(
            [example["cells"]!.AsArray().Single(cell => $"{cell!["source"]}".Contains("ReplayFault()", StringComparison.Ordinal))!
            .DeepClone().AsObject()]);
        string export = await tab.Download(desktop, () => tab.Choose("Notebook actions", "Export as HTML"));
        await tab.Click("Share");
        await tab.Click("Create a link");
        string share = await tab.Page.GetByLabel("Link to the snapshot").InputValueAsync();

        foreach (string address in (string[])[share, new Uri(export).AbsoluteUri])
        {
            await tab.Page.GotoAsync(address);
            await Expect(tab[".replay .now"]).ToContainTextAsync("Cut: s2–s3 (silently). Blocked: s1→s8.");
            await Expect(tab[".replay .barrier"]).ToHaveCountAsync(1);
            await tab.Page.GetByRole(AriaRole.Button, new() { Name = "commands arrives again" }).ClickAsync();
            await tab.Click("Step back");
            await Expect(tab[".replay .frame title"]).ToContainTextAsync(["commands, 200 B"]);
            await Expect(tab[".replay .barrier"]).ToHaveCountAsync(0);

            await tab.Page.GetByLabel("Time", new() { Exact = true }).FillAsync("990");
            await tab.Click("Play");
            await Expect(tab.Page.GetByLabel("Time", new() { Exact = true })).ToHaveValueAsync("1000");
        }
        await tab.Audit();
        string still = File.ReadAllText(await tab.Download(desktop, () => tab.Click("SVG")));
        Assert.Matches("<text[^>]* fill=\"rgb[^>]*>controller<", still);
    }
}
