using System.CommandLine;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

/// <summary>The options that set up a command's silo.</summary>
internal sealed class ClusterArguments
{
    private const int MostCores = 4096;
    private const long SmallestStore = 1_000_000;

    private readonly bool isLab;

    private readonly Option<string?> cluster = new("--cluster")
    {
        HelpName = "HOST:PORT",
        Description = "The Redis server through which a lab and its workers find each other.",
    };

    private readonly Option<string?> advertise = new("--advertise")
    {
        HelpName = "IP[:PORT]",
        Description = "Where the other machines reach this one. Default: the address that leads to Redis, and any free port.",
    };

    private readonly Option<string?> certificate = new("--certificate")
    {
        HelpName = "FILE",
        Description = "The cluster's certificate, from \"trainnetlab certificate\". Required off loopback.",
    };

    private readonly Option<int?> cores = new("--cores")
    {
        HelpName = "N",
        Description = "How many runs this machine works on at once. Default: one for each core.",
    };

    private readonly Option<string?> storeLimit = new("--store-limit")
    {
        HelpName = "SIZE",
        Description = "The most disk that stored results may take, such as \"20 GB\". The store remembers it. At first: 2 GB.",
    };

    /// <summary>Adds the options to the command of a lab, or of a worker.</summary>
    public ClusterArguments(Command command, bool isLab = true)
    {
        this.isLab = isLab;
        cluster.Required = !isLab;
        foreach (var option in new Option[] { cluster, advertise, certificate, cores })
            command.Add(option);
        if (isLab)
            command.Add(storeLimit);
    }

    public LabOptions Read(ParseResult parsed)
    {
        string? redis = parsed.GetValue(cluster);
        if (redis is null && (parsed.GetValue(advertise) ?? parsed.GetValue(certificate)) is not null)
            throw new InputException("--advertise and --certificate are for a cluster. Add --cluster HOST:PORT, or leave them out.");

        // A lab with workers may leave all the simulation to them.
        int fewest = isLab && redis is not null ? 0 : 1, count = parsed.GetValue(cores) ?? Environment.ProcessorCount;
        if (count < fewest || count > MostCores)
            throw new InputException($"--cores is {count}. Give a number from {fewest} to {MostCores}.");

        long? limit = isLab && parsed.GetValue(storeLimit) is { } text ? Size.Parse(text).Bytes : null;
        if (limit < SmallestStore)
            throw new InputException("--store-limit is too small to hold a study. Give at least 1 MB.");
        return new LabOptions
        {
            Cores = count,
            StoreLimitBytes = limit,
            Cluster = redis is null ? null : new ClusterSettings(redis, parsed.GetValue(advertise), parsed.GetValue(certificate)),
        };
    }
}
