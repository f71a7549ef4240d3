using StreamJsonRpc;

namespace TrainNetLab.Host;

/// <summary>The kernel's end of a row in the lab's list of studies: it reports progress, and hears of a cancellation.</summary>
internal sealed class ListedStudy(JsonRpc host, PipeRunner runner, int id) : IStudyRunner
{
    private static readonly TimeSpan BetweenReports = TimeSpan.FromMilliseconds(250);

    private volatile StudyReport? latest;

    public IBatchStore OwnRuns => runner.OwnRuns;

    public IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, CancellationToken cancellation) =>
        runner.RunAsync(study, latest, cancellation);

    /// <summary>Does the study. Its row appears with its first progress, so one whose input is refused has none.</summary>
    public async Task<T> FollowAsync<T>(StudyContext context, Func<StudyContext, Task<T>> study)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
        using var timer = new PeriodicTimer(BetweenReports);
        Task<StudyFailure?>? reporting = null;
        StudyFailure? failure = null;
        try
        {
            return await study(context with { Runner = this, Cancellation = stop.Token, Progress = Advance });
        }
        catch (Exception e)
        {
            failure = StudyFailure.Of(e);
            if (e is OperationCanceledException && stop.IsCancellationRequested && await StopReportingAsync() is { } labs)
                throw labs.ToException();
            throw;
        }
        finally
        {
            await StopReportingAsync();
            if (latest is not null)
                await host.InvokeAsync(nameof(StudyRelay.EndAsync), latest, failure);
        }

        void Advance(StudyProgress progress)
        {
            latest = new StudyReport(id, progress);
            reporting ??= ReportAsync(timer, stop);
            context.Progress?.Invoke(progress);
        }

        Task<StudyFailure?> StopReportingAsync()
        {
            timer.Dispose();
            return reporting ?? Task.FromResult<StudyFailure?>(null);
        }
    }

    /// <summary>Reports until the timer is disposed of, or until the lab ends the study, whose reason it returns.</summary>
    private async Task<StudyFailure?> ReportAsync(PeriodicTimer timer, CancellationTokenSource stop)
    {
        do
        {
            if (await host.InvokeAsync<StudyFailure?>(nameof(StudyRelay.Report), latest).ConfigureAwait(false) is { } ended)
            {
                await stop.CancelAsync();
                return ended;
            }
        }
        while (await timer.WaitForNextTickAsync().ConfigureAwait(false));
        return null;
    }
}
