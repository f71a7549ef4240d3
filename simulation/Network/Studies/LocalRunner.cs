namespace TrainNetLab;

/// <summary>Starts on a span in another way than by making its runs, which it may still have done; null to leave it be.</summary>
internal delegate Task<StartedBatch>? BatchShortcut(RunSpan span, int size, Func<int, Task<BatchOutput>> make, CancellationToken stop);

/// <summary>Runs a study on threads of this process, with no cache.</summary>
internal sealed class LocalRunner(int threads, bool singleRuns = false) : IStudyRunner
{
    public static LocalRunner AllCores { get; } = new(Environment.ProcessorCount);

    /// <summary>Makes each run once, and after the one before it.</summary>
    public static LocalRunner InTurn { get; } = new(threads: 1, singleRuns: true);

    public IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, CancellationToken cancellation) =>
        RunAsync(study, shortcut: null, cancellation);

    public IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, BatchShortcut? shortcut, CancellationToken cancellation)
    {
        var scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
        return new BatchWindow(() => threads, Start, singleRuns)
            .ReadAsync(study.Batches.Select(batch => (batch.First, batch.Count)), cancellation);

        Task<StartedBatch> Start(RunSpan span, int size, TimeSpan time, CancellationToken stop)
        {
            return shortcut?.Invoke(span, size, Make, stop) ?? Task.FromResult(new StartedBatch(size, Make(size)!));

            Task<BatchOutput> Make(int count) => Task.Factory.StartNew(
                () => BatchOutput.Make(study.Batches[span.Experiment].Experiment, span.First, count, time, stop),
                stop, TaskCreationOptions.DenyChildAttach, scheduler);
        }
    }
}
