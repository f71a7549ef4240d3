using System.CommandLine;
using System.Diagnostics;
using PuppeteerSharp;
using TrainNetLab.Host;
using Cli = System.CommandLine.Command;
using Command = TrainNetLab.Testing.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>How long a user waits for the example notebooks, in a browser and without one.</summary>
internal static class NotebookBenchmarks
{
    private const string First = "01-getting-started.ipynb", Main = "02-server-failure-states.ipynb";
    private const int Rounds = 3;

    /// <summary>A user reads for this long before pressing Run all. The lab warms a kernel meanwhile.</summary>
    private static readonly TimeSpan Reading = TimeSpan.FromSeconds(8);

    public static Cli RunAll()
    {
        var command = new Cli("run-all", "Time Run all on the main notebook in Chromium, against the command states.");
        command.SetAction(async (_, _) =>
        {
            List<(double Browser, double States)> rounds = [];
            while (rounds.Count < Rounds)
            {
                using var data = new TempFolder();
                rounds.Add((await RunAllAsync(), await CommandBenchmarks.TimeAsync(null, data, "states", "--json")));
            }
            Output.Print(Table.Of($"With an empty store: medians of {Rounds}", [rounds],
                ("Run all (s)", all => all.Select(round => round.Browser).Median()),
                ("states (s)", all => all.Select(round => round.States).Median()),
                ("Ratio", all => all.Select(round => round.Browser / round.States).Median())));
        });
        return command;
    }

    public static Cli NotebookRun()
    {
        var against = new Option<string>("--against") { Description = "Another build's trainnetlab.", Required = true };
        var command = new Cli("notebook-run", "Time notebook run, in turns with another build.") { against };
        command.SetAction(async (parsed, _) =>
        {
            List<(string Name, double Own, double Other)> rows = [];
            foreach (var (name, isCached) in new[] { (First, false), (Main, true) })
            {
                using TempFolder own = new(), other = new();
                for (int round = isCached ? -1 : 0; round < Rounds; round++)
                {
                    var row = (name, await RunAsync(null, own), await RunAsync(parsed.GetValue(against), other));
                    rows.AddRange(round < 0 ? [] : [row]);
                }

                async Task<double> RunAsync(string? program, TempFolder kept)
                {
                    using var empty = new TempFolder();
                    return await CommandBenchmarks.TimeAsync(
                        program, isCached
                            ? kept
                            : empty, "notebook", "run", Repository.File($"notebooks/{name}"), "-o", empty["out.ipynb"]);
                }
            }
            Output.Print(Table.Of($"The first with an empty store, the second with every run stored: medians of {Rounds}",
                rows.GroupBy(row => row.Name),
                ("Notebook", all => all.Key),
                ("This build (s)", all => all.Select(row => row.Own).Median()),
                ("The other (s)", all => all.Select(row => row.Other).Median()),
                ("Ratio", all => all.Select(row => row.Own / row.Other).Median())));
        });
        return command;
    }

    /// <summary>From the click until the last cell has ended and every chart is drawn.</summary>
    private static async Task<double> RunAllAsync()
    {
        const string Button = "(name => [...document.querySelectorAll('button')].find(b => (b.ariaLabel ?? b.innerText).trim() === name))";
        const string IsDrawn = "[...document.querySelectorAll('.chart')].every(chart => chart.querySelector('.main-svg .trace'))";
        using var folder = new TempFolder();
        File.Copy(Repository.File($"notebooks/{Main}"), Path.Combine(Directory.CreateDirectory(folder["work"]).FullName, Main));
        using var lab = new Daemon(Command.LabStart(folder["data"], "serve", folder["work"], "--urls", "http://127.0.0.1:0"));
        var address = new Uri(await lab.SaysAsync(@"(http://\S+)"));
        await using var browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM") ?? "/usr/bin/chromium",
            DefaultViewport = new() { Width = 1360, Height = 900 },
            Args = ["--disable-gpu", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()],
        });
        var page = await browser.NewPageAsync();
        await page.GoToAsync(address.AbsoluteUri);
        await page.GoToAsync(new Uri(address, $"/notebooks/{Main}").AbsoluteUri);
        await Until($"document.querySelector('.chart') && {IsDrawn}");
        await Task.Delay(Reading);

        var clock = Stopwatch.StartNew();
        await page.EvaluateExpressionAsync($"{Button}('Run all').click()");
        await Until($"!{Button}('Stop').disabled");
        await Until($"{Button}('Stop').disabled && {IsDrawn}");
        double seconds = clock.Elapsed.TotalSeconds;
        return await page.EvaluateExpressionAsync<bool>("document.body.innerText.includes(' runs in ')")
            ? seconds
            : throw new InvalidOperationException("The notebook did not run its study.");

        Task Until(string condition) => page.WaitForExpressionAsync(condition, new() { PollingInterval = 100, Timeout = 120_000 });
    }
}
