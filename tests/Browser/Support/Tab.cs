using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace TrainNetLab.Browser.Tests;

/// <summary>A browser tab, in the words that a user would use. Cells count from 1, as on the page.</summary>
internal sealed class Tab(IPage page)
{
    public IPage Page => page;

    /// <summary>The open file's path in the workspace.</summary>
    public string Path => Uri.UnescapeDataString(new Uri(page.Url).AbsolutePath.Split('/', 3)[2]);

    public ILocator Cells => page.Locator("main .cell");

    public ILocator Sources => page.Locator("main .cell .cm-content");

    public ILocator Charts => page.Locator(".chart:has(.main-svg .trace)");

    public ILocator Dialog => page.GetByRole(AriaRole.Dialog);

    public ILocator Alerts => page.Locator(".alerts");

    public ILocator this[string selector] => page.Locator(selector);

    public ILocator Cell(int number) => Cells.Nth(number - 1);

    public ILocator Source(int number) => Cell(number).Locator(".cm-content");

    public ILocator Output(int number) => Cell(number).Locator(".outputs");

    public ILocator Link(string name) => page.GetByRole(AriaRole.Link, new() { Name = name });

    public ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    /// <summary>Clicks a button: the dialog's, if one is open.</summary>
    public Task Click(string name) => page.Locator("dialog, #app:not(:has(dialog))")
        .GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    public async Task Choose(string menu, string item)
    {
        await Click(menu);
        await page.GetByRole(AriaRole.Menuitem, new() { Name = item }).ClickAsync();
    }

    public Task Fill(string label, string text) => page.GetByLabel(label, new() { Exact = true }).FillAsync(text);

    /// <summary>Presses keys in turn, given with spaces between.</summary>
    public async Task Press(string keys)
    {
        foreach (string key in keys.Split(' '))
            await page.Keyboard.PressAsync(key);
    }

    public Task Type(string text) => page.Keyboard.TypeAsync(text);

    /// <summary>Replaces a cell's text, and leaves the caret at its end.</summary>
    public async Task Write(int cell, string source)
    {
        await Source(cell).ClickAsync();
        await Press("ControlOrMeta+a");
        await page.Keyboard.InsertTextAsync(source);
    }

    public async Task Run(int cell)
    {
        await Source(cell).ClickAsync();
        await Press("Control+Enter");
    }

    public Task Saved() => Expect(this[".save-status"]).ToHaveTextAsync("Saved");

    /// <summary>Waits until no cell runs or is queued.</summary>
    public Task Idle() => Expect(Button("Stop")).ToBeDisabledAsync();

    /// <summary>Keeps typing from starting a kernel, for a test that needs neither completion nor error marks.</summary>
    public Task GoWithoutHelp() =>
        page.RouteAsync("**/api/notebooks/*/{completions,diagnostics,hover,signatures}", ask => ask.AbortAsync());

    /// <summary>Opens this address in another tab of the same browser.</summary>
    public async Task<Tab> Twin()
    {
        var twin = await page.Context.NewPageAsync();
        await twin.GotoAsync(page.Url);
        return new Tab(twin);
    }

    /// <summary>Does something that downloads a file, and returns where the file was put.</summary>
    public async Task<string> Download(TempFolder folder, Func<Task> action)
    {
        var download = await page.RunAndWaitForDownloadAsync(action);
        await download.SaveAsAsync(folder[download.SuggestedFilename]);
        return folder[download.SuggestedFilename];
    }

    /// <summary>The notebook's cells as the lab has them on disk, once it has saved all that the tab shows.</summary>
    public async Task<JsonNode> SavedCells(RunningLab lab)
    {
        await Saved();
        return JsonNode.Parse(File.ReadAllText(lab[Path]))!["cells"]!;
    }

    /// <summary>The sources of the notebook's cells, as the lab has them on disk.</summary>
    public string[] SourcesOnDisk(RunningLab lab) =>
        [.. JsonNode.Parse(File.ReadAllText(lab[Path]))!["cells"]!.AsArray().Select(cell =>
            cell!["source"] is JsonArray lines ? string.Concat(lines.GetValues<string>()) : (string)cell["source"]!)];
}
