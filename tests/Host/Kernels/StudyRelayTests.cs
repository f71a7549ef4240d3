using System.Runtime.CompilerServices;

namespace TrainNetLab.Host.Tests;

public class StudyRelayTests
{
    private static readonly Scenario Pair = Scenario.Parse(ScenarioCellTests.Pair);

    [Fact]
    public async Task A_cells_study_runs_in_the_host_gives_the_librarys_fingerprint_and_stops_with_the_cell()
    {
        var runner = new WatchedRunner();
        await using var kernel = await TestKernel.StartAsync(runner: runner);
        kernel.Client.StopGrace = TimeSpan.FromMinutes(1);
        await kernel.RunAsync(ScenarioCellTests.Pair);

        var study = await kernel.RunAsync("var result = await Lab.Run(pair, replications: 40);");

        var local = await Pair.RunAsync(40, TestContext.Current.CancellationToken);
        Assert.Equal([new RecordedResult(nameof(ScenarioResult), local.Fingerprint)], study.Outcome.Results);
        Assert.StartsWith("40 runs in", study.Text);
        Assert.Equal(40, (await runner.Started.Task).Runs);

        (runner.Started, runner.Ended) = (new(), new());
        using var stop = new CancellationTokenSource();
        var endless = RanCell.RunAsync(
            kernel.Client, "await Lab.Run(pair with { Duration = 10_000.Seconds() }, replications: 100)", null, stop.Token);
        await runner.Started.Task;
        await stop.CancelAsync();

        Assert.Equal(CellStatus.Stopped, (await endless).Status);
        await runner.Ended.Task.WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
        Assert.Equal(local.Fingerprint, (await kernel.RunAsync("result.Fingerprint")).Text);
    }

    [Fact]
    public async Task A_study_ends_with_its_kernel()
    {
        var runner = new WatchedRunner();
        await using var kernel = await TestKernel.StartAsync(runner: runner);
        await kernel.RunAsync(ScenarioCellTests.Pair);
        var endless = kernel.RunAsync("await Lab.Run(pair with { Duration = 10_000.Seconds() }, replications: 100)");
        await runner.Started.Task;

        kernel.Client.Kill("The test ended it.");

        Assert.EndsWith("The test ended it. The variables were lost.", (await endless).Text);
        await runner.Ended.Task.WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
    }

    [Theory]
    [InlineData("Scenario", 0, int.MaxValue, "A study must have 1 to")]
    [InlineData("Scenario", -1, 1, "A study must have 1 to")]
    [InlineData("Process", 0, 1, "There is no experiment \"Process\"")]
    public async Task The_host_checks_a_study_again(string kind, int first, int count, string message)
    {
        using var unused = KernelPipe.Connect(Stream.Null, Stream.Null);
        var batch = new PackedBatch(ExperimentCatalog.Pack(Pair) with { Kind = kind }, first, count);

        var failure = await new StudyRelay(unused).RunStudyAsync(new PackedStudy(1, "", [batch]), TestContext.Current.CancellationToken);

        Assert.StartsWith(message, failure?.Message);
    }

    private sealed class WatchedRunner : IStudyRunner
    {
        public TaskCompletionSource<StudyRequest> Started { get; set; } = new();

        public TaskCompletionSource Ended { get; set; } = new();

        public async IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, [EnumeratorCancellation] CancellationToken cancellation)
        {
            Started.SetResult(study);
            try
            {
                await foreach (var run in new LocalRunner(threads: 1).RunAsync(study, cancellation))
                    yield return run;
            }
            finally
            {
                Ended.SetResult();
            }
        }
    }
}
