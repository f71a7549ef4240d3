using System.Text.Json;
using Microsoft.Extensions.Hosting;
using StackExchange.Redis;

namespace TrainNetLab.Grains;

/// <summary>Keeps the lab's notice in Redis, and puts back the membership table if Redis restarts without it.</summary>
internal sealed class Announcer(LabNotice lab, ClusterSettings cluster, Action<string> log)
    : BackgroundService, IHostedLifecycleService
{
    private const string VersionField = "Version";
    private static readonly TimeSpan NoticeLife = TimeSpan.FromSeconds(20), TableLife = TimeSpan.FromDays(1);

    private readonly string notice = JsonSerializer.Serialize(lab);
    private readonly RedisKey tableKey = ClusterMembership.TableKey(lab.ClusterId);
    private ConnectionMultiplexer? connection;
    private HashEntry[] table = [];
    private bool hasPosted;

    /// <summary>Why no worker can join at the moment; null if all is well.</summary>
    public string? Trouble { get; private set; }

    /// <summary>Runs before the silo starts, which would wait for an absent Redis, and crash on a refused write.</summary>
    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        connection = await LabNotice.ConnectAsync(cluster);
        try
        {
            await connection.GetDatabase().StringSetAsync($"{LabNotice.Key}/probe", "", NoticeLife);
        }
        catch (Exception e) when (LabNotice.IsOutage(e))
        {
            throw new InputException($"{Describe(e)} Mend that, or start the lab without --cluster.");
        }
    }

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StoppedAsync(CancellationToken cancellationToken)
    {
        if (connection is null)
            return;
        try
        {
            await connection.GetDatabase().LockReleaseAsync(LabNotice.Key, notice);
        }
        catch (Exception e) when (LabNotice.IsOutage(e))
        {
            // The notice expires by itself.
        }
        await connection.DisposeAsync();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        do
        {
            string? trouble = await PostAsync(connection!.GetDatabase());
            if (trouble != Trouble)
                log(trouble ?? "Workers can join again.");
            Trouble = trouble;
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private static long VersionOf(HashEntry[] entries) => (long?)entries.FirstOrDefault(e => e.Name == VersionField).Value ?? -1;

    private async Task<string?> PostAsync(IDatabase redis)
    {
        try
        {
            var found = await redis.HashGetAllAsync(tableKey);
            if (VersionOf(found) < VersionOf(table))
                await redis.HashSetAsync(tableKey, table);
            else
                table = found;
            await redis.KeyExpireAsync(tableKey, TableLife);

            // The lab that started last has the workers: the notice that it finds may be that of its killed self.
            bool posted = await redis.StringSetAsync(LabNotice.Key, notice, NoticeLife, hasPosted ? When.NotExists : When.Always)
                || await redis.LockExtendAsync(LabNotice.Key, notice, NoticeLife);
            hasPosted = true;
            return posted ? null
                : $"Another lab has taken over the workers of {cluster.RedisAddress}. Give each lab its own Redis.";
        }
        catch (Exception e) when (LabNotice.IsOutage(e))
        {
            return $"{Describe(e)} Studies go on, but no worker can join.";
        }
    }

    private string Describe(Exception outage) => $"Redis at {cluster.RedisAddress} " + (
        connection!.GetServers().Any(server => server is { IsConnected: true, IsReplica: true })
            ? "refuses writes (it is a replica)."
        : outage is RedisServerException ? $"refuses writes ({outage.Message.TrimEnd('.')})."
        : "does not answer.");
}
