using System.Diagnostics;
using System.IO.Compression;
using System.Reflection;
using TrainNetLab.Packages.Tests;

[assembly: AssemblyFixture(typeof(Feed))]

namespace TrainNetLab.Packages.Tests;

/// <summary>The packages that <c>dotnet pack</c> makes, and the published program, in a folder outside the checkout.</summary>
public sealed class Feed : IAsyncLifetime
{
    private static readonly Assembly Tests = typeof(Feed).Assembly;

    private readonly TempFolder folder = new();

    public static string Version { get; } = Tests.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public string Packages => folder["packages"];

    public string Published => folder["published"];

    /// <summary>A package cache of the tests' own, which cannot hold an older build of the same version.</summary>
    public Dictionary<string, string> Environment => new() { ["NUGET_PACKAGES"] = folder["cache"] };

    public async ValueTask InitializeAsync()
    {
        string configuration = Tests.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        await RunAsync(Repository.Root, null, "pack", "-c", configuration, "-o", Packages, "--disable-build-servers");
        await RunAsync(Repository.Root, null, "publish", "host", "-c", configuration, "-o", Published, "--disable-build-servers");
        LendSkia();
    }

    public ValueTask DisposeAsync()
    {
        folder.Dispose();
        return ValueTask.CompletedTask;
    }

    public ZipArchive Open(string id) => ZipFile.OpenRead(Path.Combine(Packages, $"{id}.{Version}.nupkg"));

    /// <summary>Runs <c>dotnet</c> as a user of the packages, and returns what it printed. It must succeed.</summary>
    public Task<string> DotnetAsync(string workingFolder, params string[] arguments) => RunAsync(workingFolder, Environment, arguments);

    /// <summary>Links Skia's packages into the tests' cache, which spares unpacking their 700 MB again.</summary>
    private void LendSkia()
    {
        string home = System.Environment.GetFolderPath(System.Environment.SpecialFolder.UserProfile);
        DirectoryInfo restored = new(System.Environment.GetEnvironmentVariable("NUGET_PACKAGES") ?? $"{home}/.nuget/packages");
        Directory.CreateDirectory(folder["cache"]);
        foreach (var package in restored.Exists && !OperatingSystem.IsWindows() ? restored.GetDirectories("skiasharp*") : [])
            Directory.CreateSymbolicLink(folder[$"cache/{package.Name}"], package.FullName);
    }

    private static async Task<string> RunAsync(string workingFolder, Dictionary<string, string>? environment, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = workingFolder };
        foreach (var (name, value) in environment ?? [])
            start.Environment[name] = value;
        var run = await Command.Run(start);
        return run.ExitCode == 0
            ? run.Output
            : throw new InvalidOperationException($"dotnet {arguments[0]} failed.\n{run.Output}{run.Error}");
    }
}
