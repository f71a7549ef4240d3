using System.ComponentModel;
using System.Diagnostics;

namespace TrainNetLab.Host;

/// <summary>Encloses a kernel with bubblewrap: no network, no other process, and of the users' files one workspace alone.</summary>
internal sealed record Sandbox
{
    private const string WorkspaceInside = "/workspace";
    private const long ScratchBytes = 64_000_000;
    private const int OpenFiles = 2048;

    private static readonly string[] SystemFolders = ["/usr", "/bin", "/lib", "/lib64"];

    /// <summary>The resident memory of all the kernel's processes together.</summary>
    public long MemoryBytes { get; init; } = 2_000_000_000;

    /// <summary>The most processes and threads, which Linux counts alike.</summary>
    public int Processes { get; init; } = 256;

    /// <summary>The size to which a kernel may let its workspace grow.</summary>
    public long DiskBytes { get; init; } = 1_000_000_000;

    public string OverDisk =>
        $"The kernel was ended because the workspace grew past its limit of {new Size(DiskBytes)}. Delete some files.";

    private static IEnumerable<string> ReadOnlyFolders =>
        [.. SystemFolders.Where(Directory.Exists), KernelProcess.DotnetRoot, Path.GetDirectoryName(KernelProcess.Program)!];

    /// <summary>The name by which a sandboxed kernel knows a folder of its workspace.</summary>
    public static string Inside(string workspace, string folder) => Path.Combine(WorkspaceInside, Path.GetRelativePath(workspace, folder));

    /// <summary>Refuses a machine on which the sandbox does not work, or on which it would show one of these folders.</summary>
    public async Task CheckAsync(params string[] privateFolders)
    {
        if (!OperatingSystem.IsLinux())
            throw new InputException("A hosted lab needs Linux, for its sandbox. Leave out --hosted to run a lab for yourself.");
        foreach (string folder in privateFolders)
        {
            string real = RealPath(folder);
            if (ReadOnlyFolders.FirstOrDefault(shown => real.StartsWith(RealPath(shown), StringComparison.Ordinal)) is { } parent)
                throw new InputException($"{folder} lies in {parent}, which every cell can read. Choose a folder elsewhere.");
        }
        if (!ProcessTree.IsAvailable)
            throw new InputException("A hosted lab needs a Linux kernel built with CONFIG_PROC_CHILDREN, to watch its kernels' memory.");
        if (await TryAsync() is { } fault)
        {
            throw new InputException("A hosted lab needs its sandbox, which does not work here. Install bubblewrap 0.8 or later and "
                + $"util-linux, and allow this user to make user namespaces. {fault}");
        }
    }

    public ProcessStartInfo Enclose(IEnumerable<string> command, string workspace)
    {
        var start = new ProcessStartInfo("bwrap",
        [
            "--unshare-all", "--unshare-user", "--disable-userns", "--die-with-parent", "--new-session", "--cap-drop", "ALL",
            "--hostname", "lab", "--clearenv",
            .. Variables().SelectMany(variable => new[] { "--setenv", variable.Name, variable.Value }),
            "--proc", "/proc", "--dev", "/dev",
            "--size", $"{ScratchBytes}", "--tmpfs", "/tmp", "--size", $"{ScratchBytes}", "--tmpfs", "/dev/shm",
            .. ReadOnlyFolders.SelectMany(folder => new[] { "--ro-bind", folder, folder }),
            "--bind", Path.GetFullPath(workspace), WorkspaceInside, "--chdir", WorkspaceInside,
            // Both are file systems in memory, with no size of their own.
            "--remount-ro", "/dev", "--remount-ro", "/",
            // The watch ends a kernel at its limit and says why; twice as many processes is the wall for a burst between two looks.
            "prlimit", $"--nproc={2 * Processes}", $"--fsize={DiskBytes}", $"--nofile={OpenFiles}", "--core=0", "--",
            .. command,
        ]);
        // bubblewrap's own process is visible inside, and its environment with it.
        start.Environment.Clear();
        return start;
    }

    private static string RealPath(string path)
    {
        var folder = new DirectoryInfo(path);
        if (folder.Parent is null)
            return folder.FullName;
        var here = new DirectoryInfo(RealPath(folder.Parent.FullName) + folder.Name);
        return here.LinkTarget is null ? here.FullName + '/' : RealPath(here.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private (string Name, string Value)[] Variables() =>
    [
        ("PATH", "/usr/bin:/bin"),
        ("HOME", "/tmp"),
        ("DOTNET_EnableDiagnostics", "0"),
        // The runtime would otherwise count the cores to which its user happens to be confined at its start.
        ("DOTNET_PROCESSOR_COUNT", $"{Environment.ProcessorCount}"),
        // A cell that fills the managed heap gets an exception, and keeps its variables.
        ("DOTNET_GCHeapHardLimit", $"{MemoryBytes * 3 / 4:X}"),
        // Otherwise the runtime maps its code from a file in memory, which the limit on a file's size would cut short.
        ("DOTNET_EnableWriteXorExecute", "0"),
    ];

    private async Task<string?> TryAsync()
    {
        var empty = Directory.CreateTempSubdirectory("trainnetlab-");
        try
        {
            var start = Enclose(["true"], empty.FullName);
            start.RedirectStandardError = true;
            using var trial = await ParentThread.StartAsync(start);
            string error = await trial.StandardError.ReadToEndAsync();
            await trial.WaitForExitAsync();
            return trial.ExitCode == 0 ? null : error.Trim();
        }
        catch (Win32Exception)
        {
            return "There is no program bwrap.";
        }
        finally
        {
            empty.Delete();
        }
    }
}
