namespace TrainNetLab.Grains.Tests;

/// <summary>A Redis server and <c>trainnetlab</c> processes on loopback, which speak mutual TLS and end with the test.</summary>
internal sealed class TestCluster : IDisposable
{
    private readonly List<Daemon> processes = [];

    private TestCluster() => ClusterCertificate.Create(Certificate);

    public Redis Redis { get; } = new();

    public TempFolder Data { get; } = new();

    public string Certificate => Data["cluster.pem"];

    public LabOptions Options =>
        new() { DataFolder = Data.Path, Cores = 0, Cluster = new(Redis.Address, certificateFile: Certificate), Log = _ => { } };

    public static async Task<TestCluster> StartAsync()
    {
        var cluster = new TestCluster();
        await cluster.Redis.StartAsync();
        return cluster;
    }

    /// <summary>A lab in the test's process. It has no cores, so only workers can finish its studies.</summary>
    public Task<EmbeddedLab> StartLabAsync(CancellationToken cancellation, bool singleRuns = true) =>
        EmbeddedLab.StartAsync(Options with { SingleRuns = singleRuns }, cancellation);

    public Daemon StartWorker(params string[] more) => Start(["worker", "--cores", "1", .. more]);

    /// <summary>Starts a command as a member of the cluster.</summary>
    public Daemon Start(string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = Command.LabStart(Data.Path, [.. arguments, "--cluster", Redis.Address, "--certificate", Certificate]);
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        processes.Add(new Daemon(start));
        return processes[^1];
    }

    public void Dispose()
    {
        processes.ForEach(process => process.Dispose());
        Redis.Dispose();
        Data.Dispose();
    }
}
