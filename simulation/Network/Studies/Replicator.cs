namespace TrainNetLab;

/// <summary>Adds replications to some experiments, merging each run as it comes.</summary>
internal sealed class Replicator<TResult> where TResult : IResult
{
    public const int MostRuns = 1_000_000;

    /// <summary>Runs are kept for measures that read them one by one, but all are let go once they take more than this.</summary>
    public const int MostBytesKept = 100_000_000;

    private const int BytesAroundARun = 64;

    private readonly Merge[] merges;
    private long roomForRuns = MostBytesKept;

    public Replicator(IEnumerable<Experiment<TResult>> experiments, bool keepRuns, CancellationToken cancellation)
    {
        merges = [.. Experiment.Given(experiments).Select(experiment =>
        {
            cancellation.ThrowIfCancellationRequested();
            Experiment.Given(experiment).Check();
            return new Merge(experiment, experiment.NewResult()) { Runs = keepRuns ? [] : null };
        })];
        if (merges.Length == 0)
            throw new InputException("The study is empty. Give it at least one scenario.");
    }

    public int Replications { get; private set; }

    private string Title => merges[0].Experiment.Name + (merges.Length > 1 ? $" and {merges.Length - 1} more" : "");

    /// <summary>Runs the next replications of every experiment, and returns the study so far.</summary>
    public async Task<Study<TResult>> AddAsync(StudyContext context, int replications)
    {
        if (replications < 1 || ((long)Replications + replications) * merges.Length > MostRuns)
        {
            throw new InputException(
                $"A study of {merges.Length} × {replications} replications cannot run. Ask for 1 to {MostRuns:N0} runs in all.");
        }
        var request = new StudyRequest(
            Title, [.. merges.Select(merge => new RunBatch(merge.Experiment, Replications, replications))], context.UseCache);
        long done = 0;
        context.Progress?.Invoke(new StudyProgress(request.Title, done, request.Runs));
        var batches = context.RunAsync(request).SelectInParallel(batch => batch.Opened(), context.Cancellation);
        await foreach (var batch in batches.ConfigureAwait(false))
        {
            merges[done / replications].Add(batch);
            done += batch.Count;
            if (roomForRuns >= 0 && (roomForRuns -= batch.Bytes + (batch.Count * BytesAroundARun)) < 0)
                Array.ForEach(merges, merge => merge.Runs = null);
            context.Progress?.Invoke(new StudyProgress(request.Title, done, request.Runs));
        }
        if (done != request.Runs)
            throw new InvalidOperationException($"The study ended after {done} of its {request.Runs} runs.");
        Replications += replications;
        return new Study<TResult>([.. merges.Select(merge => merge.Build(Replications))]);
    }

    internal sealed record Merge(Experiment<TResult> Experiment, IResultBuilder<TResult> Builder)
    {
        private readonly Fingerprinter fingerprint = new();
        private double wallSeconds;

        public List<RunOutput>? Runs { get; set; }

        public void Add(BatchOutput batch)
        {
            Runs?.AddRange(batch.Runs);
            Builder.Add(batch);
            foreach (var run in batch.Runs)
            {
                fingerprint.Add(run.Fingerprinted());
                wallSeconds += run.WallSeconds;
            }
        }

        public Outcome<TResult> Build(int replications) =>
            new(Experiment, Builder.Build(new RunTotals(replications, fingerprint.ToString(), wallSeconds)), Runs?.ToArray());
    }
}
