using Microsoft.Playwright;
using TrainNetLab.Browser.Tests;

[assembly: AssemblyFixture(typeof(Stage))]
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace TrainNetLab.Browser.Tests;

/// <summary>The Chromium, its window and the personal lab that the tests share.</summary>
public sealed class Stage : IAsyncLifetime
{
    /// <summary>How long a condition is waited for, in milliseconds. Only a failing test takes this long.</summary>
    internal const float Patience = 300_000;

    /// <summary>The collection of the tests that share no lab, and so can run beside the others.</summary>
    internal const string Apart = "In labs of their own";

    private const int Width = 1360, Height = 900;

    // However slow the machine, a passing message stays to be read, and two keys count as pressed in quick succession.
    private const string Unhurried = """
        {
          const after = setTimeout;
          window.setTimeout = (action, delay, ...rest) => after(action, delay >= 5000 && delay <= 10000 ? 60 * delay : delay, ...rest);
          Object.defineProperty(KeyboardEvent.prototype, "timeStamp", { value: 0 });
        }
        """;

    private IPlaywright playwright = null!;
    private IBrowser browser = null!;

    /// <summary>It always has a tab open, since a new window or tab costs more than most tests do.</summary>
    internal IBrowserContext Window { get; private set; } = null!;

    internal SharedLab Lab { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Assertions.SetDefaultExpectTimeout(Patience);
        var starting = Task.Run(SharedLab.Start);
        playwright = await Playwright.CreateAsync();
        // With no path, Playwright uses the copy that it downloads.
        string? chromium = Find("CHROMIUM", "chromium", "chromium-browser", "google-chrome");
        browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = ["--disable-gpu"] });
        Lab = await starting;
        Window = await NewWindow(Lab);
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
        await Lab.DisposeAsync();
    }

    /// <summary>A window with one tab, which shares no cookies with any other.</summary>
    internal async Task<IBrowserContext> NewWindow(RunningLab lab)
    {
        var window = await browser.NewContextAsync(new()
        {
            BaseURL = lab.Origin,
            ViewportSize = new() { Width = Width, Height = Height },
            // With no graphics card, a spinner keeps a core busy.
            ReducedMotion = ReducedMotion.Reduce,
        });
        window.SetDefaultTimeout(Patience);
        await window.AddInitScriptAsync(Unhurried);
        await window.NewPageAsync();
        return window;
    }

    /// <summary>Closes a window, or leaves the shared one as if it were new.</summary>
    internal async Task Close(IBrowserContext window)
    {
        if (window != Window)
        {
            await window.DisposeAsync();
            return;
        }
        await Task.WhenAll(window.Pages.Skip(1).ToList().Select(page => page.CloseAsync()));
        var tab = window.Pages[0];
        await tab.UnrouteAllAsync();
        await window.SetOfflineAsync(false);
        await tab.GotoAsync("/favicon.svg");
        await tab.EvaluateAsync("localStorage.clear()");
        await tab.SetViewportSizeAsync(Width, Height);
        await tab.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Light });
        await window.ClearCookiesAsync();
    }

    /// <summary>The program that an environment variable names, or else the first of these on the path.</summary>
    internal static string? Find(string variable, params string[] names) => Environment.GetEnvironmentVariable(variable)
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
}
