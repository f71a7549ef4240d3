using static TrainNetLab.Grains.Tests.TestLab;

namespace TrainNetLab.Grains.Tests;

/// <summary>Studies whose runs are short enough to go in batches.</summary>
public sealed class BatchTests : IAsyncLifetime
{
    private readonly TempFolder data = new();
    private readonly List<string> warnings = [];
    private EmbeddedLab lab = null!;

    public async ValueTask InitializeAsync() =>
        lab = await EmbeddedLab.StartAsync(Options(data.Path) with { SingleRuns = false, Log = warnings.Add }, Cancellation);

    public async ValueTask DisposeAsync()
    {
        await lab.DisposeAsync();
        data.Dispose();
    }

    [Fact]
    public async Task Shorter_longer_and_simultaneous_studies_reuse_each_run_wherever_batches_were_cut()
    {
        var dice = new Dice();
        await RunAsync(lab.Runner, dice, 1_000);
        Assert.InRange(Sql.Run(data, "SELECT count(*) FROM runs"), 2, 200);

        int[] sizes = [1, 137, 999, 2_000, 2_345];
        var results = await Task.WhenAll(sizes.Select(size => RunAsync(lab.RunnerFor($"{size}"), dice, size)));
        var middle = await lab.Runner.RunAsync(new("middle", [new(dice, 301, 555)]), Cancellation).SelectMany(batch => batch.Runs)
            .Select(run => BitConverter.ToDouble(run.Data)).ToListAsync(Cancellation);

        Assert.Equal(Enumerable.Range(0, 2_345), dice.Cup.Started.Order());
        double[] truth = [.. Enumerable.Range(0, 2_345).Select(run => new RandomSource(1, run, "dice").Uniform())];
        Assert.All(sizes.Zip(results), study => Assert.Equal(truth[..study.First], study.Second.Draw.Values));
        Assert.Equal(truth[301..856], middle);
        Assert.Equal((999, 999), lab.Studies("999").Select(row => (row.Done, row.Cached)).Single());
    }

    [Fact]
    public async Task A_run_that_fails_in_mid_batch_is_named_and_those_before_it_are_kept()
    {
        var dice = new Dice { FailsAt = 700 };
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => RunAsync(lab.Runner, dice, 3_000));
        await RunAsync(lab.Runner, dice, 700);

        Assert.StartsWith("Replication 700 of", error.Message);
        Assert.Equal(700, lab.Studies(null)[0].Cached);
    }

    [Fact]
    public async Task What_an_owner_keeps_under_the_name_of_a_labs_run_is_given_to_no_study_and_no_other_owner()
    {
        var dice = new Dice();
        var key = new BatchKey(Options(data.Path).Catalog.HashOf(ExperimentCatalog.Pack(dice)), 0, 1);
        await lab.RunnerFor("eve").OwnRuns.AddAsync(key, new BatchOutput([new RunOutput(BitConverter.GetBytes(7.0), 0)]));

        Assert.Equal(key, await lab.RunnerFor("eve").OwnRuns.NextAsync(key.Experiment, 0));
        Assert.Null(await lab.RunnerFor("ada").OwnRuns.FindAsync(key));
        Assert.InRange((await RunAsync(lab.RunnerFor("eve"), dice, 1)).Draw.Mean, 0, 1);
    }

    [Fact]
    public async Task Runs_of_a_users_code_are_not_kept_if_what_it_reads_changes_during_the_study()
    {
        int bytes = 100;
        var scenario = Networks.Queue with { Duration = 1.Milliseconds() };
        scenario = scenario.WithProcess("a", node =>
        {
            node.Send("f", bytes.Bytes());
            return [];
        });
        var runs = new StudyContext(lab.Runner).RunAsync(new("own", [new(scenario, 0, 5)]));
        bytes = 200;
        await runs.CountAsync(Cancellation);
        Assert.Equal(0, Sql.Run(data, "SELECT count(*) FROM runs"));

        await RunAsync(lab.Runner, scenario, 5);
        Assert.Equal(5, Sql.Run(data, "SELECT sum(count) FROM runs"));
    }

    [Fact]
    public async Task A_batch_whose_file_is_damaged_cut_short_or_gone_is_computed_again()
    {
        var dice = new Dice { Bytes = 80_000 };
        var sound = await RunAsync(lab.Runner, dice, 150);
        string[] files = Directory.GetFiles(data[BatchFiles.FolderName]);
        byte[] flipped = File.ReadAllBytes(files[0]);
        flipped[^100] ^= 1;
        File.WriteAllBytes(files[0], flipped);
        File.WriteAllBytes(files[1], File.ReadAllBytes(files[1])[..1_000]);
        File.Delete(files[2]);

        Assert.Equal(sound.Fingerprint, (await RunAsync(lab.Runner, dice, 150)).Fingerprint);
        Assert.InRange(lab.Studies(null)[0].Cached, 1, 147);
        Assert.Contains("damaged run", Assert.Single(warnings));
        await RunAsync(lab.Runner, dice, 150);
        Assert.Equal(150, lab.Studies(null)[0].Cached);
    }
}
