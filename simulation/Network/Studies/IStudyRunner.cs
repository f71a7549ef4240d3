namespace TrainNetLab;

/// <summary>Runs studies: on threads of this process, on grains, or through a kernel's pipe to its host.</summary>
internal interface IStudyRunner
{
    /// <summary>Where the caller may keep runs that it makes itself. No one else is ever given those.</summary>
    IBatchStore? OwnRuns => null;

    /// <summary>
    /// Yields every run in the order of the request, in batches of any size, whatever order they finish in. A run that finds
    /// bad input ends the study with its <see cref="InputException"/>. Cancelling, or leaving the loop, cancels the runs.
    /// </summary>
    IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, CancellationToken cancellation);
}

/// <summary>The runs that a study asks for.</summary>
/// <param name="Title">What to call it in a list of studies.</param>
/// <param name="Batches">The runs of each experiment.</param>
/// <param name="UseCache">False to compute every run afresh.</param>
internal sealed record StudyRequest(string Title, IReadOnlyList<RunBatch> Batches, bool UseCache = true)
{
    public long Runs => Batches.Sum(batch => (long)batch.Count);
}

/// <summary>Consecutive replications of one experiment.</summary>
internal sealed record RunBatch(Experiment Experiment, int First, int Count);
