using System.Diagnostics;
using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using TrainNetLab.Grains;
using TrainNetLab.Host.Tests.Service;

namespace TrainNetLab.Host.Tests;

/// <summary>One user's memory and threads, and what the others notice of them.</summary>
public sealed class AllowanceTests
{
    private static readonly Scenario Pair = Scenario.Parse(Samples.Network);

    public AllowanceTests() => HostedLab.SkipUnlessLinux();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_study_or_a_check_that_outgrows_its_memory_ends_alone_with_the_reason_and_is_not_retried()
    {
        var small = new Sandbox { MemoryBytes = 60_000_000 };
        await using var hosted = new HostedLab { Changes = options => options with { Sandbox = small } };
        await hosted.InitializeAsync();
        var lab = hosted.Server.Services.GetRequiredService<EmbeddedLab>();
        // Millions of frames are on one long cable at once.
        var hungry = Scenario.Parse("""
            format: 1
            duration: 4 s
            nodes: [{ name: a }, { name: b }, { name: s, kind: switch }]
            links: [{ from: a, to: s, rate: 1 Gbps, delay: 10 s }, { from: s, to: b, rate: 1 Gbps }]
            flows: [{ name: f, from: a, to: b, frame: 64 B, period: 1 us }]
            """);

        var beside = RunAsync("ada", Pair, 200);
        var error = await Assert.ThrowsAsync<InputException>(() => RunAsync("ada", hungry, 1));
        var marks = await hosted.Administrator.PostAsync(
            "/api/files/diagnostics", new { code = "format: 1\ntrain: { wagons: 100 }" });

        Assert.StartsWith("A run needs more than the 60 MB of memory that this lab allows.", error.Message);
        Assert.Equal(error.Message, Assert.Single(lab.Studies("ada"), study => study.State == StudyState.Failed).Error);
        Assert.Contains("needs more than the 60 MB", Assert.Single(marks.Texts("message")));
        Assert.Equal((await Pair.RunAsync(200, Cancellation)).Fingerprint, (await beside)[0].Fingerprint);
        Assert.DoesNotMatch("outcome=\"(failed|lost)\"", (await hosted.Administrator.TryAsync("GET", "/metrics")).Text);
        var typo = await hosted.Administrator.PostAsync(
            "/api/files/diagnostics", new { code = "format: 1\ntrain: { wagonz: 2 }" });
        Assert.Contains("wagons", Assert.Single(typo.Texts("message")));

        Task<Study<ScenarioResult>> RunAsync(string owner, Scenario scenario, int replications) =>
            Study.RunAsync(new StudyContext(lab.RunnerFor(owner)) { Cancellation = Cancellation }, [scenario], replications);
    }

    [Fact]
    public async Task A_kernel_with_many_busy_threads_leaves_cores_to_another_users_study_and_gets_them_back_afterwards()
    {
        Assert.SkipWhen(Environment.ProcessorCount < 2, "One core cannot be divided.");
        await using var hosted = new HostedLab();
        await hosted.InitializeAsync();
        var lab = hosted.Server.Services.GetRequiredService<EmbeddedLab>();
        await using var tab = await hosted.Administrator.NewNotebookAsync("spin.ipynb", """
            for (int i = 0; i < Environment.ProcessorCount + 1; i++)
                new System.Threading.Thread(() => { while (true) { } }) { IsBackground = true }.Start();
            """);
        await tab.RunAsync("c0");
        int kernel = Assert.Single(hosted.Server.Services.GetRequiredService<KernelPool>().Processes()).Process;
        using var own = Process.GetCurrentProcess();
        int all = CoresOf(own.Id);

        using var stop = new CancellationTokenSource();
        var context = new StudyContext(lab.RunnerFor("modest")) { Cancellation = stop.Token };
        var study = Study.RunAsync(context, [Pair with { Duration = 2_000_000.Seconds() }], 1);
        await Samples.EventuallyAsync(() => Task.FromResult(KernelsCores().All(cores => cores == all - 1)));
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => study);
        await Samples.EventuallyAsync(() => Task.FromResult(KernelsCores().All(cores => cores == all)));

        List<int> KernelsCores() =>
            [.. ProcessTree.ThreadsOf(kernel).Where(thread => thread.IsRunnable)
                .Select(thread => CoresOf(thread.Id)).DefaultIfEmpty()];
    }

    /// <summary>How many cores Linux lets a thread use.</summary>
    private static int CoresOf(int thread)
    {
        try
        {
            string mask = File.ReadLines($"/proc/{thread}/status")
                .First(line => line.StartsWith("Cpus_allowed:", StringComparison.Ordinal));
            return mask.Split('\t')[1].Split(',').Sum(word => (int)uint.PopCount(uint.Parse(word, NumberStyles.HexNumber, null)));
        }
        catch (IOException)
        {
            return 0;
        }
    }
}
