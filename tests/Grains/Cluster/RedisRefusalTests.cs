using StackExchange.Redis;
using static TrainNetLab.Grains.Tests.TestLab;

namespace TrainNetLab.Grains.Tests;

/// <summary>A Redis that answers, but takes no writes: it is full, lacks its replicas, or is a replica itself.</summary>
public sealed class RedisRefusalTests
{
    [Theory]
    [InlineData("--maxmemory 1")]
    [InlineData("--min-replicas-to-write 1")]
    [InlineData("--replicaof")]
    public async Task A_lab_does_not_start_on_it_and_says_why(string setting)
    {
        using var data = new TempFolder();
        using Redis redis = new(), primary = new();
        if (setting == "--replicaof")
        {
            await primary.StartAsync();
            setting += $" {primary.Address.Replace(':', ' ')}";
        }
        await redis.StartAsync(setting.Split(' '));

        var options = Options(data.Path) with { Cluster = new(redis.Address) };
        var error = await Assert.ThrowsAsync<InputException>(() => EmbeddedLab.StartAsync(options, Cancellation));
        Assert.Contains("refuses writes", error.Message);
    }

    [Fact]
    public async Task A_running_lab_goes_on_says_why_no_worker_can_join_and_still_stops_in_good_order()
    {
        using var cluster = await TestCluster.StartAsync();
        using var primary = new Redis();
        await primary.StartAsync();
        var lab = cluster.Start(
            ["serve", cluster.Data["work"], "--urls", "http://127.0.0.1:0", "--token", "secret", "--reserves", "0"]);
        using var client = await LabClient.WithTokenAsync(new Uri(await lab.SaysAsync(@"Open (\S+)\?token")), "secret");
        await using var redis = await ConnectionMultiplexer.ConnectAsync($"{cluster.Redis.Address},allowAdmin=true");
        var server = redis.GetServers()[0];

        await server.ConfigSetAsync("maxmemory", "1");
        await HealthIsAsync("Degraded", "refuses writes (OOM");
        await server.ConfigSetAsync("maxmemory", "0");
        await HealthIsAsync("Healthy");
        await server.ReplicaOfAsync(EndPointCollection.TryParse(primary.Address)!);
        await HealthIsAsync("Degraded", "refuses writes");

        Assert.Equal(0, await lab.TerminateAsync());
        Assert.DoesNotContain("Exception", lab.Output);

        Task HealthIsAsync(params string[] words) =>
            Until(async () => (await client.TryAsync("GET", "/health")).Text is var text && words.All(text.Contains), words[^1]);
    }
}
