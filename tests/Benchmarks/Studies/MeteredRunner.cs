namespace TrainNetLab.Benchmarks;

/// <summary>Adds up the time that cores spent on the batches which pass through it.</summary>
internal sealed class MeteredRunner(IStudyRunner runner) : IStudyRunner
{
    public double BusySeconds { get; private set; }

    public IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, CancellationToken cancellation) =>
        runner.RunAsync(study, cancellation).Select(batch =>
        {
            BusySeconds += batch.Seconds;
            return batch;
        });
}
