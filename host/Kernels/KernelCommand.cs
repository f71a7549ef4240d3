using System.CommandLine;

namespace TrainNetLab.Host;

/// <summary>The kernel process: runs one notebook's cells for the host at the other end of its standard streams.</summary>
internal static class KernelCommand
{
    public const string Name = "kernel";
    public const string SandboxedFlag = "--sandboxed";

    /// <summary>The kernel is to run one notebook through, at once.</summary>
    public const string ProfiledFlag = "--profiled";

    /// <summary>Threads beyond one a core, so that Stop and completion are heard while a cell keeps every core busy.</summary>
    private const int SpareThreads = 8;

    public static Command Create()
    {
        var sandboxed = new Option<bool>(SandboxedFlag);
        var profiled = new Option<bool>(ProfiledFlag);
        var command = new Command(Name, "Runs a notebook's cells for the lab that started it.") { sandboxed, profiled };
        command.Hidden = true;
        command.SetAction((parsed, cancellation) => ServeAsync(parsed.GetValue(sandboxed), parsed.GetValue(profiled), cancellation));
        return command;
    }

    private static async Task ServeAsync(bool sandboxed, bool profiled, CancellationToken cancellation)
    {
        FileHooks.UnpackHelper();
        using var profile = profiled ? StartupProfile.Start(Name) : null;
        var (send, receive) = StandardStreams.Take();
        ThreadPool.SetMinThreads(Environment.ProcessorCount + SpareThreads, 1);
        var loading = Task.Run(() => CellRunner.StartAsync(sandboxed), cancellation);
        _ = Task.Run(FileHooks.TryInstall, cancellation);

        using var host = KernelPipe.Connect(send, receive);
        var studies = new PipeRunner(host);
        host.AddLocalRpcMethod(nameof(studies.DeliverAsync), studies.DeliverAsync);
        host.AddLocalRpcMethod(KernelClient.SaveProfileMethod, () => profile?.Dispose());
        host.AddLocalRpcTarget(new KernelService(loading, host, studies));
        host.AddLocalRpcTarget(new TopologyService(studies));
        host.StartListening();
        await host.Completion.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        // Returning would wait for any thread that a cell left running.
        Environment.Exit(CommandLine.Success);
    }
}
