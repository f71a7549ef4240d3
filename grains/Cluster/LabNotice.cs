using System.Text.Json;
using StackExchange.Redis;

namespace TrainNetLab.Grains;

/// <summary>
/// What a lab posts in Redis for its workers. Each start of a lab founds a new cluster, so it never waits for the silos of an
/// earlier one to be declared dead; the workers see the new notice and follow.
/// </summary>
/// <param name="Format">Raised whenever the notice or the grains' calls change.</param>
/// <param name="ClusterId">The Orleans cluster to join.</param>
/// <param name="EngineVersion">The engine that a worker must have.</param>
/// <param name="Certificate">The SHA-256 of the cluster's certificate; null without TLS.</param>
/// <param name="IsOnLoopback">Whether only the lab's own machine can reach it.</param>
internal sealed record LabNotice(int Format, string ClusterId, string EngineVersion, string? Certificate, bool IsOnLoopback)
{
    public const string Key = ClusterMembership.ServiceId + "/lab";
    private const int CurrentFormat = 3;

    public static LabNotice Of(string clusterId, ClusterSettings cluster, string engineVersion) =>
        new(CurrentFormat, clusterId, engineVersion, ClusterCertificate.Fingerprint(cluster.Certificate), cluster.IsOnLoopback);

    public static async Task<LabNotice?> ReadAsync(IDatabase redis)
    {
        try
        {
            return (string?)await redis.StringGetAsync(Key) is { } json ? JsonSerializer.Deserialize<LabNotice>(json) : null;
        }
        catch (JsonException)
        {
            throw new InputException($"The Redis key {Key} is not this version's. Give the lab and its workers the same TrainNetLab.");
        }
    }

    /// <summary>Connects to Redis, or says why that cannot be done.</summary>
    public static async Task<ConnectionMultiplexer> ConnectAsync(ClusterSettings cluster)
    {
        var redis = await ConnectionMultiplexer.ConnectAsync(cluster.RedisOptions());
        try
        {
            await redis.GetDatabase().KeyExistsAsync(Key);
            return redis;
        }
        catch (Exception e) when (IsOutage(e))
        {
            await redis.DisposeAsync();
            throw new InputException(
                $"Redis at {cluster.RedisAddress} does not answer, or refuses this machine. Start redis-server there, "
                + "check --cluster, and put its password, if it has one, in TRAINNETLAB_REDIS_PASSWORD.");
        }
    }

    public static bool IsOutage(Exception e) => e is RedisException or RedisTimeoutException or RedisCommandException;

    /// <summary>Turns away a worker that could not give this lab's results, or could not talk to it.</summary>
    public void Admit(ClusterSettings worker, string workersEngine)
    {
        var own = Of(ClusterId, worker, workersEngine);
        if ((own.Format, own.EngineVersion) != (Format, EngineVersion))
        {
            throw new InputException(
                $"The lab has engine {EngineVersion} (protocol {Format}), and this worker has {own.EngineVersion} (protocol {own.Format}), "
                + "so their results could differ. Install the lab's version of TrainNetLab here.");
        }
        if (own.Certificate != Certificate)
        {
            throw new InputException(Certificate is null
                ? "The lab runs without TLS, on its own machine only. Start it with the same --certificate, or leave that out here."
                : "The lab uses a certificate that this worker does not have. Copy the lab's file here, and name it with --certificate.");
        }
        if (IsOnLoopback && !own.IsOnLoopback)
            throw new InputException("The lab listens on loopback, out of this worker's reach. Start it with --advertise and its own IP.");
    }
}
