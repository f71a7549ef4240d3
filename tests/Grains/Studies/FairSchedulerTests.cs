namespace TrainNetLab.Grains.Tests;

public sealed class FairSchedulerTests
{
    private readonly FairScheduler scheduler = new();

    [Fact]
    public async Task Workers_get_runs_in_proportion_to_their_cores()
    {
        Worker[] workers = [Join(2), Join(6), Join(0), Join(4)];
        await Task.WhenAll(Ask(Study("ada"), 6));

        Assert.Equal([1, 3, 0, 2], workers.Select(worker => worker.Busy));
    }

    [Fact]
    public async Task An_owner_with_many_studies_ends_up_with_no_more_cores_than_an_owner_with_one()
    {
        Join(8);
        var waiting = Enumerable.Range(0, 5).SelectMany(_ => Ask(Study("hog"), 100)).Concat(Ask(Study("eve"), 100)).ToList();
        var held = new Queue<Core>();
        for (int finished = 0; finished < 60; finished++)
        {
            if (held.TryDequeue(out var oldest))
                scheduler.Return(oldest, completed: 1);
            // The cores were granted by now; the tasks that tell of it follow a moment later.
            while (held.Count < scheduler.List()[0].Busy)
            {
                var granted = await Task.WhenAny(waiting);
                waiting.Remove(granted);
                held.Enqueue(await granted);
            }
        }

        Assert.InRange(held.Count(core => core.Job.Owner == "eve"), 4, 5);
        Assert.InRange(held.Count(core => core.Job.Owner == "hog"), 4, 5);
    }

    [Fact]
    public void However_many_studies_an_owner_starts_they_get_one_extra_thread()
    {
        var worker = Join(2);
        for (int i = 0; i < 20; i++)
            Ask(Study("hog"), 5);

        Assert.Equal(3, worker.Busy);
    }

    [Fact]
    public async Task Runs_wait_for_a_worker_and_none_goes_to_one_that_is_not_ready()
    {
        Worker[] absent = [Join(4, WorkerState.Refused), Join(4, WorkerState.Leaving), Join(4, WorkerState.Unreachable)];
        var wish = Ask(Study("ada"), 1)[0];
        var late = Join(1);

        Assert.Same(late, (await wish).Worker);
        Assert.All(absent, worker => Assert.Equal(0, worker.Busy));
    }

    private static Job Study(string owner) => new(owner, CancellationToken.None);

    private List<Task<Core>> Ask(Job study, int runs) =>
        [.. Enumerable.Range(0, runs).Select(i => scheduler.TakeAsync(study, i))];

    private Worker Join(int cores, WorkerState state = WorkerState.Ready)
    {
        var worker = new Worker(call: null!, "worker", cores, isLab: false);
        scheduler.Report(worker, state);
        return worker;
    }
}
