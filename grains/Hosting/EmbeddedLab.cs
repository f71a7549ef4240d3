using Microsoft.Extensions.DependencyInjection;

namespace TrainNetLab.Grains;

/// <summary>A silo and a store in this process: what runs the studies of a command, or of the notebook service.</summary>
internal sealed class EmbeddedLab : IAsyncDisposable
{
    private readonly LabOptions options;
    private readonly StoreFile file;
    private readonly ResultStore store;
    private readonly StudyJournal? journal;
    private readonly StudyList studies;
    private readonly FairScheduler scheduler = new();
    private readonly LabMeters meters = new();
    private readonly RunSource source;
    private readonly CancellationTokenSource closing = new();
    private readonly Task<LabSilo> silo;

    private EmbeddedLab(LabOptions options)
    {
        this.options = options;
        file = new StoreFile(options.DataFolder, options.Log, TimeProvider.System);
        store = new ResultStore(file);
        journal = options.Workspace is null ? null : new StudyJournal(file, options.Workspace);
        studies = new StudyList(journal, options.MostQueuedRuns);
        silo = Task.Run(StartSiloAsync);
        source = new RunSource(store, new Dispatcher(silo, scheduler, meters), meters, options.RunMemoryBytes);

        meters.AddGauge("studies.running", () => Running().Count());
        meters.AddGauge("runs.queued", () => Running().Sum(study => study.Total - study.Done));
        meters.AddGauge("cores", () => scheduler.Cores);
        meters.AddGauge("cores.busy", () => Workers().Sum(worker => worker.Busy));
        meters.AddGauge("store.size", () => store.Bytes, "By");

        IEnumerable<StudyStatus> Running() => Studies(owner: null).Where(study => study.State == StudyState.Running);
    }

    /// <summary>The runner of a lab that has one user.</summary>
    public IStudyRunner Runner => RunnerFor("");

    /// <summary>Why no worker can join at the moment; null if all is well.</summary>
    public string? Trouble => silo.IsCompletedSuccessfully ? silo.Result.Find<Announcer>()?.Trouble : "Starting.";

    /// <summary>
    /// The lab of a short command, which is ready at once. Only a study that uses the store opens it, and only a run that is
    /// not in the store waits for the silo.
    /// </summary>
    public static Task<EmbeddedLab> StartAsync(CancellationToken cancellation) =>
        Task.Run(() => new EmbeddedLab(new LabOptions()), cancellation);

    /// <summary>Starts a lab, waits until its store is open and its silo is up, and resumes its workspace's studies.</summary>
    public static async Task<EmbeddedLab> StartAsync(LabOptions options, CancellationToken cancellation)
    {
        var lab = new EmbeddedLab(options);
        try
        {
            await lab.store.OpenAsync();
            await lab.store.LimitAsync(options.StoreLimitBytes);
            await lab.silo.WaitAsync(cancellation);
            if (lab.journal is { } journal)
                await new StudyResumer(journal, lab.studies, lab.RunnerFor, options.Catalog, options.Log).ResumeAsync();
            return lab;
        }
        catch
        {
            await lab.DisposeAsync();
            throw;
        }
    }

    /// <summary>A runner whose studies share the cores fairly with those of other owners.</summary>
    public StudyRunner RunnerFor(string owner) => new(studies, source, options.Catalog, owner);

    /// <inheritdoc cref="StudyList.Of"/>
    public IReadOnlyList<StudyStatus> Studies(string? owner) => studies.Of(owner);

    /// <inheritdoc cref="StudyList.Cancel"/>
    public bool Cancel(string id, string? owner) => studies.Cancel(id, owner);

    /// <inheritdoc cref="StudyList.MoveNotebooks"/>
    public void MoveNotebooks(string owner, string from, string to) => studies.MoveNotebooks(owner, from, to);

    /// <inheritdoc cref="StudyList.SuspendAsync"/>
    public Task SuspendAsync() => studies.SuspendAsync();

    public IReadOnlyList<WorkerStatus> Workers() => scheduler.List();

    public async ValueTask DisposeAsync()
    {
        await studies.CloseAsync();
        if (silo.IsCompleted)
        {
            await StopSiloAsync();
        }
        else
        {
            // A command that found all its runs in the store does not wait for a silo that it never used.
            await closing.CancelAsync();
            _ = StopSiloAsync();
        }
        meters.Dispose();
        file.Dispose();
        journal?.Dispose();
    }

    private Task<LabSilo> StartSiloAsync()
    {
        string clusterId = Guid.NewGuid().ToString("N");
        return LabSilo.StartAsync(options, clusterId, isLab: true, services =>
        {
            services.AddHostedService(provider =>
                ActivatorUtilities.CreateInstance<WorkerWatch>(provider, scheduler, options.Log));
            if (options.Cluster is not { } cluster)
                return;
            var notice = LabNotice.Of(clusterId, cluster, options.Catalog.EngineVersion);
            services.AddSingleton(_ => new Announcer(notice, cluster, options.Log));
            services.AddHostedService(provider => provider.GetRequiredService<Announcer>());
        }, closing.Token);
    }

    private async Task StopSiloAsync()
    {
        await Task.WhenAny(silo);
        if (silo.IsCompletedSuccessfully)
            await (await silo).DisposeAsync();
    }
}
