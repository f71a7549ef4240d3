using System.Reflection;

namespace TrainNetLab.Grains;

/// <summary>How a lab, or a worker, is set up.</summary>
internal sealed record LabOptions
{
    public static string DefaultDataFolder => Environment.GetEnvironmentVariable("TRAINNETLAB_DATA") is { Length: > 0 } folder
        ? folder
        : Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "TrainNetLab");

    public string DataFolder { get; init; } = DefaultDataFolder;

    /// <summary>How many runs this process works on at once.</summary>
    public int Cores { get; init; } = Environment.ProcessorCount;

    /// <summary>A new limit on the store's size. The store remembers it, so that every process keeps to the same one.</summary>
    public long? StoreLimitBytes { get; init; }

    /// <summary>How many unfinished runs one owner may have, over all of their studies.</summary>
    public long MostQueuedRuns { get; init; } = 1_000_000;

    /// <summary>The most memory that one run may take, here or on a worker; null for no limit.</summary>
    public long? RunMemoryBytes { get; init; }

    /// <summary>Whether each run is a batch of its own, so that a test can stop a study after any.</summary>
    public bool SingleRuns { get; init; }

    /// <summary>What makes the runs that have a limit on memory.</summary>
    public IIsolatedRunner? Isolation { get; init; }

    /// <summary>The folder that the lab serves, under which its studies are kept over a restart. Null for a command.</summary>
    public string? Workspace { get; init; }

    /// <summary>Null for a lab on one machine, which opens no port.</summary>
    public ClusterSettings? Cluster { get; init; }

    /// <summary>How long a worker may take to answer a call. A run may take any time, since no call waits for one.</summary>
    public TimeSpan CallTimeout { get; init; } = TimeSpan.FromSeconds(30);

    public ExperimentCatalog Catalog { get; init; } = LabCatalog.Default;

    /// <summary>Takes a sentence about an event that an operator should know of.</summary>
    public Action<string> Log { get; init; } = Console.Error.WriteLine;
}

/// <summary>The experiments that the lab can run.</summary>
internal static class LabCatalog
{
    public static ExperimentCatalog Default { get; } = new(typeof(Experiment).Assembly, Assembly.Load("TrainNetLab.Wayside"));
}
