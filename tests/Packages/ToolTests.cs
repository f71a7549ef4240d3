using System.Diagnostics;
using System.Text.RegularExpressions;

namespace TrainNetLab.Packages.Tests;

public sealed class ToolTests(Feed feed) : IDisposable
{
    private static readonly string ProgramName = OperatingSystem.IsWindows() ? "trainnetlab.exe" : "trainnetlab";

    private readonly TempFolder home = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => home.Dispose();

    [Fact]
    public async Task The_installed_tool_serves_the_lab_and_runs_the_main_notebook()
    {
        await feed.DotnetAsync(home.Path, "tool", "install", "trainnetlab", "--tool-path", "tools", "--source", feed.Packages);
        string tool = home[Path.Combine("tools", ProgramName)];

        await AssertServesAsync(tool);

        string main = Directory.GetFiles(home["workspace"], "*state*.ipynb", SearchOption.AllDirectories).Order().First();
        var run = await Command.Run(Start(tool, "notebook", "run", main, "--output", "ran.ipynb"));
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Contains("application/vnd.plotly.v1+json", File.ReadAllText(home["ran.ipynb"]));
        Assert.Equal(Fingerprints(main), Fingerprints(home["ran.ipynb"]));
        Assert.NotEmpty(Fingerprints(main));
        var export = await Command.Run(Start(tool, "notebook", "export", "ran.ipynb"));
        Assert.True(export.ExitCode == 0, export.Error);
    }

    [Fact]
    public async Task The_published_program_serves_the_lab_and_has_the_text_for_hover_help()
    {
        await AssertServesAsync(Path.Combine(feed.Published, ProgramName));

        Assert.True(File.Exists(Path.Combine(feed.Published, "TrainNetLab.Network.xml")));
    }

    [Fact]
    public void The_tool_carries_Skia_for_the_common_platforms_and_no_debugging_symbols_of_it()
    {
        using var tool = feed.Open("trainnetlab");

        var skia = tool.Entries.Where(entry => entry.Name.StartsWith("libSkiaSharp", StringComparison.Ordinal)).ToList();

        Assert.Superset(
            new HashSet<string> { "linux-x64", "linux-arm64", "osx", "win-x64", "win-arm64" },
            skia.Select(entry => entry.FullName.Split('/')[^3]).ToHashSet());
        Assert.InRange(skia.Sum(entry => entry.Length), 0, 100_000_000);
    }

    private static string[] Fingerprints(string notebook) =>
        [.. Regex.Matches(File.ReadAllText(notebook), "\"fingerprint\": \"(\\w+)\"").Select(match => match.Groups[1].Value).Order()];

    private static string[] NotebookNames(string folder) =>
        [.. new DirectoryInfo(folder).GetFiles("*.ipynb", SearchOption.AllDirectories).Select(file => file.Name).Order()];

    private ProcessStartInfo Start(string program, params string[] arguments) =>
        new(program, arguments) { WorkingDirectory = home.Path, Environment = { ["TRAINNETLAB_DATA"] = home["data"] } };

    /// <summary>The page and its script load, and a new workspace gets every example.</summary>
    private async Task AssertServesAsync(string program)
    {
        var start = Start(program, "serve", "workspace", "--urls", "http://127.0.0.1:0");
        start.RedirectStandardOutput = true;
        using var lab = Process.Start(start)!;
        try
        {
            var address = Match.Empty;
            while (!address.Success)
            {
                string? line = await lab.StandardOutput.ReadLineAsync(Token).AsTask().WaitAsync(TimeSpan.FromMinutes(2), Token);
                address = Regex.Match(line ?? throw new InvalidOperationException("The lab ended."), @"http://\S+\?token=\S+");
            }
            using var browser = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(address.Value) };
            string page = await browser.GetStringAsync(address.Value, Token);
            using var script = await browser.GetAsync(Regex.Match(page, "<script[^>]* src=\"([^\"]+)\"").Groups[1].Value, Token);

            Assert.Equal("text/javascript", script.EnsureSuccessStatusCode().Content.Headers.ContentType?.MediaType);
            Assert.Equal(NotebookNames(Repository.File("notebooks")), NotebookNames(home["workspace"]));
        }
        finally
        {
            lab.Kill(entireProcessTree: true);
            await lab.WaitForExitAsync(CancellationToken.None);
        }
    }
}
