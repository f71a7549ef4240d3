using StreamJsonRpc;
using TrainNetLab.Grains;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>
/// The host's end of a kernel's studies. A cell can send anything, so a study's size is checked again here, and its
/// experiments where they run.
/// </summary>
internal sealed class StudyRelay(JsonRpc kernel)
{
    private static readonly Lazy<ExperimentCatalog> Catalog = new(() => new ExperimentCatalog(LabExtension.Simulations));

    /// <summary>A signal that stops the lab can reach its kernels first, and their studies are to resume all the same.</summary>
    private static readonly TimeSpan AfterAKernelsEnd = TimeSpan.FromSeconds(1);

    /// <summary>The kernel's listed studies, by its own numbers for them.</summary>
    private readonly Dictionary<int, StudyEntry> listed = [];

    /// <summary>Null while the kernel waits in reserve.</summary>
    public KernelOptions? Options { get; set; }

    /// <summary>Null if the kernel's runner keeps no list.</summary>
    private StudyRunner? Lab => Options?.Runner as StudyRunner;

    public async Task<StudyFailure?> RunStudyAsync(PackedStudy study, CancellationToken cancellation)
    {
        try
        {
            var request = Unpack(study) with { UseCache = study.UseCache && Options is { UseCache: true } };
            var runs = Lab is { } lab && study.Row is { } row
                ? lab.RunAsync(Update(lab, row), request, cancellation)
                : (Options?.Runner ?? LocalRunner.AllCores).RunAsync(request, cancellation);
            await foreach (var batch in runs)
            {
                await kernel.InvokeWithCancellationAsync(
                    nameof(PipeRunner.DeliverAsync), [study.Id, new RawBytes(BatchFormat.Pack(batch))], cancellation)
                        .WaitAsync(cancellation);
            }
            return null;
        }
        catch (Exception e)
        {
            return StudyFailure.Of(e);
        }
    }

    /// <summary>Takes a study's progress, and answers with why it must stop, if it must.</summary>
    public StudyFailure? Report(StudyReport report)
    {
        try
        {
            if (Lab is { } lab)
                Update(lab, report).ThrowIfEnded();
            return null;
        }
        catch (Exception e) when (e is InputException or OperationCanceledException)
        {
            return StudyFailure.Of(e);
        }
    }

    public Task EndAsync(StudyReport report, StudyFailure? failure)
    {
        StudyEntry? study;
        lock (listed)
            listed.Remove(report.Study, out study);
        study?.Report(report.Progress);
        var outcome = failure is null ? StudyState.Done : failure.Cancelled ? StudyState.Cancelled : StudyState.Failed;
        return study is null ? Task.CompletedTask : Lab!.EndAsync(study, outcome, failure?.Message);
    }

    /// <summary>Cancels the studies of a kernel that has ended.</summary>
    public async Task CloseAsync()
    {
        await Task.Delay(AfterAKernelsEnd);
        List<StudyEntry> left;
        lock (listed)
            left = [.. listed.Values];
        await Task.WhenAll(left.Select(study => Lab!.EndAsync(study, StudyState.Cancelled)));
    }

    private static StudyRequest Unpack(PackedStudy study)
    {
        const int MostRuns = Replicator<IResult>.MostRuns;
        if (study.Batches.Any(batch => batch.First is < 0 or > MostRuns || batch.Count < 1)
            || study.Batches.Sum(batch => (long)batch.Count) is 0 or > MostRuns)
        {
            throw new InputException($"A study must have 1 to {MostRuns:N0} runs.");
        }
        study.CheckSize();
        return new StudyRequest(
            study.Title, [.. study.Batches.Select(b => new RunBatch(Catalog.Value.Unpack(b.Experiment), b.First, b.Count))]);
    }

    /// <summary>Records a study's progress, and lists the study if this is the first that is heard of it.</summary>
    private StudyEntry Update(StudyRunner lab, StudyReport report)
    {
        lock (listed)
        {
            if (!listed.TryGetValue(report.Study, out var study))
                listed[report.Study] = study = lab.Begin(report.Progress.Title, Options!.Notebook?.Invoke());
            study.Report(report.Progress);
            return study;
        }
    }
}
