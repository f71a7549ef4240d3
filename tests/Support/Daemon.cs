using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace TrainNetLab.Testing;

/// <summary>A real process that runs until its test or benchmark stops it.</summary>
internal sealed class Daemon : IDisposable
{
    /// <summary>Enough for a loaded machine.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly ConcurrentQueue<string> lines = new();
    private readonly Process process;

    public Daemon(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Output => string.Join('\n', lines);

    /// <summary>A port on loopback at which nothing listens.</summary>
    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>Waits for the process to print something, and returns the pattern's first group.</summary>
    public async Task<string> SaysAsync(string pattern)
    {
        var waited = Stopwatch.StartNew();
        while (!Regex.IsMatch(Output, pattern) && !process.HasExited && waited.Elapsed < Patience)
            await Task.Delay(10);
        if (process.HasExited)
            await process.WaitForExitAsync();
        return Regex.Match(Output, pattern) is { Success: true } match
            ? match.Groups[1].Value
            : throw new InvalidOperationException($"{process.StartInfo.FileName} did not say \"{pattern}\":\n{Output}");
    }

    /// <summary>Asks the process to stop, as a service manager does, and returns its exit code.</summary>
    public async Task<int> TerminateAsync()
    {
        await Command.Run("sh", "-c", $"kill -TERM {process.Id}");
        await process.WaitForExitAsync().WaitAsync(Patience);
        return process.ExitCode;
    }

    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
