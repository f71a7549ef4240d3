using System.Diagnostics;
using StreamJsonRpc;

namespace TrainNetLab.Host;

/// <summary>The lab's hold on one engine process.</summary>
internal sealed class EngineProcess : IDisposable
{
    private const int KilledExitCode = 128 + 9;

    private readonly Process process;
    private readonly JsonRpc rpc;

    public EngineProcess(long memoryBytes)
    {
        string[] command = [.. KernelProcess.Self, EngineCommand.Name];
        var start = new ProcessStartInfo(command[0], command[1..]);
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        // As in a kernel, a quarter is left for the runtime itself.
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{memoryBytes * 3 / 4:X}";
        start.Environment["DOTNET_gcConcurrent"] = "0";
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        process = Process.Start(start)!;
        (MemoryBytes, Id) = (memoryBytes, process.Id);
        OfferToOomKiller();
        rpc = KernelPipe.Connect(process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
        rpc.StartListening();
    }

    public int Id { get; }

    /// <summary>Its limit.</summary>
    public long MemoryBytes { get; }

    /// <summary>The hash of the experiment that it has unpacked, if any.</summary>
    public string? Experiment { get; set; }

    public bool IsAlive => !rpc.Completion.IsCompleted;

    public long ResidentBytes
    {
        get
        {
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

    /// <summary>
    /// Throws an <see cref="InsufficientMemoryException"/> if the process passes its limit, and an <see cref="IOException"/> if
    /// it fails in any other way. After any exception it is of no more use.
    /// </summary>
    public async Task<T> CallAsync<T>(string method, object argument, CancellationToken cancellation)
    {
        try
        {
            return await rpc.InvokeAsync<T>(method, argument).WaitAsync(cancellation);
        }
        catch (RemoteInvocationException e)
        {
            throw new IOException(e.Message, e);
        }
        catch (Exception e) when (!cancellation.IsCancellationRequested)
        {
            await Task.WhenAny(process.WaitForExitAsync(cancellation).WaitAsync(TimeSpan.FromSeconds(10), cancellation));
            throw (process.HasExited ? process.ExitCode : (int?)null) switch
            {
                EngineCommand.OutOfMemoryExitCode => new InsufficientMemoryException(
                    $"needs more than the {new Size(MemoryBytes)} of memory that this lab allows"),
                KilledExitCode => new InsufficientMemoryException("was killed, perhaps because the machine ran out of memory"),
                var code => new IOException(code is null ? e.Message : $"The engine's process ended with exit code {code}.", e),
            };
        }
    }

    public void Dispose()
    {
        process.Kill();
        rpc.Dispose();
        process.Dispose();
    }

    /// <summary>If the machine runs out of memory, Linux then kills this process and not the lab.</summary>
    private void OfferToOomKiller()
    {
        try
        {
            if (OperatingSystem.IsLinux())
                File.WriteAllText($"/proc/{Id}/oom_score_adj", "1000");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Its own limit still holds.
        }
    }
}
