using static TrainNetLab.Grains.Tests.TestLab;

namespace TrainNetLab.Grains.Tests;

public sealed class RestartTests : IDisposable
{
    private readonly TempFolder data = new();

    public void Dispose() => data.Dispose();

    [Fact]
    public async Task A_study_outlives_any_number_of_orderly_restarts_and_ended_ones_stay_listed()
    {
        Dice quick = new(), broken = new() { IsBadInput = true }, slow = new() { HeldAfter = 4 };
        StudyStatus first;
        await using (var lab = await StartAsync())
        {
            await RunAsync(lab.RunnerFor("ada"), quick, 3);
            await Assert.ThrowsAsync<InputException>(() => RunAsync(lab.RunnerFor("bo"), broken, 1));
            _ = RunAsync(lab.RunnerFor("ada"), slow, 10);
            await Until(() => lab.Studies("ada")[0] is { Done: 4, Total: 10 });
            first = lab.Studies("ada")[0];
        }
        for (int restart = 0; restart < 4; restart++)
            await (await StartAsync()).DisposeAsync();
        slow.Cup.Lift();

        await using var last = await StartAsync();
        await Until(() => last.Studies(null).All(study => study.State != StudyState.Running));

        Assert.Equal(
            [(slow.Name, StudyState.Done, 10, 4), (broken.Name, StudyState.Failed, 0, 0), (quick.Name, StudyState.Done, 3, 0)],
            last.Studies(null).Select(study => (study.Title, study.State, study.Done, study.Cached)));
        Assert.Equal(
            (first.Id, first.Started, true), last.Studies("ada").Select(row => (row.Id, row.Started, row.Resumed)).First());
        Assert.Equal("The dice are loaded. Use others.", Assert.Single(last.Studies("bo")).Error);
    }

    [Fact]
    public async Task Studies_that_need_their_kernel_are_listed_as_interrupted_and_a_cancelled_one_does_not_resume()
    {
        Dice round = new() { HeldAfter = 0 }, unwanted = new() { HeldAfter = 0 };
        await using (var lab = await StartAsync())
        {
            var runner = lab.RunnerFor("");
            runner.Begin("own process", "old/a.ipynb").Report(new StudyProgress("own process", 3, 8));
            var search = runner.Begin("search", "older.ipynb");
            search.Report(new StudyProgress("search", 5, 20, TotalIsEstimate: true));
            _ = runner.RunAsync(search, new StudyRequest("", [new(round, 0, 2)]), Cancellation).CountAsync(Cancellation).AsTask();
            var cancelled = RunAsync(runner, unwanted, 5);
            await Until(() => round.Cup.Held > 0 && unwanted.Cup.Held > 0);
            lab.Cancel(lab.Studies("")[2].Id, "");
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
            lab.MoveNotebooks("", "old", "new");
        }
        round.Cup.Lift();

        await using var next = await StartAsync();
        await Until(() => next.Studies(null).All(study => study.State != StudyState.Running));

        Assert.Equal(
            [("new/a.ipynb", StudyState.Interrupted, 3), ("older.ipynb", StudyState.Interrupted, 7),
                (null, StudyState.Cancelled, 0)],
            next.Studies(null).OrderBy(study => study.Started).Select(study => (study.Notebook, study.State, study.Done)));
        Assert.Equal(20, next.Studies(null).Single(study => study.Title == "search").Total);
    }

    [Fact]
    public async Task A_lab_of_another_workspace_on_the_same_store_neither_lists_nor_takes_these_studies()
    {
        var dice = new Dice { HeldAfter = 0 };
        await using (var lab = await StartAsync())
        {
            _ = RunAsync(lab.Runner, dice, 2);
            await Until(() => dice.Cup.Held > 0);
        }
        await using (var other = await StartAsync("elsewhere"))
            Assert.Empty(other.Studies(null));

        await using var same = await StartAsync();
        Assert.True(Assert.Single(same.Studies(null)).Resumed);
    }

    [Fact]
    public async Task A_living_labs_studies_are_left_alone_and_one_that_keeps_killing_labs_is_given_up_with_the_reason()
    {
        using (var file = new StoreFile(data.Path, Assert.Fail, TimeProvider.System))
        {
            using (var living = new StudyJournal(file, "work"))
            {
                await living.SavePlanAsync("id", """{ "Title": "killer", "Owner": "", "UseCache": true, "Batches": [] }""");
                await living.SavePlanAsync("damaged", """{ "Title": "unreadab""");
                Assert.Equal(0, await AdoptedByALabThatIsKilled());
            }
            for (int crash = 0; crash < 3; crash++)
                Assert.Equal(2, await AdoptedByALabThatIsKilled());

            async Task<int> AdoptedByALabThatIsKilled()
            {
                using var next = new StudyJournal(file, "work");
                return (await next.AdoptAsync()).Count;
            }
        }

        await using var lab = await StartAsync();
        await Until(() => lab.Studies(null) is [{ State: StudyState.Failed }]);
        Assert.Contains("killed 4 times", lab.Studies(null)[0].Error);
    }

    private Task<EmbeddedLab> StartAsync(string workspace = "work") =>
        EmbeddedLab.StartAsync(Options(data.Path) with { Workspace = workspace, Log = _ => { } }, Cancellation);
}
