namespace TrainNetLab;

/// <summary>
/// Runs a study that holds a user's code, in this process. Runs that cannot affect each other share the cores, and are cached if all
/// that they depend on can be named. Any others take turns in their order, as they would on one core.
/// </summary>
/// <param name="threads">How many runs to make at once, if they may be.</param>
/// <param name="store">Where this user's own runs are kept, if anywhere.</param>
/// <param name="remark">Takes a sentence on what the code rules out.</param>
internal sealed class UserCodeRunner(int threads, IBatchStore? store, Action<string>? remark) : IStudyRunner
{
    /// <summary>
    /// Each batch is named again before it is kept. With more data than this, that must take less time than the batch did.
    /// </summary>
    private const int FewValues = 100_000;

    public IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, CancellationToken cancellation)
    {
        if (study.Batches.Any(batch => batch.Experiment.MustRunInTurn))
            return LocalRunner.InTurn.RunAsync(study, cancellation);
        CodeReview[] reviews = [.. study.Batches.Select(batch => CodeReview.Of(batch.Experiment))];
        if (CodeReview.SharedBy(reviews) is { } shared)
        {
            remark?.Invoke($"Runs take turns, and are not cached, because your code {shared}.");
            return LocalRunner.InTurn.RunAsync(study, cancellation);
        }
        var cache = study.UseCache && store is not null ? new BatchCache(store) : null;
        if (reviews.Select(review => review.Unrepeatable).FirstOrDefault(reason => reason is not null) is { } unrepeatable)
            remark?.Invoke($"Runs are not cached, because your code {unrepeatable}.");
        return new LocalRunner(threads).RunAsync(study, cache is null ? null : StartAsync, cancellation);

        Task<StartedBatch>? StartAsync(RunSpan span, int size, Func<int, Task<BatchOutput>> make, CancellationToken stop)
        {
            var review = reviews[span.Experiment];
            return review.Unrepeatable is not null ? null : cache.StartAsync(review.Name, span, size, ComputeAsync, done: null, stop);

            // The caller may have gone on, and changed a variable that the runs read.
            async Task<(BatchOutput, bool)> ComputeAsync(int count)
            {
                var batch = await make(count).ConfigureAwait(false);
                return (batch, (review.Values < FewValues || review.Seconds < batch.Seconds)
                    && CodeReview.Of(study.Batches[span.Experiment].Experiment) is { Shares: null } now && now.Name == review.Name);
            }
        }
    }
}
