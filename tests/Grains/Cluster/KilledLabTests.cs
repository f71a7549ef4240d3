using System.Text.Json.Nodes;
using static TrainNetLab.Grains.Tests.TestLab;

namespace TrainNetLab.Grains.Tests;

/// <summary>A real <c>serve</c> and a real <c>worker</c>, with the study in a notebook's cell.</summary>
public sealed class KilledLabTests
{
    private const int Runs = 1_000;

    [Fact]
    public async Task A_lab_that_is_killed_and_restarted_finishes_its_study_on_the_same_worker_and_repeats_no_finished_run()
    {
        using var cluster = await TestCluster.StartAsync();
        var worker = cluster.StartWorker();
        var (killed, before) = await ServeAsync(cluster);
        string cell = $"(await Lab.Run(Scenario.Parse(@\"{Networks.QueueYaml}\"), replications: {Runs})).Fingerprint";
        await using var doomedTab = await before.NewNotebookAsync("study.ipynb", cell);
        await doomedTab.StartAsync("c0");
        int seen = 0;
        await Until(async () => (seen = (int?)(await StudyAsync(before))?["done"] ?? 0) >= 10);
        killed.Kill();
        before.Dispose();

        long stored = Sql.Run(cluster.Data, "SELECT sum(count) FROM runs");
        Assert.InRange(stored, seen, Runs - 1);

        var (restarted, after) = await ServeAsync(cluster);
        await Until(async () => (await StudyAsync(after)).Text("state") == "done");
        await using var tab = await after.OpenAsync("study.ipynb");
        Assert.Contains((await Networks.Queue.RunAsync(Runs, Cancellation)).Fingerprint, await tab.RunAsync("c0"));

        var page = await after.GetAsync("/api/studies");
        var rows = page["studies"]!.AsArray().Select(study => ((bool)study!["resumed"]!, (long)study["cached"]!));
        Assert.Equal([(false, Runs), (true, stored)], rows);
        Assert.Equal(Runs - stored, (long)page["workers"]![1]!["completed"]!);
        Assert.Equal("Healthy", (await after.TryAsync("GET", "/health")).Text);
        Assert.Matches($@"runs_total\S*outcome=""computed""\S* {Runs - stored}\b", (await after.TryAsync("GET", "/metrics")).Text);
        after.Dispose();
        Assert.Equal((0, 0), (await worker.TerminateAsync(), await restarted.TerminateAsync()));
    }

    private static async Task<(Daemon, LabClient)> ServeAsync(TestCluster cluster)
    {
        var lab = cluster.Start(["serve", cluster.Data["work"], "--urls", "http://127.0.0.1:0", "--token", "secret", "--cores", "0"]);
        return (lab, await LabClient.WithTokenAsync(new Uri(await lab.SaysAsync(@"Open (\S+)\?token")), "secret"));
    }

    private static async Task<JsonNode?> StudyAsync(LabClient client) =>
        (await client.GetAsync("/api/studies"))["studies"]!.AsArray().FirstOrDefault();
}
