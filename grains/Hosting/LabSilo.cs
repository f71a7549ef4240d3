using System.Diagnostics.Metrics;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace TrainNetLab.Grains;

/// <summary>An Orleans silo in a host of its own, which leaves the process's signals and standard output alone.</summary>
internal sealed class LabSilo : IAsyncDisposable
{
    /// <summary>As large as a value that SQLite can keep. Orleans would stop at 100 MB.</summary>
    private const int LargestMessage = 1_000_000_000;

    /// <summary>Any address serves a silo that never listens, but Orleans refuses port 0.</summary>
    private static readonly IPEndPoint Nowhere = new(IPAddress.Loopback, 11111);

    private readonly IHost host;
    private readonly TimeSpan shutdownTimeout;

    private LabSilo(IHost host, TimeSpan shutdownTimeout) => (this.host, this.shutdownTimeout) = (host, shutdownTimeout);

    public SiloAddress Address => Get<ILocalSiloDetails>().SiloAddress;

    public static async Task<LabSilo> StartAsync(
        LabOptions options, string clusterId, bool isLab, Action<IServiceCollection> addServices, CancellationToken cancellation)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        if (Enum.TryParse(Environment.GetEnvironmentVariable("TRAINNETLAB_SILO_LOG"), ignoreCase: true, out LogLevel level))
            builder.Logging.SetMinimumLevel(level).AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>().AddSingleton(services => new Simulator(
            options.Cores, options.Catalog, options.Isolation, services.GetRequiredService<IMeterFactory>().Create(LabMeters.Name)));
        builder.UseOrleans(silo =>
        {
            if (options.Cluster is null)
                silo.UseLocalhostClustering(Nowhere.Port, gatewayPort: 0, Nowhere).WithoutListening();
            else
                silo.JoinCluster(options.Cluster, isLab);
            silo.Configure<ClusterOptions>(cluster =>
                (cluster.ServiceId, cluster.ClusterId) = (ClusterMembership.ServiceId, clusterId));
            silo.Configure<SiloMessagingOptions>(messaging =>
                (messaging.ResponseTimeout, messaging.MaxMessageBodySize) = (options.CallTimeout, LargestMessage));
            silo.AddPinnedGrains();
        });
        addServices(builder.Services);

        // A silo that is alone has nobody to tell that it is leaving.
        var started = new LabSilo(builder.Build(), TimeSpan.FromSeconds(options.Cluster is null ? 0 : 5));
        try
        {
            await started.host.StartAsync(cancellation);
            return started;
        }
        catch
        {
            await started.DisposeAsync();
            throw;
        }
    }

    public T Get<T>() where T : notnull => host.Services.GetRequiredService<T>();

    public T? Find<T>() => host.Services.GetService<T>();

    /// <summary>Orleans can outstay its time-out, trying to tell a Redis that refuses writes, and is not waited for.</summary>
    public async ValueTask DisposeAsync() =>
        await Task.WhenAny(Task.Run(StopAsync).WaitAsync(shutdownTimeout + TimeSpan.FromSeconds(2)));

    private async Task StopAsync()
    {
        using var patience = new CancellationTokenSource(shutdownTimeout);
        await host.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((IAsyncDisposable)host).DisposeAsync();
    }

    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
