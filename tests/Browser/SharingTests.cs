using System.IO.Compression;

namespace TrainNetLab.Browser.Tests;

[Collection(Stage.Apart)]
public sealed class SharingTests(Stage stage) : BrowserTest(stage)
{
    [Fact]
    public async Task One_user_shares_a_visitor_reads_and_another_forks_and_verifies_until_the_seed_changes()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "A hosted lab needs Linux.");
        using var desktop = new TempFolder();
        await UseOwnLab(LabProcess.Start("--hosted", "--reserves", "0"));
        var author = await (await OpenHome()).Join("author");
        string link = await RunAndShare(author, desktop.Write("pair.yaml", Snippets.Network));

        var visitor = await Visit(link);
        await Expect(visitor.Charts).ToBeVisibleAsync();
        await Expect(visitor["main"]).ToContainTextAsync("shared by author, with pair.yaml");
        await Expect(visitor.Button("Run all")).ToHaveCountAsync(0);
        await visitor.Audit();
        using (var zip = ZipFile.OpenRead(await visitor.Download(desktop, () => visitor.Link("Download").ClickAsync())))
            Assert.Equal(["Untitled.ipynb", "pair.yaml"], zip.Entries.Select(entry => entry.Name).Order(StringComparer.Ordinal));

        await author.Page.GotoAsync("/users");
        await (await Visit(await author.Invite())).Join("colleague");
        await author.Audit();
        await visitor.Click("Fork");
        await visitor.SignIn("colleague");
        await visitor.Click("Verify");
        await Expect(visitor.Dialog.Locator("h2")).ToHaveTextAsync("Reproduced");
        await visitor.Click("Done");

        await visitor.GoWithoutHelp();
        await visitor.Write(1, Study(seed: 2));
        await visitor.Click("Verify");
        await Expect(visitor.Dialog.Locator("h2")).ToHaveTextAsync("Not reproduced");
        await Expect(visitor.Dialog).ToContainTextAsync("Cell 1 differs");
        var values = await visitor[".comparison pre"].AllInnerTextsAsync();
        Assert.Equal(2, values.Distinct().Count(value => value.Contains("fingerprint", StringComparison.Ordinal)));
        await visitor.Audit();

        await author.Page.GotoAsync("/shares");
        await author.Click("Revoke");
        await author.Click("Revoke");
        await Expect(author[".empty"]).ToBeVisibleAsync();
        await visitor.Page.GotoAsync(link);
        await Expect(visitor["h1"]).ToHaveTextAsync("This link does not work");
    }

    private static string Study(int seed) =>
        $"var result = await Lab.Run(Scenario.Load(\"pair.yaml\") with {{ Seed = {seed} }}, 3);\nresult";

    private static async Task<string> RunAndShare(Tab tab, string scenarioFile)
    {
        await tab["input[type=file]"].SetInputFilesAsync(scenarioFile);
        await Expect(tab.Link("pair.yaml")).ToBeVisibleAsync();
        await tab.GoWithoutHelp();
        await tab.Click("New notebook");
        await tab.Write(1, Study(seed: 1));
        await tab.Press("Shift+Enter");
        await tab.Write(2, "result.PlotDelays()");
        await tab.Press("Control+Enter");
        await Expect(tab.Charts).ToBeVisibleAsync();
        await tab.Idle();
        await tab.Click("Share");
        await tab.Click("Create a link");
        return await tab.Page.GetByLabel("Link to the snapshot").InputValueAsync();
    }
}
