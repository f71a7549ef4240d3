namespace TrainNetLab.Grains;

/// <summary>Sends an order to a free core and returns its batch. It tries again if the first run fails or its worker is lost.</summary>
/// <param name="scheduler">Hands out the cores.</param>
/// <param name="meters">Counts the attempts that come to nothing.</param>
internal sealed class Dispatcher(FairScheduler scheduler, LabMeters? meters)
{
    private const int MostFailures = 3;

    /// <summary>Workers may go for reasons of their own, several at once; but so many suggest that the run kills them.</summary>
    private const int MostLosses = 6;

    /// <summary>How many cores are taking runs.</summary>
    public int Cores => scheduler.Cores;

    /// <summary>Makes the runs at a position in a job: all that are ordered, or the first few.</summary>
    public async Task<BatchOutput> RunAsync(Job job, long position, RunOrder order, Experiment experiment)
    {
        int failures = 0, losses = 0;
        while (true)
        {
            var core = await scheduler.TakeAsync(job, position);
            var (reply, batch) = await AttemptAsync(core, order, experiment);
            if (batch is not null)
                return batch;
            if (reply?.Status == RunStatus.BadInput)
                throw new InputException(reply.Message);
            meters?.CountRuns(1, reply?.Status == RunStatus.Failed ? "failed" : "lost");
            // Any of the runs may be to blame, and an error must name the right one.
            order = order with { Count = 1 };
            if (reply?.Status == RunStatus.Failed && ++failures == MostFailures)
                throw GiveUp($"failed {failures} times, last on {core.Worker.Name}. {reply.Message}");
            if (reply is null && ++losses == MostLosses)
                throw GiveUp($"lost its worker {losses} times, last {core.Worker.Name}. It may need more memory than they have.");
        }

        InvalidOperationException GiveUp(string reason) => new($"Replication {order.First} of \"{experiment.Name}\" {reason}");
    }

    /// <summary>Null if the worker was lost. Each attempt has its own stream, so a late answer reaches nobody.</summary>
    private async Task<(RunReply?, BatchOutput?)> AttemptAsync(Core core, RunOrder order, Experiment experiment)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(core.Job.Cancelled, core.WorkerLost);
        var worker = core.Worker;
        BatchOutput? batch = null;
        try
        {
            var reply = await worker.CallAsync(worker.IsLab ? order : order with { Json = null }, experiment, stop.Token);
            if (reply.Status == RunStatus.NeedsExperiment)
                reply = await worker.CallAsync(order, experiment, stop.Token);
            if (reply.Status == RunStatus.HandedBack)
            {
                core.Job.Cancelled.ThrowIfCancellationRequested();
                scheduler.Suspend(worker, WorkerState.Leaving);
            }
            return (reply, batch = reply.Data is { } data ? BatchFormat.Read(data) : null);
        }
        catch (Exception)
        {
            core.Job.Cancelled.ThrowIfCancellationRequested();
            scheduler.Suspend(worker, WorkerState.Unreachable);
            return default;
        }
        finally
        {
            scheduler.Return(core, completed: batch?.Count ?? 0);
        }
    }
}
