using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Connections.Security;

namespace TrainNetLab.Grains;

/// <summary>Sets a silo up as a member of a cluster.</summary>
internal static class ClusterMembership
{
    public const string ServiceId = "trainnetlab";

    private const int MostWorkers = 1_000;

    /// <summary>The Redis key of a cluster's membership table.</summary>
    public static string TableKey(string clusterId) => $"{ServiceId}/members/{clusterId}";

    public static void JoinCluster(this ISiloBuilder silo, ClusterSettings cluster, bool isLab)
    {
        var own = cluster.FreeEndPoint();
        silo.ConfigureEndpoints(own.Address, own.Port, gatewayPort: 0);
        silo.UseRedisClustering(redis =>
        {
            redis.ConfigurationOptions = cluster.RedisOptions();
            redis.CreateRedisKey = options => TableKey(options.ClusterId);
        });
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            // Orleans ends a silo that others vote dead. The lab holds everyone's notebooks, so it alone has a vote.
            membership.LivenessEnabled = isLab;
            membership.NumVotesForDeathDeclaration = 1;
            membership.NumProbedSilos = isLab ? MostWorkers : 1;
            membership.EnableIndirectProbes = false;
            membership.EvictWhenMaxJoinAttemptTimeExceeded = false;
            membership.MaxJoinAttemptTime = TimeSpan.FromSeconds(45);
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(10);
        });
        if (cluster.Certificate is { } certificate)
        {
            silo.UseTls(certificate, tls =>
            {
                tls.ClientCertificateMode = tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
                tls.RemoteCertificateValidation = (remote, _, _) => remote.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span);
                tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = ClusterCertificate.HostName;
            });
        }
    }
}
