using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using StackExchange.Redis;
using static TrainNetLab.Grains.Tests.TestLab;

namespace TrainNetLab.Grains.Tests;

/// <summary>Who may join a cluster, and what the others are told.</summary>
public sealed class AdmissionTests : IDisposable
{
    private readonly TempFolder data = new();
    private readonly Redis redis = new();

    public void Dispose()
    {
        redis.Dispose();
        data.Dispose();
    }

    [Fact]
    public async Task A_worker_with_another_engine_is_turned_away_with_both_versions()
    {
        await redis.StartAsync();
        await using var connection = await ConnectionMultiplexer.ConnectAsync(redis.Address);
        var notice = LabNotice.Of("cluster", new(redis.Address), engineVersion: "0123456789ab");
        await connection.GetDatabase().StringSetAsync(LabNotice.Key, JsonSerializer.Serialize(notice));

        var worker = await Command.Lab("worker", "--cluster", redis.Address);

        Assert.Equal(2, worker.ExitCode);
        Assert.Contains("0123456789ab", worker.Error);
        Assert.Contains(LabCatalog.Default.EngineVersion, worker.Error);
    }

    [Fact]
    public async Task A_lab_with_a_certificate_talks_only_to_those_who_hold_it()
    {
        await redis.StartAsync();
        var cluster = new ClusterSettings(redis.Address, certificateFile: Certificate("ours.pem"));
        var endPoint = cluster.FreeEndPoint();
        var options = Options(data.Path) with { Cluster = new(redis.Address, $"{endPoint}", data["ours.pem"]) };
        await using var lab = await EmbeddedLab.StartAsync(options, Cancellation);
        var stranger = new ClusterSettings(redis.Address, certificateFile: Certificate("theirs.pem"));

        Assert.True(await IsGreetedAsync(endPoint, cluster.Certificate!, cluster.Certificate));
        Assert.False(await IsGreetedAsync(endPoint, cluster.Certificate!, stranger.Certificate));
        Assert.False(await IsGreetedAsync(endPoint, cluster.Certificate!, shown: null));
        var worker = new ClusterWorker(options with { Cluster = stranger });
        var refusal = await Assert.ThrowsAsync<InputException>(() => worker.RunAsync(Cancellation));
        Assert.Contains("Copy the lab's file", refusal.Message);
    }

    [Fact]
    public async Task A_lab_whose_Redis_refuses_it_says_so_at_once()
    {
        await redis.StartAsync("--requirepass", "not the lab's");
        var options = Options(data.Path) with { Cluster = new(redis.Address) };

        var error = await Assert.ThrowsAsync<InputException>(() => EmbeddedLab.StartAsync(options, Cancellation));
        Assert.Contains("TRAINNETLAB_REDIS_PASSWORD", error.Message);
    }

    [Theory]
    [InlineData("127.0.0.1", "127.0.0.1", "not Redis's HOST:PORT")]
    [InlineData("127.0.0.1:6379", "0.0.0.0", "not the IP or IP:PORT")]
    [InlineData("127.0.0.1:6379", "192.0.2.1", "needs mutual TLS")]
    public void Wrong_addresses_are_refused_before_any_socket_is_opened(string redisAddress, string advertise, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => new ClusterSettings(redisAddress, advertise)).Message);

    [Fact]
    public void A_worker_on_another_machine_is_told_at_once_that_its_lab_listens_on_loopback()
    {
        string certificate = Certificate("cluster.pem");
        var notice = LabNotice.Of("cluster", new(redis.Address, "127.0.0.1", certificate), "engine");
        var remote = new ClusterSettings(redis.Address, "192.0.2.1", certificate);

        Assert.Contains("--advertise", Assert.Throws<InputException>(() => notice.Admit(remote, "engine")).Message);
    }

    [Fact]
    public void A_certificate_is_private_never_overwritten_and_checked_when_it_is_read()
    {
        string before = File.ReadAllText(Certificate("cluster.pem"));

        Assert.Contains("exists", Assert.Throws<InputException>(() => Certificate("cluster.pem")).Message);
        Assert.Equal(before, File.ReadAllText(data["cluster.pem"]));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(data["cluster.pem"]));
        string keyless = data.Write("public.pem", before[..before.IndexOf("-----BEGIN PRIVATE", StringComparison.Ordinal)]);
        Assert.Contains("private key", Assert.Throws<InputException>(() => ClusterCertificate.Load(keyless)).Message);
        Assert.Contains("cannot be read", Assert.Throws<InputException>(() => ClusterCertificate.Load(data["absent.pem"])).Message);
    }

    /// <summary>A silo sends its name to whoever has passed the handshake.</summary>
    private static async Task<bool> IsGreetedAsync(IPEndPoint silo, X509Certificate2 expected, X509Certificate2? shown)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(silo, Cancellation);
        await using var tls = new SslStream(client.GetStream());
        try
        {
            await tls.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = ClusterCertificate.HostName,
                ClientCertificates = shown is null ? [] : [shown],
                RemoteCertificateValidationCallback = (_, remote, _, _) => expected.Equals(remote),
            }, Cancellation);
            return await tls.ReadAsync(new byte[1], Cancellation) > 0;
        }
        catch (Exception e) when (e is IOException or AuthenticationException)
        {
            return false;
        }
    }

    private string Certificate(string name)
    {
        ClusterCertificate.Create(data[name]);
        return data[name];
    }
}
