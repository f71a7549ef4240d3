using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace TrainNetLab.Grains;

/// <summary>A study in progress. The lab counts the runs that it makes, and the study's caller reports any others.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The token source has no timer or handle to release.")]
internal sealed class StudyEntry(StudyStatus start)
{
    private readonly Lock gate = new();
    private readonly CancellationTokenSource ended = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly (long Computed, double Seconds) before = (start.Done - start.Cached, start.ElapsedSeconds);
    private StudyStatus row = start;
    private long counted = start.Done, queuedUntil;
    private double secondsAtLastRun;
    private string? endedFor;

    public string Id => row.Id;

    public string Owner => row.Owner;

    public CancellationToken Ended => ended.Token;

    /// <summary>The unfinished runs that the lab has been asked for.</summary>
    public long QueuedRuns => Math.Max(0, queuedUntil - counted);

    /// <summary>The size of those runs' experiments.</summary>
    public long QueuedBytes { get; private set; }

    /// <summary>Notes what the lab is now asked for, in place of anything earlier.</summary>
    public void Queue(long runs, long bytes)
    {
        lock (gate)
        {
            counted = row.Done;
            (queuedUntil, QueuedBytes) = (counted + runs, bytes);
            row = row with { Total = Math.Max(row.Total, queuedUntil) };
        }
    }

    public void CountRuns(int count, bool wereCached)
    {
        lock (gate)
            Advance(counted += count, row with { Cached = row.Cached + (wereCached ? count : 0) });
    }

    public void Report(StudyProgress progress)
    {
        lock (gate)
        {
            if (row.State == StudyState.Running)
                Advance(progress.Done, row with { Total = progress.Total, TotalIsEstimate = progress.TotalIsEstimate });
        }
    }

    public void MoveNotebook(Func<string?, string?> move)
    {
        lock (gate)
            row = row with { Notebook = move(row.Notebook) };
    }

    /// <summary>Ends the study and cancels its runs. False if it had ended already.</summary>
    public bool End(StudyState outcome, string? reason = null)
    {
        lock (gate)
        {
            if (row.State != StudyState.Running)
                return false;
            endedFor = reason;
            row = row with { State = outcome, Error = outcome == StudyState.Failed ? reason : null };
            if (outcome == StudyState.Done)
                row = row with { Total = row.Done, TotalIsEstimate = false };
            clock.Stop();
        }
        ended.Cancel();
        return true;
    }

    public void ThrowIfEnded()
    {
        if (row.State != StudyState.Running)
            throw new OperationCanceledException(endedFor ?? "The study was cancelled.");
    }

    public StudyStatus Status()
    {
        lock (gate)
        {
            double seconds = clock.Elapsed.TotalSeconds;
            long computed = row.Done - row.Cached - before.Computed;
            double? left = row.State == StudyState.Running && computed > 0
                ? Math.Max(0, (secondsAtLastRun / computed * (row.Total - row.Done)) - (seconds - secondsAtLastRun))
                : null;
            return row with { ElapsedSeconds = before.Seconds + seconds, SecondsLeft = left };
        }
    }

    private void Advance(long done, StudyStatus changed)
    {
        if (done > row.Done)
            secondsAtLastRun = clock.Elapsed.TotalSeconds;
        done = Math.Max(done, row.Done);
        row = changed with { Done = done, Total = Math.Max(done, changed.Total) };
    }
}
