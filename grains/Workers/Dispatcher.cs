namespace TrainNetLab.Grains;

/// <summary>Sends a run to a free core and returns its result. It tries again if the run fails or its worker is lost.</summary>
/// <param name="started">Completes when the lab's own silo is up.</param>
/// <param name="scheduler">Hands out the cores.</param>
/// <param name="meters">Counts the attempts that come to nothing.</param>
internal sealed class Dispatcher(Task started, FairScheduler scheduler, LabMeters meters)
{
    private const int MostFailures = 3;

    /// <summary>Workers may go for reasons of their own, several at once; but so many suggest that the run kills them.</summary>
    private const int MostLosses = 6;

    /// <summary>How many cores are taking runs.</summary>
    public int Cores => scheduler.Cores;

    /// <summary>Makes the run at a position in a job. An error calls its experiment by the name.</summary>
    public async Task<RunOutput> RunAsync(Job job, long position, RunOrder order, string name)
    {
        await started.WaitAsync(job.Cancelled);
        int failures = 0, losses = 0;
        while (true)
        {
            var core = await scheduler.TakeAsync(job, position);
            var reply = await AttemptAsync(core, order);
            if (reply?.Data is { } data)
                return new RunOutput(data, reply.WallSeconds);
            if (reply?.Status == RunStatus.BadInput)
                throw new InputException(reply.Message);
            meters.CountRun(reply?.Status == RunStatus.Failed ? "failed" : "lost");
            if (reply?.Status == RunStatus.Failed && ++failures == MostFailures)
                throw GiveUp($"failed {failures} times, last on {core.Worker.Name}. {reply.Message}");
            if (reply is null && ++losses == MostLosses)
                throw GiveUp($"lost its worker {losses} times, last {core.Worker.Name}. It may need more memory than they have.");
        }

        InvalidOperationException GiveUp(string reason) => new($"Replication {order.Replication} of \"{name}\" {reason}");
    }

    private static async Task<RunReply> CallAsync(Worker worker, RunOrder order, CancellationToken stop)
    {
        // The caller does not wait for the stream to be closed, which takes a second round trip, or a dead worker's time-out.
        var replies = worker.Grain.Run(order, CancellationToken.None).GetAsyncEnumerator(stop);
        if (!await replies.MoveNextAsync().AsTask().WaitAsync(stop))
            throw new InvalidDataException("The worker gave no answer.");
        var reply = replies.Current;
        replies.DisposeAsync().AsTask().Ignore();
        return reply;
    }

    /// <summary>Null if the worker was lost. Each attempt has its own stream, so a late answer reaches nobody.</summary>
    private async Task<RunReply?> AttemptAsync(Core core, RunOrder order)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(core.Job.Cancelled, core.WorkerLost);
        var worker = core.Worker;
        RunReply? reply = null;
        try
        {
            reply = await CallAsync(worker, worker.IsLab ? order : order with { Json = null }, stop.Token);
            if (reply.Status == RunStatus.NeedsExperiment)
                reply = await CallAsync(worker, order, stop.Token);
            if (reply.Status == RunStatus.HandedBack)
                scheduler.Suspend(worker, WorkerState.Leaving);
            return reply;
        }
        catch (Exception)
        {
            core.Job.Cancelled.ThrowIfCancellationRequested();
            scheduler.Suspend(worker, WorkerState.Unreachable);
            return null;
        }
        finally
        {
            scheduler.Return(core, completed: reply?.Status == RunStatus.Done);
        }
    }
}
