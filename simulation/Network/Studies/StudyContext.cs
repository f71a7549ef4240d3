namespace TrainNetLab;

/// <summary>Where and how a study runs.</summary>
/// <param name="Runner">What runs the experiments that hold no user's code.</param>
internal sealed record StudyContext(IStudyRunner Runner)
{
    public static StudyContext Local { get; } = new(LocalRunner.AllCores);

    public bool UseCache { get; init; } = true;

    /// <summary>Called at the start and after each batch.</summary>
    public Action<StudyProgress>? Progress { get; init; }

    /// <summary>Takes a sentence on why a study of the user's code cannot use all cores, or the cache.</summary>
    public Action<string>? Remark { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Yields a request's runs. A user's code never leaves this process.</summary>
    public IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest request) =>
        (request.Batches.All(batch => batch.Experiment.IsPortable)
            ? Runner
            : new UserCodeRunner(Environment.ProcessorCount, Runner.OwnRuns, Remark))
        .RunAsync(request, Cancellation);

    /// <summary>The context of one round of a study that decides as it goes. Its progress is the whole study's.</summary>
    /// <param name="title">The whole study's title.</param>
    /// <param name="done">The runs of the earlier rounds.</param>
    /// <param name="expected">How many runs the whole study is now expected to make.</param>
    public StudyContext ForRound(string title, long done, long expected) => this with
    {
        Progress = round => Progress?.Invoke(
            new StudyProgress(title, done + round.Done, Math.Max(expected, done + round.Total), TotalIsEstimate: true)),
    };
}

/// <summary>How many of a study's runs are done.</summary>
internal sealed record StudyProgress(string Title, long Done, long Total, bool TotalIsEstimate = false);
