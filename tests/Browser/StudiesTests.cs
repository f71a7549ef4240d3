using System.Text.Json;
using System.Text.RegularExpressions;

namespace TrainNetLab.Browser.Tests;

public sealed class StudiesTests(Stage stage) : BrowserTest(stage)
{
    private static readonly string Pair = $"var pair = Scenario.Parse({JsonSerializer.Serialize(Snippets.Network)});";

    [Fact]
    public async Task Replicating_until_narrow_and_a_search_are_one_row_each_which_leads_to_its_notebook_after_a_rename()
    {
        var notebook = await Open([
            Code($"{Pair} var until = await Lab.RunUntil(pair, r => r[\"f\"].MeanDelay, halfWidth: 1e-9, most: 45);"),
            Code("var search = await Lab.Largest(Enumerable.Range(1, 9), seed => pair with { Seed = seed }, r => true, 2);")]);
        await notebook.Click("Run all");
        await Expect(notebook[".outputs"]).ToHaveTextAsync([new Regex("^45 runs in"), new Regex("^10 runs in")]);
        await notebook.Page.APIRequest.PostAsync(
            "/api/files/rename", new() { DataObject = new { path = notebook.Path, to = "rounds #1.ipynb" } });
        var studies = await notebook.Twin();
        await studies.Page.GotoAsync("/studies");

        var rows = studies[".studies tr"].Filter(new() { HasText = "rounds #1.ipynb" });
        await Expect(rows.Nth(0)).ToContainTextAsync(new Regex("^Search for the largest seed.*10 of 10 runs.*Done"));
        await Expect(rows.Nth(1)).ToContainTextAsync(
            new Regex("^pair, until the interval of f MeanDelay is narrow.*45 of 45 runs.*Done"));
        await Expect(rows.Filter(new() { HasTextRegex = new Regex("^Search|, until|seed = ") })).ToHaveCountAsync(2);
        await studies.Audit();
        await rows.First.Locator("a").ClickAsync();
        await Expect(studies.Source(2)).ToContainTextAsync("Lab.Largest");
    }

    [Fact]
    public async Task A_study_with_the_users_own_process_shows_its_progress_and_is_cancelled_only_after_a_question()
    {
        var notebook = await Open([Code($$"""
            {{Pair}}
            int started = 0;
            IEnumerable<SimSharp.Event> Spin(NodeContext node)
            {
                for (bool endless = ++started > 3; endless;)
                    yield return node.Wait(1.Nanoseconds());
            }
            await Lab.Run(pair.WithProcess("a", Spin) with { Name = "own process", Duration = 100.Seconds() }, replications: 7)
            """)]);
        await notebook.Click("Run all");
        var studies = await notebook.Twin();
        await studies.Page.GotoAsync("/studies");
        var row = studies[".studies tr"].Filter(new() { HasTextRegex = new Regex("^own process") });
        await Expect(row).ToContainTextAsync("3 of 7 runs");

        await studies.Click("Cancel");
        await studies.Audit();
        await studies.Click("Keep running");
        await studies.Click("Cancel");
        await studies.Click("Cancel study");

        await Expect(row).ToContainTextAsync("Cancelled");
        await Expect(notebook[".failure"]).ToContainTextAsync("cancelled from the list of studies");
    }
}
