namespace TrainNetLab.Browser.Tests;

[Collection(Stage.Apart)]
public sealed class AfterARestartTests(Stage stage) : BrowserTest(stage)
{
    [Fact]
    public async Task A_notebook_says_what_a_restart_of_the_lab_did_and_leads_back_to_its_results()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        var lab = await UseOwnLab(LabProcess.Start("--token", "the-same-after-a-restart", "--reserves", "0"));
        var tab = await Open([Code("var study = 21;"), Code("study * 2"), Code(Snippets.EndlessStudy)]);
        await tab.GoWithoutHelp();
        await tab.Click("Run all");
        await Expect(tab.Output(3).Locator("progress")).ToBeVisibleAsync();
        await tab.Saved();

        await lab.Kill();
        await lab.Launch();
        await ExpectInterruption(tab);

        await tab.Run(2);
        await Expect(tab.Output(2)).ToContainTextAsync("'study' does not exist");
        await tab.Audit();
        await tab.Click("History");
        await Expect(tab[".preview .outputs"].First).ToHaveTextAsync("42");
        await tab.Click("Close");
        await tab.Cell(2).GetByText("Run the cells above").ClickAsync();
        await Expect(tab.Output(2)).ToHaveTextAsync("42");

        await tab.Click("Run the cells above, then this one");
        await Expect(tab.Output(3).Locator("progress")).ToBeVisibleAsync();
        await lab.Terminate();
        await lab.Launch();
        await ExpectInterruption(tab);
    }

    private static async Task ExpectInterruption(Tab tab)
    {
        await Expect(tab.Output(3).Locator(".failure"))
            .ToHaveTextAsync("The lab stopped while this cell was running, so it did not finish.");
        await Expect(tab.Output(3)).ToContainTextAsync("of 5000 runs were done when the cell ended");
        await Expect(tab.Output(3).Locator("progress")).ToHaveCountAsync(0);
        await Expect(tab.Alerts).ToContainTextAsync("The lab was restarted");
        await Expect(tab.Link("Studies page")).ToBeVisibleAsync();
    }
}
