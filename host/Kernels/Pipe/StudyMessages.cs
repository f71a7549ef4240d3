namespace TrainNetLab.Host;

/// <summary>A <see cref="StudyRequest"/> on its way from a kernel to the host, with the row that it belongs to.</summary>
internal sealed record PackedStudy(int Id, string Title, IReadOnlyList<PackedBatch> Batches, StudyReport? Row = null)
{
    private const int LargestBytes = KernelPipe.LargestMessageBytes / 4;

    public bool UseCache { get; init; } = true;

    public void CheckSize()
    {
        if (Batches.Sum(batch => (long)batch.Experiment.Json.Length) > LargestBytes)
            throw new InputException($"The study's scenarios take more than {new Size(LargestBytes)}. Run them in parts.");
    }
}

internal sealed record PackedBatch(PackedExperiment Experiment, int First, int Count);

/// <summary>How a listed study stands, by its number in its kernel.</summary>
internal sealed record StudyReport(int Study, StudyProgress Progress);

/// <summary>Why a study ended early: bad input if there are problems, or else a cancellation or a fault.</summary>
internal sealed record StudyFailure(string Message, IReadOnlyList<Problem>? Problems = null, bool Cancelled = false)
{
    public static StudyFailure Of(Exception e) =>
        new(e.Message, (e as InputException)?.Problems, e is OperationCanceledException);

    public Exception ToException() =>
        Problems is not null ? new InputException(Problems)
        : Cancelled ? new OperationCanceledException(Message)
        : new InvalidOperationException(Message);
}
