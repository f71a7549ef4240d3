using System.Net;
using static TrainNetLab.Grains.Tests.TestLab;

namespace TrainNetLab.Grains.Tests;

/// <summary>Workers, each a real process, that come, go and die in the middle of a study.</summary>
public sealed class WorkerTests
{
    private const string Joined = @"Joined the lab with 1 core, at (\S+)\.";

    [Fact]
    public async Task A_study_on_two_workers_has_one_machines_fingerprint_and_one_that_is_killed_loses_no_run_and_counts_none_twice()
    {
        using var cluster = await TestCluster.StartAsync();
        Daemon doomed = cluster.StartWorker(), survivor = cluster.StartWorker();
        await using var lab = await cluster.StartLabAsync(Cancellation, singleRuns: false);
        string address = await doomed.SaysAsync(Joined);
        await Until(() => lab.Workers().Count(worker => worker is { IsLab: false, State: WorkerState.Ready }) == 2);

        var shared = await RunAsync(lab.Runner, Networks.Queue, 20);
        Assert.Equal((await Networks.Queue.RunAsync(20, Cancellation)).Fingerprint, shared.Fingerprint);
        Assert.All(lab.Workers(), worker => Assert.Equal(!worker.IsLab, worker.Completed > 0));
        Assert.Equal(20, lab.Workers().Sum(worker => worker.Completed));

        await using var study = new PacedStudy(lab, Networks.Queue with { Seed = 2 }, 600);
        await study.ReadUntilAsync(() => study.Read > 5 && lab.Workers().Any(worker => worker.Name.Contains(address) && worker.Busy > 0));
        doomed.Kill();
        await study.FinishAsync();

        Assert.Equal((StudyState.Done, 600, 0), lab.Studies(null).Select(row => (row.State, row.Done, row.Cached)).First());
        Assert.DoesNotContain(lab.Workers(), worker => worker.Name.Contains(address) && worker.Busy > 0);
        Assert.Equal(0, await survivor.TerminateAsync());
    }

    [Fact]
    public async Task A_worker_joins_in_mid_study_and_another_leaves_in_good_order()
    {
        using var cluster = await TestCluster.StartAsync();
        var early = cluster.StartWorker("--urls", "http://127.0.0.1:0");
        using var http = new HttpClient { BaseAddress = new Uri(await early.SaysAsync(@"Health and metrics: (\S+)")) };
        await early.SaysAsync("Waiting for a lab");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await http.GetAsync("/health", Cancellation)).StatusCode);

        await using var lab = await cluster.StartLabAsync(Cancellation);
        await using var study = new PacedStudy(lab, Networks.Queue, 120);
        await study.ReadUntilAsync(() => study.Read == 5);
        Assert.Equal("Healthy", await http.GetStringAsync("/health", Cancellation));
        Assert.Matches(@"trainnetlab_engine_time_seconds_total\S* \d", await http.GetStringAsync("/metrics", Cancellation));

        string late = await cluster.StartWorker().SaysAsync(Joined);
        await Until(() => lab.Workers().Count == 3);
        await study.ReadUntilAsync(() => study.Read == 40);
        var leaving = early.TerminateAsync();
        await study.FinishAsync();

        Assert.Equal(0, await leaving);
        await Until(() => lab.Workers().Count == 2);
        Assert.Contains(late, lab.Workers()[1].Name);
        Assert.Equal(120, lab.Studies(null)[0].Done);
    }
}
