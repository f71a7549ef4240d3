using Microsoft.Extensions.DependencyInjection;

namespace TrainNetLab.Grains;

/// <summary>A store and cores in this process: what runs the studies of a command, or of the notebook service.</summary>
internal sealed class EmbeddedLab : IAsyncDisposable
{
    private readonly LabOptions options;
    private readonly StoreFile file;
    private readonly ResultStore store;
    private readonly StudyJournal? journal;
    private readonly StudyList studies;
    private readonly FairScheduler scheduler = new();
    private readonly LabMeters? meters;
    private readonly RunSource source;
    private Simulator? withoutSilo;
    private LabSilo? silo;

    private EmbeddedLab(LabOptions options, LabMeters? meters)
    {
        (this.options, this.meters) = (options, meters);
        file = new StoreFile(options.DataFolder, options.Log, TimeProvider.System);
        store = new ResultStore(file);
        journal = options.Workspace is null ? null : new StudyJournal(file, options.Workspace);
        studies = new StudyList(journal, options.MostQueuedRuns);
        source = new RunSource(store, new Dispatcher(scheduler, meters), meters, options.RunMemoryBytes, options.SingleRuns);
    }

    /// <summary>The runner of a lab that has one user.</summary>
    public IStudyRunner Runner => RunnerFor("");

    /// <summary>Why no worker can join at the moment; null if all is well.</summary>
    public string? Trouble => silo?.Find<Announcer>()?.Trouble;

    /// <summary>
    /// The lab of a short command. No worker can join it, so it has no silo, which takes longer to start than many a study does to
    /// run. Only a study that uses the store opens it.
    /// </summary>
    public static Task<EmbeddedLab> StartAsync(CancellationToken cancellation) => Task.Run(() =>
    {
        var lab = new EmbeddedLab(new LabOptions(), meters: null);
        var own = lab.withoutSilo = new Simulator(lab.options.Cores, lab.options.Catalog, isolation: null, meter: null);
        lab.scheduler.Report(new Worker(own.RunAsync, Environment.MachineName, own.Cores, isLab: true), WorkerState.Ready);
        return lab;
    }, cancellation);

    /// <summary>
    /// Has a spare core load what names runs and opens the store, while a command reads its scenario. That is a third of a short
    /// command's time. It touches no file.
    /// </summary>
    public static void WarmUp() => new Thread(() =>
    {
        LabCatalog.Default.HashOf(ExperimentCatalog.Pack(new Scenario("")));
        StoreFile.LoadSqlite();
    })
    { IsBackground = true }.Start();

    /// <summary>Starts a lab, waits until its store is open and its silo is up, and resumes its workspace's studies.</summary>
    public static async Task<EmbeddedLab> StartAsync(LabOptions options, CancellationToken cancellation)
    {
        var lab = new EmbeddedLab(options, new LabMeters());
        try
        {
            lab.AddGauges(lab.meters!);
            await lab.store.OpenAsync();
            await lab.store.LimitAsync(options.StoreLimitBytes);
            lab.silo = await lab.StartSiloAsync(cancellation);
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
    public StudyRunner RunnerFor(string owner) => new(studies, source, store, options.Catalog, owner);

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
        if (silo is not null)
            await silo.DisposeAsync();
        withoutSilo?.Dispose();
        meters?.Dispose();
        file.Dispose();
        journal?.Dispose();
    }

    private Task<LabSilo> StartSiloAsync(CancellationToken cancellation)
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
        }, cancellation);
    }

    private void AddGauges(LabMeters to)
    {
        to.AddGauge("studies.running", () => Running().Count());
        to.AddGauge("runs.queued", () => Running().Sum(study => study.Total - study.Done));
        to.AddGauge("cores", () => scheduler.Cores);
        to.AddGauge("cores.busy", () => Workers().Sum(worker => worker.Busy));
        to.AddGauge("store.size", () => store.Bytes, "By");

        IEnumerable<StudyStatus> Running() => Studies(owner: null).Where(study => study.State == StudyState.Running);
    }
}
