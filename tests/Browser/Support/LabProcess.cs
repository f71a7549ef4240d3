using System.Diagnostics;
using System.Text.RegularExpressions;

namespace TrainNetLab.Browser.Tests;

/// <summary>A real <c>trainnetlab serve</c>, in a process of its own.</summary>
internal sealed partial class LabProcess : RunningLab
{
    private readonly string[] options;
    private Process? process;

    private LabProcess(string[] options) => this.options = options;

    public static async Task<LabProcess> Start(params string[] options)
    {
        var lab = new LabProcess(options);
        await lab.Launch();
        return lab;
    }

    /// <summary>Starts a lab whose workspace is a small file system that only the lab can see.</summary>
    public static async Task<LabProcess> StartOnSmallDisk(int bytes)
    {
        var lab = new LabProcess(["--reserves", "0"]);
        await lab.Launch("bwrap", "--dev-bind", "/", "/", "--size", $"{bytes}", "--tmpfs", Directory.CreateDirectory(lab[""]).FullName);
        return lab;
    }

    /// <summary>Starts the program, perhaps within another; after <see cref="Kill"/>, at the same address.</summary>
    public async Task Launch(params string[] wrapper)
    {
        var start = Command.LabStart(Folder["data"], ["serve", this[""], "--urls", Origin, .. options]);
        foreach (string word in wrapper.Reverse())
        {
            start.ArgumentList.Insert(0, start.FileName);
            start.FileName = word;
        }
        start.RedirectStandardOutput = true;
        process = Process.Start(start)!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMilliseconds(Stage.Patience));
        string greeting = "";
        while (!greeting.Contains("Ctrl+C", StringComparison.Ordinal))
        {
            greeting += await process.StandardOutput.ReadLineAsync(patience.Token)
                ?? throw new InvalidOperationException($"The lab ended before it was ready. {greeting}");
            greeting += '\n';
        }
        Printed = new Uri(Address().Match(greeting).Value);
        _ = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
    }

    /// <summary>Ends the lab as a service manager does.</summary>
    public async Task Terminate()
    {
        await Command.Run("sh", "-c", $"kill -TERM {process!.Id}");
        await process.WaitForExitAsync();
        await Kill();
    }

    public override async Task Kill()
    {
        using var running = process;
        process = null;
        running?.Kill(entireProcessTree: true);
        await (running?.WaitForExitAsync() ?? Task.CompletedTask);
    }

    [GeneratedRegex(@"http://\S+")]
    private static partial Regex Address();
}
