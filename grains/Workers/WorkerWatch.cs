using Microsoft.Extensions.Hosting;

namespace TrainNetLab.Grains;

/// <summary>
/// Tells the scheduler which silos can take runs. It asks each of them directly, so a worker's death is noticed even while
/// Redis is away.
/// </summary>
internal sealed class WorkerWatch(
    IClusterMembershipService membership, ILocalSiloDetails lab, IGrainFactory grains, Simulator simulator,
    FairScheduler scheduler, Action<string> log) : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly Worker own =
        new(CallOf(grains.On(lab.SiloAddress)), Environment.MachineName, simulator.Cores, isLab: true);

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        scheduler.Report(own, WorkerState.Ready);
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var watches = new Dictionary<SiloAddress, Task>();
        using var timer = new PeriodicTimer(Pause);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            scheduler.Report(own, WorkerState.Ready);
            foreach (var silo in membership.CurrentSnapshot.Members.Keys.Where(IsActive))
            {
                if (!silo.Equals(lab.SiloAddress) && !watches.ContainsKey(silo))
                    watches.Add(silo, WatchAsync(silo, stoppingToken));
            }
            foreach (var (silo, _) in watches.Where(watch => watch.Value.IsCompleted))
                watches.Remove(silo);
        }
    }

    private static WorkerCall CallOf(IWorkerGrain grain) => async (order, _, stop) =>
    {
        // The caller does not wait for the stream to be closed, which takes a second round trip, or a dead worker's time-out.
        var replies = grain.Run(order, CancellationToken.None).GetAsyncEnumerator(stop);
        if (!await replies.MoveNextAsync().AsTask().WaitAsync(stop))
            throw new InvalidDataException("The worker gave no answer.");
        var reply = replies.Current;
        replies.DisposeAsync().AsTask().Ignore();
        return reply;
    };

    private bool IsActive(SiloAddress silo) => membership.CurrentSnapshot.GetSiloStatus(silo) == SiloStatus.Active;

    private async Task WatchAsync(SiloAddress silo, CancellationToken stopping)
    {
        Worker? worker = null;
        WorkerState? told = null;
        for (; IsActive(silo); await Task.Delay(Pause, stopping))
        {
            var asking = grains.On(silo).Report();
            await Task.WhenAny(asking).WaitAsync(stopping);
            var report = asking.IsCompletedSuccessfully ? await asking : null;
            if (report is not null)
                worker ??= new Worker(CallOf(grains.On(silo)), $"{report.Machine} ({silo.Endpoint})", report.Cores, isLab: false);
            if (worker is null)
                continue;
            var state = StateOf(report);
            scheduler.Report(worker, state);
            if (state != told)
                log($"Worker {worker.Name} {Describe(state, worker)}.");
            told = state;
        }
        if (worker is not null)
        {
            scheduler.Remove(worker);
            log($"Worker {worker.Name} has left.");
        }
    }

    private WorkerState StateOf(WorkerReport? report) =>
        report is null ? WorkerState.Unreachable
        : report.EngineVersion != simulator.EngineVersion ? WorkerState.Refused
        : report.IsLeaving ? WorkerState.Leaving
        : WorkerState.Ready;

    private static string Describe(WorkerState state, Worker worker) => state switch
    {
        WorkerState.Ready => $"is ready, with {worker.Cores} {Figures.Noun(worker.Cores, "core")}",
        WorkerState.Leaving => "is leaving",
        WorkerState.Unreachable => "does not answer; its runs go to others",
        _ => "has another engine version, and gets no runs",
    };
}
