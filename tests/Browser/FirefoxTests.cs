using System.Collections.Concurrent;
using PuppeteerSharp;
using TrainNetLab.Host;

namespace TrainNetLab.Browser.Tests;

/// <summary>Playwright cannot drive a stock Firefox ESR, so this uses Puppeteer, over WebDriver BiDi.</summary>
public sealed class FirefoxTests(Stage stage)
{
    private const string Chart = ".chart .main-svg .trace";

    [Fact]
    public async Task A_study_is_run_plotted_deleted_brought_back_and_reopened_in_Firefox()
    {
        var notebook = NotebookDocument.Create();
        notebook.Cells[0].Source = $"var study = {Snippets.SmallStudy}; study";
        notebook.Insert(0, NotebookCell.Create(NotebookCell.Markdown, "# Load\n$$\\frac{\\rho}{1-\\rho}$$"));
        stage.Lab.HandKernelTo("firefox.ipynb");
        notebook.Save(stage.Lab["firefox.ipynb"]);
        await using var firefox = await StartFirefox();
        var faults = new ConcurrentQueue<string>();

        var page = await OpenTab();
        await page.WaitForSelectorAsync(".katex-display .mfrac");
        await page.ClickAsync(".cm-content");
        await Press(page, "Shift", "Enter");
        await page.WaitForSelectorAsync(".outputs .lab-table");
        await page.Keyboard.TypeAsync("study.PlotDel");
        await page.WaitForFunctionAsync(
            "() => document.querySelector('.cm-tooltip-autocomplete')?.textContent.includes('PlotDelays')");
        await page.Keyboard.TypeAsync("ays()");
        await Press(page, "Control", "Enter");
        await page.WaitForSelectorAsync($".cell[data-state=idle] {Chart}");

        await page.ClickAsync("[title='Delete cell']");
        await page.WaitForSelectorAsync(Chart, new() { Hidden = true });
        await page.Keyboard.PressAsync("z");
        await page.WaitForSelectorAsync(Chart);
        await page.WaitForFunctionAsync("() => document.querySelector('.save-status').textContent === 'Saved'");
        page = await OpenTab();
        await page.WaitForSelectorAsync(Chart);

        Assert.Equal("study.PlotDelays()", NotebookDocument.Load(stage.Lab["firefox.ipynb"]).Cells[2].Source);
        Assert.Empty(faults);

        async Task<IPage> OpenTab()
        {
            var tab = await firefox.NewPageAsync();
            tab.PageError += (_, error) => faults.Enqueue(error.Message);
            tab.DefaultTimeout = (int)Stage.Patience;
            await tab.GoToAsync($"{stage.Lab.Origin}/notebooks/firefox.ipynb{stage.Lab.Printed.Query}");
            return tab;
        }
    }

    private static Task<IBrowser> StartFirefox() => Puppeteer.LaunchAsync(new()
    {
        Browser = SupportedBrowser.Firefox,
        ExecutablePath = Stage.Find("FIREFOX", "firefox-esr", "firefox"),
        DefaultViewport = new() { Width = 1360, Height = 900 },
        // The lab is at an address, and Firefox has no business with any name.
        ExtraPrefsFirefox = new() { ["network.dns.disabled"] = true, ["network.proxy.type"] = 0 },
        Timeout = (int)Stage.Patience,
    });

    private static async Task Press(IPage page, string held, string key)
    {
        await page.Keyboard.DownAsync(held);
        await page.Keyboard.PressAsync(key);
        await page.Keyboard.UpAsync(held);
    }
}
