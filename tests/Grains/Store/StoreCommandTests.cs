using System.Diagnostics;
using System.Text.Json.Nodes;

namespace TrainNetLab.Grains.Tests;

/// <summary>The <c>run</c> command on a store that it cannot use.</summary>
public sealed class StoreCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_damaged_store_is_refused_and_with_no_cache_it_is_not_touched()
    {
        Directory.CreateDirectory(folder["data"]);
        string store = folder.Write($"data/{StoreFile.Name}", "no database");

        var refused = await Command.Run(Start());
        var bypassed = await Command.Run(Start("--no-cache"));

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("is damaged", refused.Error);
        Assert.Equal((0, ""), (bypassed.ExitCode, bypassed.Error));
        Assert.Contains(await FingerprintAsync(), bypassed.Output);
        Assert.Equal([store], Directory.GetFileSystemEntries(folder["data"]));
        Assert.Equal("no database", File.ReadAllText(store));
    }

    [Theory]
    [InlineData("--size 4096 --tmpfs DATA")]
    [InlineData("--ro-bind DATA DATA")]
    public async Task On_a_full_or_read_only_disk_with_no_store_yet_a_study_goes_on_with_one_warning(string mount)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The disk is a file system that bubblewrap mounts.");
        string data = Directory.CreateDirectory(folder["data"]).FullName;
        var lab = Start();
        var disk = mount.Split(' ').Select(word => word.Replace("DATA", data));
        var start = new ProcessStartInfo("bwrap", ["--dev-bind", "/", "/", .. disk, lab.FileName, .. lab.ArgumentList]);
        start.Environment["TRAINNETLAB_DATA"] = data;

        var run = await Command.Run(start);

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(await FingerprintAsync(), JsonNode.Parse(run.Output).Text("fingerprint"));
        Assert.StartsWith("warning: results are not being kept", Assert.Single(run.Error.Trim().Split('\n')));
    }

    private static async Task<string> FingerprintAsync() => (await Networks.Queue.RunAsync(3, TestLab.Cancellation)).Fingerprint;

    private ProcessStartInfo Start(params string[] more) => Command.LabStart(
        folder["data"], ["run", folder.Write("queue.yaml", Networks.QueueYaml), "--replications", "3", "--json", .. more]);
}
