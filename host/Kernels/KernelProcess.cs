using System.Diagnostics;
using System.Runtime.InteropServices;

namespace TrainNetLab.Host;

/// <summary>A kernel's operating-system process, from its start to the reason for its end.</summary>
internal sealed class KernelProcess
{
    private const int KilledBySignal = 128;
    private const int SigKill = 9;
    private const int SigFileSize = 25;

    private readonly Process process;
    private readonly Sandbox? sandbox;
    private string? killedFor;
    private volatile string lastWords = "";

    private KernelProcess(Process process, Sandbox? sandbox)
    {
        (this.process, this.sandbox, Id) = (process, sandbox, process.Id);
        Exited = WatchAsync();
    }

    /// <summary>The folder of the .NET installation that runs this program.</summary>
    public static string DotnetRoot { get; } = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());

    public static string Program { get; } = typeof(KernelProcess).Assembly.Location;

    /// <summary>The command line that starts this program again.</summary>
    public static string[] Self => [Path.Combine(DotnetRoot, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"), Program];

    public int Id { get; }

    public Stream Input => process.StandardInput.BaseStream;

    public Stream Output => process.StandardOutput.BaseStream;

    /// <summary>Completes with a sentence that says why the process ended.</summary>
    public Task<string> Exited { get; }

    public long MemoryBytes
    {
        get
        {
            if (sandbox is not null)
                return ProcessTree.Measure(Id).MemoryBytes;
            try
            {
                process.Refresh();
                return process.WorkingSet64;
            }
            catch (InvalidOperationException)
            {
                return 0;
            }
        }
    }

    public static async Task<KernelProcess> StartAsync(Sandbox? sandbox, string workspace, bool profiled)
    {
        string[] command = profiled ? [.. Self, KernelCommand.Name, KernelCommand.ProfiledFlag] : [.. Self, KernelCommand.Name];
        var start = sandbox?.Enclose([.. command, KernelCommand.SandboxedFlag], workspace) ?? new(command[0], command[1..]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        var kernel = new KernelProcess(sandbox is null ? Process.Start(start)! : await ParentThread.StartAsync(start), sandbox);
        if (sandbox is not null)
            _ = SandboxWatch.RunAsync(sandbox, workspace, kernel);
        return kernel;
    }

    public void Kill(string reason)
    {
        if (Exited.IsCompleted)
            return;
        Interlocked.CompareExchange(ref killedFor, reason, null);
        try
        {
            // A sandbox's processes all die with its first.
            process.Kill(entireProcessTree: sandbox is null);
        }
        catch (AggregateException)
        {
            // A child that cannot be killed does not save the kernel itself.
        }
    }

    private async Task<string> WatchAsync()
    {
        var reading = ReadErrorsAsync();
        await process.WaitForExitAsync();
        // A child of the kernel may hold the stream open for much longer.
        await Task.WhenAny(reading, Task.Delay(killedFor is null ? 1000 : 0));
        return killedFor ?? process.ExitCode switch
        {
            _ when lastWords.StartsWith("Stack overflow", StringComparison.Ordinal) =>
                "The kernel ran out of stack, as it does when a method calls itself without end.",
            KilledBySignal + SigKill => "The kernel was killed from outside, perhaps because the machine ran out of memory.",
            KilledBySignal + SigFileSize when sandbox is not null => sandbox.OverDisk,
            var code => $"The kernel ended with exit code {code}. {lastWords}".TrimEnd(),
        };
    }

    /// <summary>Keeps the line in which the runtime or bubblewrap says why it gave up, and drains the rest.</summary>
    private async Task ReadErrorsAsync()
    {
        string[] fatal =
            ["Stack overflow", "Unhandled exception", "Out of memory", "Process terminated", "Fatal error", "bwrap:", "prlimit:"];
        char[] buffer = new char[4096];
        while (await process.StandardError.ReadAsync(buffer) is > 0 and var length)
        {
            lastWords = new string(buffer, 0, length).Split('\n', StringSplitOptions.TrimEntries)
                .FirstOrDefault(line => fatal.Any(start => line.StartsWith(start, StringComparison.Ordinal)), lastWords);
        }
    }
}
