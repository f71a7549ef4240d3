using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace TrainNetLab.Browser.Tests;

public sealed class RunningTests(Stage stage) : BrowserTest(stage)
{
    [Fact]
    public async Task A_run_goes_on_when_its_tab_closes_and_each_output_shows_once()
    {
        using var folder = new TempFolder();
        var tab = await Open([
            Code($"Console.WriteLine(\"before\"); {Snippets.WaitFor(folder["go"])} Console.WriteLine(\"after\");"), Code("\"last\"")]);
        await tab.Click("Run all");
        await Expect(tab.Output(1)).ToHaveTextAsync("before");
        var later = new Tab(await tab.Page.Context.NewPageAsync());
        string address = tab.Page.Url;

        await tab.Page.CloseAsync();
        folder.Write("go", "");
        await later.Page.GotoAsync(address);

        await Expect(later[".outputs"]).ToHaveTextAsync(["before\nafter", "last"]);
    }

    [Fact]
    public async Task Stop_cancels_a_study_and_keeps_the_variables()
    {
        var tab = await Open([Code("var kept = 7;"), Code(Snippets.EndlessStudy), Code("kept")]);
        await SharedLab.SetStopGrace(tab, TimeSpan.FromMilliseconds(Stage.Patience));
        await tab.Click("Run all");
        await Expect(tab.Page.GetByRole(AriaRole.Progressbar)).ToBeVisibleAsync();
        // The bar shows before the study has reached the lab, and one that is stopped so early is never listed.
        var studies = await tab.Twin();
        await studies.Page.GotoAsync("/studies");
        var row = studies[".studies tr"].First;
        await Expect(row).ToContainTextAsync(" left");

        await tab.Click("Stop");
        await tab.Idle();

        await Expect(row).ToContainTextAsync("Cancelled");
        await Expect(tab.Output(3)).ToHaveCountAsync(0);
        await tab.Run(3);
        await Expect(tab.Output(3)).ToHaveTextAsync("7");
    }

    [Fact]
    public async Task Stop_ends_a_cell_that_was_deleted_while_it_ran()
    {
        var tab = await Open([Code("Console.Write(\"begun\"); await Task.Delay(-1, Lab.Cancellation);"), Code("// stays")]);
        await SharedLab.SetStopGrace(tab, TimeSpan.FromMilliseconds(Stage.Patience));
        await tab.Run(1);
        await Expect(tab.Output(1)).ToHaveTextAsync("begun");

        await tab.Click("Delete cell");
        await Expect(tab.Sources).ToHaveTextAsync(["// stays"]);
        await tab.Click("Stop");

        await Expect(tab[".kernel-status"]).ToHaveTextAsync("Ready");
        await tab.Click("Undo");
        await Expect(tab.Output(1)).ToContainTextAsync("had not finished");
    }

    [Fact]
    public async Task A_cell_of_another_language_is_passed_over_and_a_later_cell_updates_an_earlier_display()
    {
        var diagram = Code("graph LR", Shown("text/plain", "diagram"));
        diagram["metadata"] = JsonNode.Parse("""{ "polyglot_notebook": { "kernelName": "mermaid" } }""");
        var tab = await Open([Code("var shown = display(\"waiting\");"), diagram, Code("shown.Update(\"done\");")]);

        await tab.Click("Run all");

        await Expect(tab[".outputs"]).ToHaveTextAsync(["done", "diagram"]);
        await Expect(tab.Alerts).ToContainTextAsync("The 2nd (mermaid) cell from the top was passed over");
        await tab.Write(2, "6 * 7");
        await tab.Choose("Cell actions", "Make it C#");
        await tab.Run(2);
        await Expect(tab.Output(2)).ToHaveTextAsync("42");
    }

    [Fact]
    public async Task A_million_lines_are_cut_off_and_stop_ends_the_endless_loop_and_says_what_was_lost()
    {
        var tab = await Open([Code("for (int i = 0; i < 1_000_000; i++) Console.WriteLine($\"line {i}\");\nwhile (true) { }")]);
        await SharedLab.SetStopGrace(tab, TimeSpan.FromMilliseconds(100));
        await tab.Click("Run all");
        await Expect(tab.Output(1)).ToContainTextAsync(new Regex("cut off|left out"));

        await tab.Click("Stop");

        await Expect(tab[".failure"]).ToContainTextAsync("variables were lost");
        await Expect(tab.Output(1)).Not.ToContainTextAsync("line 500000");
    }

    [Fact]
    public async Task The_studies_page_shows_progress_and_load_and_cancels_a_study()
    {
        var notebook = await Open([Code(Snippets.EndlessStudy)]);
        await notebook.Click("Run all");
        var studies = await notebook.Twin();
        await studies.Page.GotoAsync("/studies");
        var row = studies[".studies tr"].First;

        await Expect(row).ToContainTextAsync(" left");
        await Expect(row).ToContainTextAsync("of 5,000 runs");
        await Expect(studies[".worker"]).ToContainTextAsync(new Regex(@"[1-9]\d* of \d+ cores? busy"));
        await studies.Click("Cancel");
        await studies.Click("Cancel study");

        await Expect(row).ToContainTextAsync("Cancelled");
        await Expect(notebook[".failure"]).ToContainTextAsync("cancelled");
    }
}
