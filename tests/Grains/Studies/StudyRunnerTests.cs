using static TrainNetLab.Grains.Tests.TestLab;

namespace TrainNetLab.Grains.Tests;

public sealed class StudyRunnerTests(TestLab fixture) : IClassFixture<TestLab>
{
    private readonly EmbeddedLab lab = fixture.Lab;

    [Fact]
    public async Task A_repeat_computes_nothing_and_a_longer_study_only_what_is_new()
    {
        var dice = new Dice();
        var first = await RunAsync(lab.Runner, dice, 40);
        var repeat = await RunAsync(lab.Runner, dice, 40);
        await RunAsync(lab.Runner, dice, 50);

        Assert.Equal(first.Fingerprint, repeat.Fingerprint);
        Assert.Equal(Enumerable.Range(0, 50), dice.Cup.Started.Order());
        Assert.Equal([40L, 40, 0], lab.Studies("").Where(study => study.Title == dice.Name).Select(study => study.Cached));
    }

    [Fact]
    public async Task Without_the_cache_runs_are_neither_read_nor_kept()
    {
        var dice = new Dice();
        await RunAsync(lab.Runner, dice, 3, useCache: false);
        await RunAsync(lab.Runner, dice, 3);
        await RunAsync(lab.Runner, dice, 3, useCache: false);

        Assert.Equal(9, dice.Cup.Started.Count);
    }

    [Fact]
    public async Task Two_studies_that_want_the_same_runs_compute_them_once()
    {
        var dice = new Dice { HeldAfter = 0 };
        var both = Task.WhenAll(RunAsync(lab.RunnerFor("ada"), dice, 30), RunAsync(lab.RunnerFor("bo"), dice, 30));
        await Until(() => dice.Cup.Held >= 2);
        dice.Cup.Lift();

        var results = await both;
        Assert.Equal(results[0].Fingerprint, results[1].Fingerprint);
        Assert.Equal(30, dice.Cup.Started.Count);
    }

    [Fact]
    public async Task With_more_long_runs_than_cores_none_times_out_and_status_is_still_answered()
    {
        using var data = new TempFolder();
        var patience = TimeSpan.FromSeconds(4);
        await using var hasty = await EmbeddedLab.StartAsync(Options(data.Path) with { CallTimeout = patience }, Cancellation);
        var dice = new Dice { HeldAfter = 0 };
        var study = RunAsync(hasty.Runner, dice, 6);

        await Until(() => dice.Cup.Held == 2);
        double heldAt = hasty.Studies(null)[0].ElapsedSeconds;
        await Until(() => hasty.Studies(null)[0].ElapsedSeconds > heldAt + patience.TotalSeconds + 1);
        Assert.Equal((2, 2), (hasty.Workers()[0].Busy, dice.Cup.Started.Count));
        dice.Cup.Lift();

        Assert.Equal(6, (await study).Draw.Values.Count);
        Assert.Equal(6, dice.Cup.Started.Count);
    }

    [Fact]
    public async Task Runs_do_not_get_far_ahead_of_a_reader_that_has_paused()
    {
        var dice = new Dice();
        var request = new StudyRequest("paused", [new RunBatch(dice, 0, 4_000)]);
        await using var runs = lab.Runner.RunAsync(request, Cancellation).GetAsyncEnumerator(Cancellation);
        Assert.True(await runs.MoveNextAsync());
        await RunAsync(lab.Runner, new Dice(), 300);

        Assert.InRange(dice.Cup.Started.Count, 1, 60);
    }

    [Fact]
    public async Task Cancelling_stops_the_runs_frees_the_cores_and_keeps_what_had_finished()
    {
        var dice = new Dice { HeldAfter = 5 };
        using var stop = new CancellationTokenSource();
        var study = RunAsync(lab.Runner, dice, 100, stop: stop.Token);
        await Until(() => dice.Cup.Held == 2 && Row(dice).Done == 5);
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => study);
        await Until(() => dice.Cup.Held == 0);
        Assert.Equal((StudyState.Cancelled, 0), (Row(dice).State, lab.Workers()[0].Busy));
        dice.Cup.Lift();
        await RunAsync(lab.Runner, dice, 100);
        Assert.Equal(5, Row(dice).Cached);
    }

    [Fact]
    public async Task The_list_shows_progress_and_time_left_and_only_the_owner_can_see_or_cancel()
    {
        var dice = new Dice { HeldAfter = 3 };
        var study = RunAsync(lab.RunnerFor("cy"), dice, 1_000);
        await Until(() => lab.Studies("cy") is [{ Done: 3 }]);

        var row = Row(dice);
        Assert.Equal((StudyState.Running, 1_000), (row.State, row.Total));
        Assert.NotNull(row.SecondsLeft);
        Assert.Empty(lab.Studies("di"));
        Assert.False(lab.Cancel(row.Id, "di"));
        Assert.True(lab.Cancel(row.Id, "cy"));
        Assert.Contains("list of studies", (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => study)).Message);
        Assert.False(lab.Cancel(row.Id, "cy"));
    }

    [Fact]
    public async Task A_run_that_fails_twice_is_tried_again()
    {
        var dice = new Dice { Crashes = 2 };
        Assert.Equal((await new Dice().RunAsync(1, Cancellation)).Fingerprint, (await RunAsync(lab.Runner, dice, 1)).Fingerprint);
    }

    [Fact]
    public async Task A_run_that_always_fails_ends_its_study_with_the_reason()
    {
        var dice = new Dice { Crashes = int.MaxValue };
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => RunAsync(lab.Runner, dice, 1));

        Assert.Contains("The dice fell off the table.", error.Message);
        Assert.Equal(3, dice.Cup.Started.Count);
        Assert.Equal((StudyState.Failed, error.Message), (Row(dice).State, Row(dice).Error));
    }

    [Fact]
    public async Task Bad_input_found_by_a_run_is_reported_as_such_and_not_tried_again()
    {
        var dice = new Dice { IsBadInput = true };
        var error = await Assert.ThrowsAsync<InputException>(() => RunAsync(lab.Runner, dice, 1));

        Assert.Equal("The dice are loaded. Use others.", error.Message);
        Assert.Single(dice.Cup.Started);
    }

    [Fact]
    public async Task One_owners_endless_runs_neither_starve_another_nor_count_against_their_limit()
    {
        var hog = new Dice { HeldAfter = 0 };
        using var stop = new CancellationTokenSource();
        var endless = RunAsync(lab.RunnerFor("hog"), hog, MostQueuedRuns, stop: stop.Token);
        await Until(() => hog.Cup.Held == 2);

        var refusal = await Assert.ThrowsAsync<InputException>(() => RunAsync(lab.RunnerFor("hog"), new Dice(), 1));
        Assert.Contains("5,000 queued already", refusal.Message);
        Assert.Equal(20, (await RunAsync(lab.RunnerFor("eve"), new Dice(), 20)).Draw.Values.Count);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => endless);
    }

    [Fact]
    public async Task A_lab_that_shuts_down_cancels_its_studies()
    {
        using var data = new TempFolder();
        var closing = await EmbeddedLab.StartAsync(Options(data.Path), Cancellation);
        var dice = new Dice { HeldAfter = 0 };
        var study = RunAsync(closing.Runner, dice, 10);
        await Until(() => dice.Cup.Held == 2);
        await closing.DisposeAsync();

        Assert.Contains("shutting down", (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => study)).Message);
        await Until(() => dice.Cup.Held == 0);
    }

    private StudyStatus Row(Dice dice) => lab.Studies(null).First(study => study.Title == dice.Name);
}
