namespace TrainNetLab;

/// <summary>Runs a study on threads of this process, with no cache.</summary>
internal sealed class LocalRunner(int threads) : IStudyRunner
{
    public static LocalRunner AllCores { get; } = new(Environment.ProcessorCount);

    public IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, CancellationToken cancellation)
    {
        // A user's processes may share variables, so their runs take turns.
        bool takesTurns = !study.Batches.All(batch => batch.Experiment.IsPortable);
        int width = takesTurns ? 1 : threads;
        var scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, width).ConcurrentScheduler;
        return new BatchWindow(() => width, Start, singleRuns: takesTurns)
            .ReadAsync(study.Batches.Select(batch => (batch.First, batch.Count)), cancellation);

        Task<StartedBatch> Start(RunSpan span, int size, TimeSpan time, CancellationToken stop) =>
            Task.FromResult(new StartedBatch(size, Task.Factory.StartNew<BatchOutput?>(
                () => BatchOutput.Make(study.Batches[span.Experiment].Experiment, span.First, size, time, stop),
                stop, TaskCreationOptions.DenyChildAttach, scheduler)));
    }
}
