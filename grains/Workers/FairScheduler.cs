namespace TrainNetLab.Grains;

/// <summary>The runs that one study asks for at one time. Cores are shared among owners, and then among their jobs.</summary>
internal sealed class Job(string owner, CancellationToken cancelled)
{
    public string Owner => owner;

    public CancellationToken Cancelled => cancelled;
}

/// <summary>A batch's hold on a core. An extra one shares its core with other runs.</summary>
internal sealed record Core(Worker Worker, Job Job, bool IsExtra, CancellationToken WorkerLost);

/// <summary>
/// Hands out the cores of the lab and its workers. A free core goes to the owner who holds fewest, and then to that owner's
/// job which holds fewest. Runs are never interrupted, so a job that holds no core gets an extra thread at once, one at a
/// time for each owner: nobody waits for the end of someone else's long run.
/// </summary>
internal sealed class FairScheduler
{
    private const int MostThreadsForEachCore = 4;

    private readonly Lock gate = new();
    private readonly List<Worker> workers = [];
    private readonly Dictionary<Job, Share> jobs = [];
    private readonly Dictionary<string, Share> owners = [];
    private long turn;

    /// <summary>How many cores are taking runs.</summary>
    public int Cores
    {
        get
        {
            lock (gate)
                return workers.Where(worker => worker.State == WorkerState.Ready).Sum(worker => worker.Cores);
        }
    }

    public IReadOnlyList<WorkerStatus> List()
    {
        lock (gate)
            return workers.ConvertAll(worker => worker.Status());
    }

    /// <summary>Waits for a core, which the caller must return. A job's earliest run is served first.</summary>
    public async Task<Core> TakeAsync(Job job, long position)
    {
        var request = new TaskCompletionSource<Core>(TaskCreationOptions.RunContinuationsAsynchronously);
        job.Cancelled.ThrowIfCancellationRequested();
        lock (gate)
        {
            owners.TryAdd(job.Owner, new Share());
            jobs.TryAdd(job, new Share());
            jobs[job].Waiting.Add(position, request);
            Schedule();
        }
        await using var withdrawal = job.Cancelled.Register(() =>
        {
            lock (gate)
            {
                if (jobs.TryGetValue(job, out var share) && share.Waiting.Remove(position))
                    request.SetCanceled(job.Cancelled);
                ForgetIfIdle(job);
            }
        });
        return await request.Task;
    }

    public void Return(Core core, int completed)
    {
        lock (gate)
        {
            core.Worker.Busy--;
            core.Worker.Completed += completed;
            jobs[core.Job].Held--;
            owners[core.Job.Owner].Held--;
            owners[core.Job.Owner].HoldsExtra &= !core.IsExtra;
            ForgetIfIdle(core.Job);
            Schedule();
        }
    }

    /// <summary>Adds a worker, or records a change in how it stands.</summary>
    public void Report(Worker worker, WorkerState state)
    {
        lock (gate)
        {
            if (!workers.Contains(worker))
                workers.Add(worker);
            worker.State = state;
            if (state == WorkerState.Unreachable)
                CancelRuns(worker);
            Schedule();
        }
    }

    /// <summary>Gives a worker no more runs until it is next reported ready.</summary>
    public void Suspend(Worker worker, WorkerState state)
    {
        lock (gate)
            worker.State = state;
    }

    public void Remove(Worker worker)
    {
        lock (gate)
        {
            workers.Remove(worker);
            CancelRuns(worker);
        }
    }

    private static void CancelRuns(Worker worker)
    {
        _ = worker.Lost.CancelAsync();
        worker.Lost = new CancellationTokenSource();
    }

    private void ForgetIfIdle(Job job)
    {
        if (jobs.GetValueOrDefault(job) is { Held: 0, Waiting.Count: 0 })
            jobs.Remove(job);
    }

    private void Schedule()
    {
        while (IdlestWorker() is { } worker && worker.Busy < worker.Cores * MostThreadsForEachCore)
        {
            bool isExtra = worker.Busy >= worker.Cores;
            if (NeediestJob(isExtra) is not { } job)
                return;
            var (share, owner) = (jobs[job], owners[job.Owner]);
            var request = share.Waiting.GetValueAtIndex(0);
            share.Waiting.RemoveAt(0);
            worker.Busy++;
            share.Held++;
            owner.Held++;
            owner.HoldsExtra |= isExtra;
            share.LastServed = owner.LastServed = ++turn;
            request.SetResult(new Core(worker, job, isExtra, worker.Lost.Token));
        }
    }

    private Worker? IdlestWorker() => workers
        .Where(worker => worker.State == WorkerState.Ready && worker.Cores > 0)
        .MinBy(worker => (double)worker.Busy / worker.Cores);

    private Job? NeediestJob(bool forExtra) => jobs
        .Where(pair => pair.Value.Waiting.Count > 0)
        .Where(pair => !forExtra || (pair.Value.Held == 0 && !owners[pair.Key.Owner].HoldsExtra))
        .Select(pair => pair.Key)
        .MinBy(job => (owners[job.Owner].Held, owners[job.Owner].LastServed, jobs[job].Held, jobs[job].LastServed));

    /// <summary>What a job, or an owner, holds and waits for.</summary>
    private sealed class Share
    {
        public SortedList<long, TaskCompletionSource<Core>> Waiting { get; } = [];

        public int Held { get; set; }

        public bool HoldsExtra { get; set; }

        public long LastServed { get; set; }
    }
}
