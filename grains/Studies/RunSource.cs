using System.Runtime.CompilerServices;

namespace TrainNetLab.Grains;

/// <summary>Gets a plan's runs, several batches at once: from the store, or else from a core, after which they are stored.</summary>
internal sealed class RunSource(ResultStore store, Dispatcher dispatcher, LabMeters? meters, long? runMemoryBytes, bool singleRuns)
{
    private readonly BatchCache cache = new(store);

    /// <summary>Yields the runs in the plan's order, and counts each batch in the study as soon as it is done.</summary>
    public async IAsyncEnumerable<BatchOutput> ReadAsync(
        StudyEntry study, StudyRequest request, StudyPlan plan, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (plan.UseCache)
            await store.OpenAsync();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, study.Ended);
        Job? job = null;
        var window = new BatchWindow(() => dispatcher.Cores, StartAsync, singleRuns);
        await using var batches = window.ReadAsync(plan.Batches.Select(batch => (batch.First, batch.Count)), stop.Token)
            .GetAsyncEnumerator(stop.Token);
        while (await NextAsync())
            yield return batches.Current;

        async Task<bool> NextAsync()
        {
            try
            {
                return await batches.MoveNextAsync();
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                study.ThrowIfEnded();
                throw;
            }
        }

        Task<StartedBatch> StartAsync(RunSpan span, int size, TimeSpan time, CancellationToken cancelled)
        {
            var planned = plan.Batches[span.Experiment];
            job ??= new Job(study.Owner, cancelled);
            return plan.UseCache
                ? cache.StartAsync(planned.Hash, span, size, async count => (await ComputeAsync(count), true), Count, cancelled)
                : Task.FromResult(new StartedBatch(size, CountAsync(ComputeAsync(size))));

            Task<BatchOutput> ComputeAsync(int count) => dispatcher.RunAsync(
                job, span.Position,
                new RunOrder(planned.Hash, planned.Kind, planned.Json, span.First, count, time, study.Owner, runMemoryBytes),
                request.Batches[span.Experiment].Experiment);
        }

        async Task<BatchOutput?> CountAsync(Task<BatchOutput> computing)
        {
            var batch = await computing;
            Count(batch.Count, wereCached: false);
            return batch;
        }

        void Count(int runs, bool wereCached)
        {
            study.CountRuns(runs, wereCached);
            meters?.CountRuns(runs, wereCached ? "cached" : "computed");
        }
    }
}
