using System.Runtime.CompilerServices;

namespace TrainNetLab.Grains;

/// <summary>
/// Runs one owner's studies on the lab's grains. A study is one row of the list from <see cref="Begin"/> to
/// <see cref="EndAsync"/>, however many times it asks for runs between them.
/// </summary>
internal sealed class StudyRunner(StudyList list, RunSource source, ResultStore store, ExperimentCatalog catalog, string owner)
    : IStudyRunner
{
    private const int LongestTitle = 200, LongestReason = 2_000;

    public IBatchStore OwnRuns => new OwnersStore(store, owner, catalog.EngineVersion);

    public StudyEntry Begin(string title, string? notebook = null)
    {
        var row = new StudyStatus(Guid.NewGuid().ToString("N"), Cut(title, LongestTitle), owner, DateTimeOffset.UtcNow);
        return list.Add(row with { Notebook = notebook });
    }

    public Task EndAsync(StudyEntry study, StudyState outcome, string? reason = null) =>
        list.EndAsync(study, outcome, reason is null ? null : Cut(reason, LongestReason));

    /// <summary>Yields the next runs of a study that has begun. The study goes on if they fail, as a search does.</summary>
    public async IAsyncEnumerable<BatchOutput> RunAsync(
        StudyEntry study, StudyRequest request, [EnumeratorCancellation] CancellationToken cancellation)
    {
        study.ThrowIfEnded();
        var row = study.Status();
        var plan = new StudyPlan(
            row.Title, owner, request.UseCache, [.. request.Batches.Select(batch => PlannedBatch.Of(batch, catalog))], row.Done);
        await list.QueueAsync(study, plan);
        try
        {
            await foreach (var run in source.ReadAsync(study, request, plan, cancellation))
                yield return run;
        }
        finally
        {
            study.Queue(runs: 0, bytes: 0);
        }
    }

    /// <summary>Runs a study that asks for all its runs at once.</summary>
    public async IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, [EnumeratorCancellation] CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var entry = Begin(study.Title);
        try
        {
            await using var runs = RunAsync(entry, study, cancellation).GetAsyncEnumerator(cancellation);
            while (await NextAsync(entry, runs))
                yield return runs.Current;
            entry.End(StudyState.Done);
        }
        finally
        {
            await EndAsync(entry, StudyState.Cancelled);
        }
    }

    private static string Cut(string text, int length) => text.Length > length ? text[..length] + "…" : text;

    private async Task<bool> NextAsync(StudyEntry study, IAsyncEnumerator<BatchOutput> runs)
    {
        try
        {
            return await runs.MoveNextAsync();
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            await EndAsync(study, StudyState.Failed, e.Message);
            throw;
        }
    }
}
